//! Which part of the plane a surface covers: the convex hull, a boundary with holes, or a supplied triangulation,
//! less any trimmed border triangles.

mod boundary;
mod definition;
mod footprint;
mod regions;
mod segments;
mod sketch;

pub(crate) use boundary::{Boundary, mesh_in_rings};
pub(crate) use definition::{Domain, PlacedSites, balancing_scale};
pub(crate) use footprint::Footprint;
pub(crate) use segments::{crosses, crossing};
pub(crate) use sketch::{Curve, Mirror, Role, Sketch};
