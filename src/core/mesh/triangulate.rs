//! The Delaunay triangulation of scattered points, by spade, made independent of their order.

use glam::DVec2;
use rayon::prelude::*;
use spade::handles::{FaceHandle, InnerTag};
use spade::{HasPosition, Point2};

use super::flip::Flipper;
use super::{Frame, Mesh, NONE, PerTriangle, PerVertex, TriangleId, VertexId, tiles};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::{Bounds, lexicographic, next, previous};

/// The indices of the points along a Z-order curve. Neighbours in the plane then lie close in memory.
pub(crate) fn spatial_order(points: &[DVec2]) -> Vec<u32> {
    let bounds = Bounds::of(points.iter().copied());
    let cells = f64::from(u32::MAX) / bounds.size().max_element();
    let spread = |coordinate: f64| {
        let masks = [0x0000_ffff_0000_ffff, 0x00ff_00ff_00ff_00ff, 0x0f0f_0f0f_0f0f_0f0f, u64::MAX / 5, u64::MAX / 3];
        masks
            .into_iter()
            .zip([16, 8, 4, 2, 1])
            .fold(u64::from(coordinate as u32), |bits, (mask, shift)| (bits | bits << shift) & mask)
    };
    let key = |point: &DVec2| {
        let cell = (*point - bounds.min) * cells;
        spread(cell.x) | spread(cell.y) << 1
    };
    let mut keyed: Vec<(u64, u32)> = points.par_iter().enumerate().map(|(i, point)| (key(point), i as u32)).collect();
    keyed.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| lexicographic(points[a.1 as usize], points[b.1 as usize]))
    });
    keyed.into_iter().map(|entry| entry.1).collect()
}

/// A point that remembers its index while spade reorders it.
#[derive(Clone, Copy)]
pub(crate) struct Indexed {
    position: Point2<f64>,
    pub index: VertexId,
}

impl Indexed {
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

pub(crate) fn indexed(points: impl Iterator<Item = DVec2>) -> Vec<Indexed> {
    let position = |point: DVec2| spade::mitigate_underflow(Point2::new(point.x, point.y));
    points.zip(0..).map(|(point, index)| Indexed { position: position(point), index: VertexId::new(index) }).collect()
}

pub(crate) fn corners<E>(face: FaceHandle<'_, InnerTag, Indexed, (), E, ()>) -> [VertexId; 3] {
    let [a, b, c] = face.vertices();
    [a.data().index, b.data().index, c.data().index]
}

/// Triangulates distinct points. Points on one line give a mesh with no triangles.
pub(crate) fn delaunay(frame: Frame, points: PerVertex<DVec2>) -> Result<Mesh> {
    let triangles = tiles::triangles(indexed(points.iter().map(|&point| frame.measured(point))))
        .map_err(|cause| Error::new(ErrorKind::Numerical, format!("the sites cannot be triangulated: {cause}")))?;
    let mut flipper = Flipper::from(without_flat_border(Mesh::new(frame, points, sorted(triangles))));
    flipper.settle_all(Flipper::breaks_delaunay);
    Ok(flipper.finish())
}

/// Orders triangles as their vertices are ordered.
pub(crate) fn sorted(mut triangles: Vec<[VertexId; 3]>) -> PerTriangle<[VertexId; 3]> {
    triangles.par_iter_mut().for_each(|corners| {
        let first = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
        corners.rotate_left(first);
    });
    triangles.par_sort_unstable_by_key(|corners| (corners[0].index() as u64) << 32 | corners[1].index() as u64);
    triangles.into()
}

/// Drops the needles that rounding leaves along a straight border. They have no usable slope, and lie within the
/// tolerance of the triangles behind them.
pub(crate) fn without_flat_border(mesh: Mesh) -> Mesh {
    let flat = mesh.frame.tolerance / 4.0;
    peel(mesh, |mesh, triangle, edge| {
        let triangle = mesh.triangle(triangle);
        let base = triangle.edge(edge).length();
        base >= triangle.longest_edge() && triangle.double_area() <= flat * base
    })
}

/// Removes triangles from the border inwards while `unwanted` holds for a triangle and its border edge.
pub(crate) fn peel(mesh: Mesh, mut unwanted: impl FnMut(&Mesh, TriangleId, usize) -> bool) -> Mesh {
    let mut removed = PerTriangle::filled(false, mesh.triangles.len());
    let mut border: std::collections::VecDeque<(TriangleId, usize)> =
        mesh.edges().filter(|&(triangle, edge)| mesh.across[triangle][edge] == NONE).collect();
    while let Some((triangle, edge)) = border.pop_front() {
        if !removed[triangle] && unwanted(&mesh, triangle, edge) {
            removed[triangle] = true;
            border.extend([next(edge), previous(edge)].into_iter().filter_map(|side| mesh.beyond(triangle, side)));
        }
    }
    if !removed.contains(&true) {
        return mesh;
    }
    let kept = mesh.triangles.iter().zip(&removed).filter(|(_, removed)| !**removed).map(|(corners, _)| *corners);
    let kept = kept.collect();
    Mesh::new(mesh.frame, mesh.points, kept)
}
