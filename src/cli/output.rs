//! The standard streams. A reader that has gone away is no fault.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::{advice, progress_bar};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::note::Note;
use crate::core::base::number::Exact;
use crate::io::disk;

/// The size of a pipe's own buffer, so that one write fills it.
const BUFFER: usize = 1 << 16;

pub(super) fn print(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    let write = || contents(&mut out).and_then(|()| out.flush());
    let outcome = if io::stdout().is_terminal() { progress_bar::hidden(write) } else { write() };
    match outcome {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_or_save(
    path: Option<&Path>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    match path {
        Some(path) => disk::write(path, contents),
        None => print(contents),
    }
}

pub(super) fn message(text: &str) {
    // With stderr closed there is nobody left to tell.
    let _ = progress_bar::hidden(|| writeln!(io::stderr(), "{text}"));
}

pub(super) fn notes(path: &Path, notes: &[Note]) {
    for note in notes {
        message(&format!("note: {}: {}", path.display(), note.worded(advice::remedy_words)));
    }
}

/// Separated by commas.
pub(super) fn numbers(numbers: &[f64]) -> String {
    numbers.iter().map(|&number| Exact(number).to_string()).collect::<Vec<String>>().join(",")
}
