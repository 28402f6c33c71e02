//! The order in which points go into spade. Its sweep is the fastest way for points that fill an area, but takes
//! quadratic time on points that crowd along curves, such as survey tracks and digitised contours.
//!
//! Points come in [spatial order](super::triangulate::spatial_order).

use glam::DVec2;
use spade::{DelaunayTriangulation, InsertionError, Triangulation};

use super::triangulate::Indexed;
use crate::core::base::geometry::orientation;

pub(super) fn either_way(points: Vec<Indexed>) -> Result<DelaunayTriangulation<Indexed>, InsertionError> {
    const RUN: usize = 256;
    let is_flat = |run: &[Indexed]| {
        let [a, b, c] = widest_triangle(run).map(|corner| corner.point());
        orientation(a, b, c).abs() <= 0.01 * a.distance_squared(b)
    };
    if points.chunks_exact(RUN).any(is_flat) { coarse_to_fine(&points) } else { Triangulation::bulk_load(points) }
}

/// Inserts the points in rounds, each twice as dense as the last, so that each disturbs few triangles. Points on one
/// line give an empty triangulation.
pub(super) fn coarse_to_fine<T: Triangulation<Vertex = Indexed>>(points: &[Indexed]) -> Result<T, InsertionError> {
    let mut triangulation = T::new();
    if points.is_empty() {
        return Ok(triangulation);
    }
    // Until there is a triangle, spade sorts all its vertices at each insertion.
    let first @ [a, b, c] = widest_triangle(points);
    if orientation(a.point(), b.point(), c.point()) != 0.0 {
        let strides = (0..=points.len().ilog2()).rev().map(|round| 1 << round);
        let rounds = strides.flat_map(|stride| points.iter().skip(stride - 1).step_by(2 * stride));
        first.iter().chain(rounds).try_for_each(|&point| triangulation.insert(point).map(drop))?;
    }
    Ok(triangulation)
}

/// Two points far apart, and the furthest from their line.
fn widest_triangle(points: &[Indexed]) -> [Indexed; 3] {
    let furthest = |distance: &dyn Fn(DVec2) -> f64| {
        let measured = points.iter().map(|&point| (distance(point.point()), point));
        measured.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(points[0], |found| found.1)
    };
    let a = furthest(&|point| point.distance_squared(points[0].point()));
    let b = furthest(&|point| point.distance_squared(a.point()));
    [a, b, furthest(&|point| orientation(a.point(), b.point(), point).abs())]
}
