//! Bytes to text, for every reader.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::core::base::error::{Result, ensure};

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line with `\n`.
///
/// Code pages cannot be told apart, but they agree on digits and delimiters, so only names can come out wrong.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String> {
    let mut text = match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes).map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
        None => {
            String::from_utf8(bytes).unwrap_or_else(|invalid| WINDOWS_1252.decode(invalid.as_bytes()).0.into_owned())
        }
    };
    // DOS ends files with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    ensure!(!text.contains('\0'), Malformed, "this is not a text file in {} or another known encoding", UTF_8.name());
    Ok(if text.contains('\r') { text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Digits in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero =
        |offset: usize| 4 * start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
