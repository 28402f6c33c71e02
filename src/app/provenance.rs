//! Which document a recovery copy is of. It is kept in a small file beside the copy, which is a plain document.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::core::base::error::Result;
use crate::io::atomic;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Provenance {
    /// As the title shows it.
    pub name: String,
    /// The file that the document was opened from or saved to.
    pub path: Option<PathBuf>,
}

impl Provenance {
    /// The file that holds the provenance of `copy`.
    pub fn file_beside(copy: &Path) -> PathBuf {
        copy.with_extension("origin")
    }

    /// A copy with nothing readable beside it has only the name that follows the first space in its own.
    pub fn of(copy: &Path) -> Self {
        if let Ok(bytes) = fs::read(Self::file_beside(copy))
            && let Ok(provenance) = serde_json::from_slice(&bytes)
        {
            return provenance;
        }
        let stem = copy.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.split_once(' ').map_or("Untitled", |(_, name)| name);
        Self { name: name.to_owned(), path: None }
    }

    /// As [`Self::of`], but without the path if that file is newer than the copy: Save must not replace later work.
    pub fn for_recovery(copy: &Path) -> Self {
        let mut provenance = Self::of(copy);
        if provenance.path.as_deref().and_then(modified) > modified(copy) {
            provenance.path = None;
        }
        provenance
    }

    pub fn write_beside(&self, copy: &Path) -> Result<()> {
        // The next run may start in another folder, and JSON holds only paths that are Unicode.
        let absolute = self.path.as_deref().and_then(|path| std::path::absolute(path).ok());
        let stored = Self { name: self.name.clone(), path: absolute.filter(|path| path.to_str().is_some()) };
        atomic::write(&Self::file_beside(copy), |out| Ok(serde_json::to_writer_pretty(out, &stored)?))
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}
