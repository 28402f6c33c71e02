//! What outlives a run: the list of recent files, and a copy of unsaved work in case of a crash.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::document::is_same_but_for_framing;
use crate::app::base::task::Task;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::document::DocumentData;
use crate::io;
use crate::io::disk;
use crate::io::formats::Format;

/// As many as a menu shows at a glance.
const RECENT_FILES: usize = 10;

/// The most work that a crash can lose. Copying more often would keep the disk busy through a drag.
const COPY_INTERVAL: Duration = Duration::from_secs(2);

/// The characters of a document's name that go into its copy's, since file systems limit the length of a name.
const MOST_NAME_LENGTH: usize = 60;

pub(in crate::app) struct Store {
    pub folder: PathBuf,
    pub recent: Vec<PathBuf>,
    /// Copies that no running window owns.
    pub orphans: Vec<RecoveryCopy>,
    own: Option<RecoveryCopy>,
    copied: Option<Copied>,
    copying: Option<Task<()>>,
}

/// Work that no file of the user's holds.
pub(in crate::app) struct Unsaved {
    pub document: DocumentData,
    pub identity: Identity,
}

impl Unsaved {
    fn write(&self, copy: &Path) -> Result<()> {
        disk::write_durably(copy, |out| io::document::write(&self.document, out))?;
        self.identity.write_beside(copy)
    }
}

/// What was last copied, and when.
struct Copied {
    document: DocumentData,
    identity: Identity,
    when: Instant,
}

impl Copied {
    fn holds(&self, unsaved: &Unsaved) -> bool {
        self.document.content == unsaved.document.content
            && is_same_but_for_framing(&self.document.view, &unsaved.document.view)
            && self.identity == unsaved.identity
    }
}

/// A copy belongs to whoever holds the lock beside it. The system lets go of a lock when its process dies.
pub(in crate::app) struct RecoveryCopy {
    pub path: PathBuf,
    name: String,
    _lock: File,
}

impl RecoveryCopy {
    /// Fails if a running window owns the copy.
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::create(path.with_extension("lock")).ok()?;
        lock.try_lock().ok()?;
        Some(Self { name: Identity::of(&path).name, path, _lock: lock })
    }

    pub fn discard(self) {
        // A file that stays behind is only offered again.
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(Identity::file_beside(&self.path));
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }

    /// The name of the document that it is a copy of.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Store {
    pub fn default_folder() -> PathBuf {
        dirs::state_dir().or_else(dirs::data_local_dir).unwrap_or_else(std::env::temp_dir).join("drape")
    }

    pub fn open(folder: PathBuf) -> Self {
        let recent = read_recent(&folder.join("recent.json")).unwrap_or_default();
        let orphans = claim_orphans(&folder.join("recovery"));
        Self { folder, recent, orphans, own: None, copied: None, copying: None }
    }

    /// Puts a file first among the recent ones.
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_FILES);
        // The list is only a convenience, so a failure to write it is not reported.
        let _ = fs::create_dir_all(&self.folder);
        let file = self.folder.join("recent.json");
        let _ = disk::write(&file, |out| Ok(serde_json::to_writer_pretty(out, &self.recent)?));
    }

    pub fn is_busy(&self) -> bool {
        self.copying.is_some()
    }

    /// Makes a recovered copy this window's own, so that it lasts until the work is saved or given up.
    pub fn adopt(&mut self, path: &Path) {
        if let Some(at) = self.orphans.iter().position(|orphan| orphan.path == path) {
            self.release();
            self.own = Some(self.orphans.remove(at));
        }
    }

    /// Keeps the copy up with `unsaved` work, or removes it when there is none.
    pub fn protect(&mut self, context: &egui::Context, unsaved: Option<Unsaved>) -> Result<()> {
        if let Some(Err(error)) = Task::take_result(&mut self.copying) {
            return Err(error);
        }
        if self.copying.is_some() {
            return Ok(());
        }
        let Some(unsaved) = unsaved else {
            self.release();
            return Ok(());
        };
        match &self.copied {
            Some(copied) if copied.holds(&unsaved) => {}
            Some(copied) if copied.when.elapsed() < COPY_INTERVAL => {
                context.request_repaint_after(COPY_INTERVAL.saturating_sub(copied.when.elapsed()));
            }
            _ => {
                let document = unsaved.document.clone();
                self.copied = Some(Copied { document, identity: unsaved.identity.clone(), when: Instant::now() });
                let path = self.own_path(&unsaved.identity.name)?;
                self.copying = Some(Task::spawn(context, move |_| unsaved.write(&path)));
            }
        }
        Ok(())
    }

    /// Writes the copy at once, on this thread, because the window is about to go.
    pub fn rescue(&mut self, unsaved: &Unsaved) -> Result<()> {
        // An older copy that is still on its way must not land on top of this one.
        if let Some(copying) = self.copying.take() {
            copying.wait();
        }
        unsaved.write(&self.own_path(&unsaved.identity.name)?)
    }

    /// The path of this window's copy, which is claimed on first use.
    fn own_path(&mut self, name: &str) -> Result<PathBuf> {
        let folder = self.folder.join("recovery");
        if self.own.is_none() && fs::create_dir_all(&folder).is_ok() {
            self.own = RecoveryCopy::claim(folder.join(copy_file_name(name)));
        }
        match &self.own {
            Some(own) => Ok(own.path.clone()),
            None => Err(Error::new(ErrorKind::Io, "no recovery copy can be kept here; save often").in_file(&folder)),
        }
    }

    /// Removes the copy: the work is saved, or the user has given it up.
    pub fn release(&mut self) {
        if let Some(copying) = self.copying.take() {
            copying.wait();
        }
        if let Some(own) = self.own.take() {
            own.discard();
        }
        self.copied = None;
    }
}

