//! What outlives a run: the list of recent files, and a copy of unsaved work in case of a crash.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::task::Task;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::document::{Content, Document};
use crate::io;
use crate::io::atomic;

const RECENT_FILES: usize = 10;
const COPY_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Store {
    folder: PathBuf,
    pub recent: Vec<PathBuf>,
    /// Copies that no running window owns.
    pub orphans: Vec<RecoveryCopy>,
    own: Option<RecoveryCopy>,
    copied: Option<(Content, Instant)>,
    copying: Option<Task<()>>,
}

/// A copy belongs to whoever holds the lock beside it. The system lets go of a lock when its process dies.
pub(super) struct RecoveryCopy {
    pub path: PathBuf,
    _lock: File,
}

impl RecoveryCopy {
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::create(path.with_extension("lock")).ok()?;
        lock.try_lock().ok().map(|()| Self { path, _lock: lock })
    }

    pub fn discard(self) {
        // A file that stays behind is only offered again.
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }

    /// The name of the document that it is a copy of.
    pub fn name(&self) -> String {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        stem.split_once(' ').map_or("Untitled", |(_, name)| name).to_owned()
    }
}

impl Store {
    pub fn default_folder() -> PathBuf {
        dirs::state_dir().or_else(dirs::data_local_dir).unwrap_or_else(std::env::temp_dir).join("drape")
    }

    pub fn open(folder: PathBuf) -> Self {
        let recent = fs::read(folder.join("recent.json")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let files = fs::read_dir(folder.join("recovery")).into_iter().flatten().flatten().map(|entry| entry.path());
        let orphans = files.filter(|path| io::extension(path) == "drape").filter_map(RecoveryCopy::claim).collect();
        Self { folder, recent: recent.unwrap_or_default(), orphans, own: None, copied: None, copying: None }
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_FILES);
        // The list is a convenience, and no reason to interrupt anyone.
        let _ = fs::create_dir_all(&self.folder);
        let _ =
            atomic::write(&self.folder.join("recent.json"), |out| Ok(serde_json::to_writer_pretty(out, &self.recent)?));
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

    /// Keeps the copy up with `unsaved` work and its name, or removes it when there is none.
    pub fn protect(&mut self, context: &egui::Context, unsaved: Option<(&Document, String)>) -> Result<()> {
        Task::take_result(&mut self.copying).transpose()?;
        if self.copying.is_some() {
            return Ok(());
        }
        let Some((document, name)) = unsaved else {
            self.release();
            return Ok(());
        };
        match &self.copied {
            Some((content, _)) if *content == document.content => {}
            Some((_, when)) if when.elapsed() < COPY_INTERVAL => context.request_repaint_after(COPY_INTERVAL),
            _ => {
                self.copied = Some((document.content.clone(), Instant::now()));
                let (path, document) = (self.own_path(&name)?, document.clone());
                self.copying = Some(Task::spawn(context, move |_| io::document::save(&document, &path)));
            }
        }
        Ok(())
    }

    fn own_path(&mut self, name: &str) -> Result<PathBuf> {
        let folder = self.folder.join("recovery");
        if self.own.is_none() && fs::create_dir_all(&folder).is_ok() {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
            let name: String =
                name.chars().take(60).map(|c| if c.is_alphanumeric() || ".-_".contains(c) { c } else { ' ' }).collect();
            self.own = RecoveryCopy::claim(folder.join(format!("{now} {name}.drape")));
        }
        self.own.as_ref().map(|own| own.path.clone()).ok_or_else(|| {
            Error::new(ErrorKind::BadOption, "no recovery copy can be kept here; save often").in_file(&folder)
        })
    }

    /// Removes the copy: the work is saved, or the user has given it up.
    pub fn release(&mut self) {
        self.copying.take().into_iter().for_each(Task::wait);
        self.own.take().into_iter().for_each(RecoveryCopy::discard);
        self.copied = None;
    }
}
