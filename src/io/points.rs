//! What a reader of scattered data is given, and what it gives back.

use std::path::Path;

use super::table::Columns;
use super::text::Files;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;

/// A text file, and the user's choices for reading it.
pub(super) struct Input<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub columns: &'a Columns,
    /// For a format that keeps part of its data in a companion file.
    pub files: &'a dyn Files,
}

/// The sites of a file, before any are checked or merged, and what the file says of their domain.
pub(super) struct Points {
    pub sites: Vec<Site>,
    pub domain: Domain,
    /// What the file calls x, y and z.
    pub names: Option<[String; 3]>,
}

/// A site that remembers its line, so that messages can name it.
pub(super) fn site_on_line(line: usize, x: f64, y: f64, z: f64) -> Site {
    Site { line: Some(line as u32), ..Site::new(x, y, z) }
}
