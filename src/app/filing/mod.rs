//! Opening, saving and quitting, without ever losing work unasked.

mod saved;
mod steps;

pub(super) use saved::Saved;
