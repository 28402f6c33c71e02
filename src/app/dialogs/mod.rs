//! The questions that the window asks, one at a time.

mod buttons;
mod export;
mod gallery;
mod import;
mod modal;
mod new;
mod path;
mod plan_preview;
mod thumbnails;

use buttons::cancel_button;
pub(super) use export::{Export, Kind};
pub(super) use import::Import;
pub(super) use modal::{Dialog, show};
pub(super) use new::NewForm;
pub(super) use path::Prompt;
pub(super) use thumbnails::Thumbnails;
