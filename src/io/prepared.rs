//! A file that is worked out and checked, so that only writing it can still fail.

use std::io::{self, Write};

use crate::core::base::note::Note;

type Contents<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<Vec<Note>> + 'a>;

/// A refusal comes before this exists, and so before the front end opens anything to write to.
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
