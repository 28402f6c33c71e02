//! Bytes to text, for every reader.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::memchr;

use super::foreign;
use crate::core::base::error::{Result, ensure};

/// DOS ends files with Ctrl-Z.
const DOS_END_OF_FILE: char = '\u{1a}';
/// Enough of a file to hold many rows, from which to guess its encoding.
const SAMPLED_BYTES: usize = 4096;

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line with `\n`. A foreign format is refused by name.
///
/// Code pages cannot be told apart, but they agree on digits and delimiters, so only names can come out wrong.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String> {
    foreign::refuse_bytes(&bytes)?;
    let mut text: String = in_likely_encoding(bytes);
    text.truncate(text.trim_end_matches(DOS_END_OF_FILE).len());
    ensure!(
        memchr(0, text.as_bytes()).is_none(),
        Malformed,
        "this is not a text file in {} or another known encoding",
        UTF_8.name()
    );
    if memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    foreign::refuse_text(&text)?;
    Ok(text)
}

fn in_likely_encoding(bytes: Vec<u8>) -> String {
    if let Some((encoding, mark_length)) = Encoding::for_bom(&bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark_length..]).0.into_owned();
    }
    if let Some(encoding) = unmarked_utf16(&bytes) {
        return encoding.decode_without_bom_handling(&bytes).0.into_owned();
    }
    match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(invalid) => WINDOWS_1252.decode(invalid.as_bytes()).0.into_owned(),
    }
}

/// Digits in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLED_BYTES)];
    let mostly_zero = |offset: usize| {
        let zeros: usize = sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        // More than half of every other byte.
        4 * zeros > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
