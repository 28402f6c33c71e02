//! Powell-Sabin splines (Vanraes, Windmolders, Bultheel and Dierckx, "Automatic construction of control triangles for
//! subdivided Powell-Sabin splines").
//!
//! The paper's words are used throughout:
//! - Z is the point inside a triangle, and R the point on each edge, at which it is split into six quadratics.
//! - The PS-points of a vertex are itself and the points halfway to each Z and R around it.
//! - Its PS-triangle is a triangle in the plane that holds all its PS-points.
//! - Its control triangle is the PS-triangle lifted to its tangent plane.

mod bounds;
mod convergence;
mod enclose;
mod kinks;
mod refinement;
mod spline;
mod split;
mod subdivide;
#[cfg(test)]
mod tests;

pub(crate) use bounds::safe_gamma;
pub(crate) use convergence::Closeness;
pub(crate) use refinement::{Omega, Refinement, Step};
pub(crate) use spline::Spline;
pub(super) use split::incentre_split;
pub(crate) use subdivide::{Clearance, HexagonCount};
