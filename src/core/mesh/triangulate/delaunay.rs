//! The Delaunay triangulation of scattered points, by spade, made independent of their order.
//!
//! Where four points lie on a circle, spade's choice depends on the order in which it meets them. Flips then settle
//! each such tie by position alone.

use glam::DVec2;

use super::indexed::{cannot_triangulate, indexed};
use super::order::sorted;
use super::peel::without_flat_border;
use super::tiles;
use crate::core::base::error::Result;
use crate::core::mesh::flip::Flipper;
use crate::core::mesh::{Frame, Mesh, PerVertex};

/// Triangulates distinct points. Points on one line give a mesh with no triangles.
pub(crate) fn delaunay(frame: Frame, points: PerVertex<DVec2>) -> Result<Mesh> {
    let measured = indexed(points.iter().map(|&point| frame.measured(point)));
    let triangles = tiles::triangles(measured).map_err(cannot_triangulate)?;
    let mesh = without_flat_border(Mesh::new(frame, points, sorted(triangles)));
    let mut flipper = Flipper::from(mesh);
    flipper.settle_all(Flipper::breaks_delaunay);
    Ok(flipper.finish())
}
