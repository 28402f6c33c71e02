//! Edits by hand: what can be selected, where it stands, and what dragging it does to the content.

mod drag;
mod item;
mod position;

pub(crate) use drag::Motion;
pub(crate) use item::Item;
