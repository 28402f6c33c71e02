//! What readers and writers are given, and what they give back. None of it needs a disk.

use std::io::{self, Write};
use std::path::Path;

use super::table::Columns;
use super::text::decode;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;
use crate::document::units::Units;

/// Where the bytes of files come from: the disk, or whatever a front end has in its place.
pub(crate) trait Files {
    /// The caller names the file in a refusal.
    fn read(&self, path: &Path) -> Result<Vec<u8>>;

    fn exists(&self, path: &Path) -> bool;

    fn read_text(&self, path: &Path) -> Result<String> {
        decode(self.read(path)?)
    }
}

/// A text file, and the user's choices for reading it.
pub(super) struct Input<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub columns: &'a Columns,
    /// For a format that keeps part of its data in a companion file.
    pub files: &'a dyn Files,
}

/// The sites of a file, before any are checked or merged, and what the file says of their domain.
#[derive(Default)]
pub(super) struct Points {
    pub sites: Vec<Site>,
    pub domain: Domain,
    /// What the file calls x, y and z.
    pub names: Option<[String; 3]>,
    /// Which of them were dates.
    pub dates: [bool; 3],
    pub units: Option<Units>,
    /// GeoJSON's name for the coordinate system.
    pub crs: Option<Box<serde_json::Value>>,
}

/// A site that remembers its line, so that messages can name it.
pub(super) fn site_on_line(line: usize, x: f64, y: f64, z: f64) -> Site {
    Site { line: Some(line as u32), ..Site::new(x, y, z) }
}

type Contents<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<Vec<Note>> + 'a>;

/// A file that is worked out and checked, so that only writing it can still fail. A refusal thus comes before the
/// front end opens anything to write to.
pub(crate) struct Prepared<'a>(Contents<'a>);

impl<'a> Prepared<'a> {
    pub(super) fn new(contents: impl FnOnce(&mut dyn Write) -> io::Result<Vec<Note>> + 'a) -> Self {
        Self(Box::new(contents))
    }

    /// For notes that are known before writing.
    pub(super) fn with_notes(notes: Vec<Note>, contents: impl FnOnce(&mut dyn Write) -> io::Result<()> + 'a) -> Self {
        Self::new(|out| contents(out).map(|()| notes))
    }

    /// Returns what the user should know about the file.
    pub fn write(self, out: &mut dyn Write) -> io::Result<Vec<Note>> {
        (self.0)(out)
    }
}
