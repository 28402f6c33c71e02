//! File formats, one module each.

mod ascii_grid;
pub(crate) mod atomic;
mod boundary;
pub(crate) mod bv;
pub(crate) mod convergence;
pub(crate) mod document;
pub(crate) mod export;
mod geo_eas;
pub(crate) mod grid;
pub(crate) mod mesh;
mod obj;
mod plan_map;
mod source;
pub(crate) mod svg;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod text;
mod triangle;
mod words;
mod xlsx;

use std::io::Read;
use std::path::Path;

use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::data::sites;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;
pub(crate) use source::{Opened, Overrides, Source};
use table::{Columns, Table};

/// What a reader of data gives.
struct Points {
    sites: Vec<Site>,
    domain: Domain,
}

/// The file's extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    text::decode(read_bytes(path)?)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| Error::new(ErrorKind::Io, format!("cannot be read: {cause}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let too_large = format!("the file is over the limit of {} GiB", limits::FILE_BYTES >> 30);
    let size = file.metadata().map_err(unreadable)?.len();
    ensure!(size <= limits::FILE_BYTES, TooLarge, "{too_large}");
    let mut bytes = Vec::with_capacity(size as usize + 1);
    // A pipe has no size to check beforehand.
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    ensure!(bytes.len() as u64 <= limits::FILE_BYTES, TooLarge, "{too_large}");
    Ok(bytes)
}

/// Rows of x, y and z from the clipboard.
pub(crate) fn pasted_sites(text: String, notes: &mut Vec<String>) -> Result<Vec<sites::Site>> {
    let read = |text: String| Table::new(&text, 3, &Columns::default())?.sites(notes);
    text::decode(text.into_bytes()).and_then(read).map_err(|error| error.in_file(Path::new("the pasted rows")))
}
