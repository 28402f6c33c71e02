//! Edits by hand: what can be selected, where it stands, and what dragging it does to the content.

mod aids;
mod bezier;
mod carry;
mod drag;
mod freedom;
mod item;
mod least_change;
mod position;
mod soft;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use aids::{Aids, Falloff};
pub(crate) use drag::Motion;
pub(crate) use freedom::Freedom;
pub(crate) use item::{Fixed, Item};
pub(crate) use soft::{Shares, in_full};
pub(crate) use transform::Transform;
