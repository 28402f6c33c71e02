//! The blend of three weighted rational cubics on each triangle, after Chua's thesis on positivity-preserving
//! interpolation by rational cubic Bézier triangles.
//!
//! `ordinates` makes one triangle's blend from its tangent planes, and `interpolant` holds the whole surface.
//! `calm` raises weights where close sites would make a blend swing.
//! Positivity takes two steps: `gamma` mends the curves along the edges, and then `pull` mends the triangles' insides.

mod gamma;
mod interpolant;
mod pull;
#[cfg(test)]
mod tests;

pub(crate) use gamma::{piah_bound, safe_gamma};
pub(crate) use interpolant::{Cubic, blend};
