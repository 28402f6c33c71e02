//! From scattered points to a mesh.

mod delaunay;
mod indexed;
mod insertion;
mod load;
mod order;
mod peel;
mod tiles;

pub(crate) use delaunay::delaunay;
pub(super) use indexed::cannot_triangulate;
pub(crate) use indexed::{Indexed, corners, indexed};
pub(crate) use order::{sorted, spatial_order, spatial_order_in};
pub(super) use peel::peel;
pub(crate) use peel::{HAIRLINE_DEPTH, without_flat_border, without_hairlines};
