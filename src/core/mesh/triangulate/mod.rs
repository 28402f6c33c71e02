//! From scattered points to a mesh.

mod delaunay;
mod insertion;
mod order;
mod peel;
mod tiles;

pub(super) use delaunay::cannot_triangulate;
pub(crate) use delaunay::{Indexed, corners, delaunay, indexed};
pub(crate) use order::{sorted, spatial_order, spatial_order_in};
pub(super) use peel::peel;
pub(crate) use peel::{HAIRLINE_DEPTH, without_flat_border, without_flat_border_by_axis, without_hairlines};
