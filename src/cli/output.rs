//! The standard streams. A reader that has gone away is no fault.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::progress_bar;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::io::atomic;

pub(super) fn print(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let write = || contents(&mut out).and_then(|()| out.flush());
    match if io::stdout().is_terminal() { progress_bar::hidden(write) } else { write() } {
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
        Some(path) => atomic::write(path, contents),
        None => print(contents),
    }
}

pub(super) fn message(text: &str) {
    // With stderr closed there is nobody left to tell.
    let _ = progress_bar::hidden(|| writeln!(io::stderr(), "{text}"));
}

pub(super) fn note(path: &Path, note: &str) {
    message(&format!("note: {}: {note}", path.display()));
}
