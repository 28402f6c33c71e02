//! The Delaunay triangulation of scattered points, by spade, made independent of their order.
//!
//! Where four points lie on a circle, spade's choice depends on the order in which it meets them. Flips then settle
//! each such tie by position alone.

use glam::DVec2;
use spade::handles::{FaceHandle, InnerTag};
use spade::{HasPosition, InsertionError, Point2};

use super::order::sorted;
use super::peel::without_flat_border;
use super::tiles;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::mesh::flip::Flipper;
use crate::core::mesh::{Frame, Mesh, PerVertex, VertexId};

/// Triangulates distinct points. Points on one line give a mesh with no triangles.
pub(crate) fn delaunay(frame: Frame, points: PerVertex<DVec2>) -> Result<Mesh> {
    let measured = indexed(points.iter().map(|&point| frame.measured(point)));
    let triangles = tiles::triangles(measured).map_err(cannot_triangulate)?;
    let mesh = without_flat_border(Mesh::new(frame, points, sorted(triangles)));
    let mut flipper = Flipper::from(mesh);
    flipper.settle_all(Flipper::breaks_delaunay);
    Ok(flipper.finish())
}

/// A point that remembers its index while spade reorders it.
#[derive(Clone, Copy)]
pub(crate) struct Indexed {
    position: Point2<f64>,
    pub index: VertexId,
}

impl Indexed {
    fn new(index: VertexId, point: DVec2) -> Self {
        // Spade refuses coordinates that are very close to zero without being zero.
        Self { position: spade::mitigate_underflow(Point2::new(point.x, point.y)), index }
    }

    pub fn point(&self) -> DVec2 {
        DVec2::new(self.position.x, self.position.y)
    }
}

impl HasPosition for Indexed {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// Numbers the points in the order in which they come.
pub(crate) fn indexed(points: impl Iterator<Item = DVec2>) -> Vec<Indexed> {
    points.enumerate().map(|(index, point)| Indexed::new(VertexId::new(index), point)).collect()
}

/// The vertices of one of spade's triangles, anticlockwise.
pub(crate) fn corners<E>(face: FaceHandle<'_, InnerTag, Indexed, (), E, ()>) -> [VertexId; 3] {
    let [a, b, c] = face.vertices();
    [a.data().index, b.data().index, c.data().index]
}

pub(crate) fn cannot_triangulate(cause: InsertionError) -> Error {
    Error::new(ErrorKind::Numerical, format!("the sites cannot be triangulated: {cause}"))
}
