//! What a finished save reports back to the window.

use std::path::PathBuf;

use crate::app::commands::Command;
use crate::document::Content;

/// A document that is safe in its file.
pub(in crate::app) struct Saved {
    /// Which of the session's documents it is.
    pub generation: u64,
    pub path: PathBuf,
    pub content: Content,
    /// The command that was waiting for the save.
    pub next: Option<Box<Command>>,
}