fn read_recent(file: &Path) -> Option<Vec<PathBuf>> {
    let bytes = fs::read(file).ok()?;
    serde_json::from_slice(&bytes).ok()
}

/// Claims the copies in a folder that no running window owns.
fn claim_orphans(folder: &Path) -> Vec<RecoveryCopy> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let paths = entries.flatten().map(|entry| entry.path());
    paths.filter(|path| Format::of(path) == Some(Format::Document)).filter_map(RecoveryCopy::claim).collect()
}

/// The time, which makes the name unique, then a space, then what is safe of the document's name.
fn copy_file_name(document_name: &str) -> String {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let mut safe_name = String::new();
    for character in document_name.chars().take(MOST_NAME_LENGTH) {
        let is_safe = character.is_alphanumeric() || ".-_".contains(character);
        safe_name.push(if is_safe { character } else { ' ' });
    }
    format!("{now} {safe_name}.drape")
}

/// Which document a recovery copy is of. It is kept in a small file beside the copy, which is a plain document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::app) struct Identity {
    /// As the title shows it.
    pub name: String,
    /// The file that the document was opened from or saved to.
    pub path: Option<PathBuf>,
}

impl Identity {
    /// The file that holds the identity of `copy`.
    pub fn file_beside(copy: &Path) -> PathBuf {
        copy.with_extension("origin")
    }

    /// A copy with nothing readable beside it has only the name that follows the first space in its own.
    pub fn of(copy: &Path) -> Self {
        if let Ok(bytes) = fs::read(Self::file_beside(copy))
            && let Ok(identity) = serde_json::from_slice(&bytes)
        {
            return identity;
        }
        let stem = copy.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.split_once(' ').map_or("Untitled", |(_, name)| name);
        Self { name: name.to_owned(), path: None }
    }

    /// As [`Self::of`], but without the path if that file is newer than the copy: Save must not replace later work.
    pub fn for_recovery(copy: &Path) -> Self {
        let mut identity = Self::of(copy);
        if identity.path.as_deref().and_then(modified) > modified(copy) {
            identity.path = None;
        }
        identity
    }

    pub fn write_beside(&self, copy: &Path) -> Result<()> {
        // The next run may start in another folder, and JSON holds only paths that are Unicode.
        let absolute = self.path.as_deref().and_then(|path| std::path::absolute(path).ok());
        let stored = Self { name: self.name.clone(), path: absolute.filter(|path| path.to_str().is_some()) };
        disk::write(&Self::file_beside(copy), |out| Ok(serde_json::to_writer_pretty(out, &stored)?))
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}
