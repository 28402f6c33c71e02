//! Opening, saving and quitting, without ever losing work unasked.

mod safeguards;
mod saved;
mod steps;

pub(super) use saved::Saved;
