//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::core::base::error::{Error, ErrorKind, Result};

/// Large enough that a big grid or mesh takes few system calls.
const BUFFER_BYTES: usize = 1 << 18;

pub(crate) fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, contents, |_| Ok(())).map_err(|cause| unwritable(path, cause))
}

/// Also waits for the disk: for the user's own work, which unlike an export cannot be made again after a power cut.
pub(crate) fn write_durably(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, contents, File::sync_data).map_err(|cause| unwritable(path, cause))
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot be written: {cause}")).in_file(path)
}

/// Writes a temporary file in the same folder, lets it `settle`, and renames it over the old one.
fn replace(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    settle: fn(&File) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fill(&File::create(path)?, contents);
    }
    // Follows a link, so that the link survives.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder: &Path = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    // `create_new` gives the permissions of an ordinary new file, where a temporary one would be private.
    let temporary = tempfile::Builder::new().prefix(".drape-").make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    fill(temporary.as_file(), contents)?;
    settle(temporary.as_file())?;
    temporary.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

fn fill(file: &File, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(BUFFER_BYTES, file);
    contents(&mut buffered)?;
    buffered.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.drape");
        write(&path, |out| out.write_all(b"old")).unwrap();
        let failure = write(&path, |out| out.write_all(b"new").and(Err(io::Error::other("disk full")))).unwrap_err();
        assert!(failure.to_string().contains("work.drape: cannot be written: disk full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
