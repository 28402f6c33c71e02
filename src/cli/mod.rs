//! The commands. Results go to stdout; messages and progress go to stderr.

mod advice;
mod arguments;
mod check;
mod dispatch;
mod eval;
mod files;
mod flags;
mod make;
mod measure;
mod output;
mod progress_bar;
mod refine;
#[cfg(feature = "gui")]
mod render;

pub(crate) use dispatch::run;
#[cfg(not(feature = "gui"))]
pub(crate) use dispatch::without_gui;
