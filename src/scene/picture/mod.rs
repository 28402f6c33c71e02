//! Turns a model into a scene, and answers what is where in it. The window and `drape render` share it.

mod attention;
mod axes;
#[cfg(test)]
mod budget_tests;
mod build;
mod changes;
mod coarse;
mod colour_bar;
mod comb;
mod controls;
mod creases;
mod crowding;
mod curves;
mod direction;
mod fill;
#[cfg(test)]
mod flag_tests;
mod floor;
mod framing;
mod hexagons;
pub(crate) mod image;
#[cfg(test)]
mod judging_tests;
mod key_layout;
mod layers;
mod look;
mod net_overlay;
mod patch_nets;
mod pen;
mod probe;
mod shade;
mod shadow;
mod sign;
mod sites;
pub(crate) mod still;
pub(crate) mod style;
mod tessellate;
#[cfg(test)]
mod tests;
mod tetrahedron;

pub(crate) use attention::Attention;
pub(crate) use build::Picture;
pub(crate) use look::{Alone, Look};
pub(crate) use pen::Handle;
pub(crate) use sign::Sign;
