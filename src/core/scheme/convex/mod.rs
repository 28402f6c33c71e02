//! Convex surfaces through convex data: a quartic where one exists, and otherwise the envelope.
//!
//! Neither is returned until our own verdicts prove it convex. Concave data are fitted upside down. Data that are not
//! convex, or that force a crease, are refused with the sites at fault, unless their heights may move.

mod choose;
mod data;
mod easing;
mod envelope;
mod fitting;
mod lower_hull;
mod quartic;
mod sides;
mod support;
#[cfg(test)]
mod tests;

pub(crate) use fitting::fit;
