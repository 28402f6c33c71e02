//! What every part of the window uses: its words, its widgets and its background tasks.

pub(super) mod advice;
pub(super) mod labels;
pub(super) mod platform;
pub(super) mod style;
pub(super) mod task;
