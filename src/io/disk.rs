//! The disk: reading a file within the limit of size, and writing one so that a failure leaves the old one whole.
//!
//! Only the front ends call this. The readers and writers of formats work on bytes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::interface::Files;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;

/// Large enough that a big grid or mesh takes few system calls.
const BUFFER_BYTES: usize = 1 << 17;
/// A longer chain of links is a circle. Linux gives up at the same length.
const MOST_LINKS: usize = 40;
/// Codes for "not offered here" that have no kind of their own: ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED on
/// Windows, ENOTTY and ENOTSUP on macOS, and ENOTTY elsewhere.
const UNSUPPORTED_CODES: &[i32] = if cfg!(windows) {
    &[1, 50]
} else if cfg!(target_os = "macos") {
    &[25, 45]
} else {
    &[25]
};

pub(crate) struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let file = File::open(path).map_err(unreadable)?;
        let size: u64 = file.metadata().map_err(unreadable)?.len();
        check_size(size)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        // A pipe has no size to check beforehand.
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        check_size(bytes.len() as u64)?;
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }
}

fn unreadable(cause: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot be read: {cause}"))
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(bytes <= limits::FILE_BYTES, TooLarge, "the file is over the limit of {} GiB", limits::FILE_BYTES >> 30);
    Ok(())
}

/// Returns what writing the `contents` returns.
pub(crate) fn write<T>(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
    replace(path, None, contents, |_| Ok(())).map_err(|cause| unwritable(path, cause))
}

/// For contents whose size in bytes is known. A file system that can set the room aside at once writes them faster.
pub(crate) fn write_sized(
    path: &Path,
    size: u64,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    replace(path, Some(size), contents, |_| Ok(())).map_err(|cause| unwritable(path, cause))
}

/// Also waits for the disk: for the user's own work, which unlike an export cannot be made again after a power cut.
pub(crate) fn write_durably(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, None, contents, |file| unless_unsupported(file.sync_data())).map_err(|cause| unwritable(path, cause))
}

/// Network shares may not offer syncing or permissions. That loses no data, unlike a full or failing disk.
fn unless_unsupported(outcome: io::Result<()>) -> io::Result<()> {
    let Err(fault) = &outcome else { return outcome };
    let is_unsupported: bool = matches!(fault.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || fault.raw_os_error().is_some_and(|code| UNSUPPORTED_CODES.contains(&code));
    if is_unsupported { Ok(()) } else { outcome }
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot be written: {cause}")).in_file(path)
}

/// Writes a temporary file in the same folder, lets it `settle`, and renames it over the old one.
fn replace<T>(
    path: &Path,
    size: Option<u64>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    settle: fn(&File) -> io::Result<()>,
) -> io::Result<T> {
    let path = match destination(path)? {
        Destination::Stream(path) => return fill(&open_stream(&path)?, contents),
        Destination::File(path) => path,
    };
    let existing = fs::metadata(&path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fill(&File::create(path)?, contents);
    }
    // `create_new` gives the permissions of an ordinary new file, where a temporary one would be private.
    let temporary =
        tempfile::Builder::new().prefix(".drape-").make_in(folder_of(&path), |path| File::create_new(path))?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        unless_unsupported(temporary.as_file().set_permissions(existing.permissions()))?;
    }
    if let Some(size) = size {
        reserve(temporary.as_file(), size);
    }
    let outcome: T = fill(temporary.as_file(), contents)?;
    settle(temporary.as_file())?;
    temporary.persist(path).map_err(|failure| failure.error)?;
    Ok(outcome)
}

/// Only a hint: if there is no room, writing says so.
#[cfg(target_os = "linux")]
fn reserve(file: &File, size: u64) {
    let _ = rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, 0, size);
}

#[cfg(not(target_os = "linux"))]
fn reserve(_file: &File, _size: u64) {}

/// Where a path leads.
enum Destination {
    /// An entry in a folder of open descriptors, such as `/dev/fd/1`.
    Stream(PathBuf),
    /// No link. It need not exist.
    File(PathBuf),
}

/// Whether the path names a stream that is open already, as `/dev/stdout` does.
pub(crate) fn is_stream(path: &Path) -> bool {
    matches!(destination(path), Ok(Destination::Stream(_)))
}

/// Follows links one at a time, so that they survive, and so that the file behind a stream is not taken for the target.
fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        if fs::canonicalize(folder_of(&path)).is_ok_and(|folder| lists_descriptors(&folder)) {
            return Ok(Destination::Stream(path));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("its links lead round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Opens a stream so that what it holds already stays.
fn open_stream(path: &Path) -> io::Result<File> {
    // A copy of a standard stream shares its position, so whoever writes next carries on from the end.
    #[cfg(unix)]
    if fs::canonicalize(folder_of(path)).ok() == fs::canonicalize("/dev/fd").ok() {
        use std::os::fd::AsFd;
        if path.ends_with("1") {
            return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
        }
        if path.ends_with("2") {
            return Ok(io::stderr().as_fd().try_clone_to_owned()?.into());
        }
    }
    if fs::symlink_metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("the stream is open only for reading"));
    }
    File::options().append(true).open(path)
}

fn fill<T>(file: &File, contents: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut buffered = BufWriter::with_capacity(BUFFER_BYTES, file);
    let outcome: T = contents(&mut buffered)?;
    buffered.flush()?;
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.drape");
        write(&path, |out| out.write_all(b"old")).unwrap();
        let failure =
            write(&path, |out| out.write_all(b"new").and(Err::<(), _>(io::Error::other("disk full")))).unwrap_err();
        assert!(failure.to_string().contains("work.drape: cannot be written: disk full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_system_that_cannot_sync_still_saves_and_a_full_one_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.drape");
        let cannot_sync = |_: &File| unless_unsupported(Err(io::Error::from_raw_os_error(UNSUPPORTED_CODES[0])));
        replace(&path, None, |out| out.write_all(b"old"), cannot_sync).unwrap();
        let is_full = |_: &File| unless_unsupported(Err(io::ErrorKind::StorageFull.into()));
        assert!(replace(&path, None, |out| out.write_all(b"new"), is_full).is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert!(unless_unsupported(Err(io::ErrorKind::Unsupported.into())).is_ok());
    }

    #[cfg(unix)]
    #[test]
    fn a_dangling_link_is_followed_and_a_circle_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for (link, target) in [("first", "second"), ("second", "target"), ("circle", "circle")] {
            std::os::unix::fs::symlink(target, path(link)).unwrap();
        }
        write(&path("first"), |out| out.write_all(b"new")).unwrap();
        assert_eq!(fs::read(path("target")).unwrap(), b"new");
        assert!(path("first").is_symlink() && path("second").is_symlink());
        assert!(write(&path("circle"), |_| Ok(())).unwrap_err().to_string().contains("in a circle"));
    }
}
