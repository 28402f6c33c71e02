//! The window: panels, tools and the work that runs behind them.

mod actions;
mod advice;
mod commands;
mod dialogs;
mod dispatch;
mod fairing;
mod filing;
mod frame;
mod gpu;
mod labels;
mod launch;
mod layout;
mod panels;
mod platform;
mod plots;
mod preferences;
mod presenting;
mod provenance;
mod reading_notes;
mod session;
mod shortcuts;
mod store;
mod style;
mod task;
#[cfg(test)]
mod tests;
mod viewport;
mod window;

pub(crate) use launch::launch;
use window::App;
