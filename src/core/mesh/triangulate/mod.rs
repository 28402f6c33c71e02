//! From scattered points to a mesh.

mod delaunay;
mod indexed;
mod load;
mod order;
mod peel;
mod tiles;

pub(super) use delaunay::delaunay;
pub(super) use indexed::cannot_triangulate;
pub(crate) use indexed::{Indexed, corners, indexed};
pub(crate) use order::{sorted, spatial_order};
pub(super) use peel::peel;
pub(crate) use peel::without_flat_border;
