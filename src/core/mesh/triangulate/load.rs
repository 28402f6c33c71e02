//! The order in which points go into spade. Its sweep is the fastest way for points that fill an area, but takes
//! quadratic time on points that crowd along curves, such as survey tracks and digitised contours.
//!
//! Points come in [spatial order](super::spatial_order), so a run of them lies close together.

use glam::DVec2;
use spade::{DelaunayTriangulation, InsertionError, Triangulation};

use super::indexed::Indexed;
use crate::core::base::geometry::orientation;

/// Points are tested for lying along a curve in runs of this many. Fewer on one curve do not slow the sweep.
const RUN: usize = 256;
/// A run lies along a curve if its width is at most this share of its length. One that fills an area is far wider.
const CURVE_WIDTH: f64 = 0.01;

/// Triangulates by the sweep, unless some points crowd along a curve.
pub(super) fn by_faster_method(points: Vec<Indexed>) -> Result<DelaunayTriangulation<Indexed>, InsertionError> {
    if points.chunks_exact(RUN).any(lies_along_curve) {
        coarse_to_fine(&points)
    } else {
        Triangulation::bulk_load(points)
    }
}

fn lies_along_curve(run: &[Indexed]) -> bool {
    let [a, b, c] = widest_triangle(run).map(|corner| corner.point());
    orientation(a, b, c).abs() <= CURVE_WIDTH * a.distance_squared(b)
}

/// Inserts the points in rounds, each twice as dense as the last, so that each disturbs few triangles. Points on one
/// line give an empty triangulation.
pub(super) fn coarse_to_fine<T: Triangulation<Vertex = Indexed>>(points: &[Indexed]) -> Result<T, InsertionError> {
    let mut triangulation = T::new();
    if points.is_empty() {
        return Ok(triangulation);
    }
    let [a, b, c] = widest_triangle(points);
    if orientation(a.point(), b.point(), c.point()) == 0.0 {
        return Ok(triangulation);
    }
    // Until there is a triangle, spade sorts all its vertices at each insertion.
    for corner in [a, b, c] {
        triangulation.insert(corner)?;
    }
    for round in (0..=points.len().ilog2()).rev() {
        // Counting from one, these are the odd multiples of the stride.
        let stride: usize = 1 << round;
        for &point in points.iter().skip(stride - 1).step_by(2 * stride) {
            triangulation.insert(point)?;
        }
    }
    Ok(triangulation)
}

/// Two points far apart, and the furthest from their line. There must be at least one point.
fn widest_triangle(points: &[Indexed]) -> [Indexed; 3] {
    let a = furthest(points, |point| point.distance_squared(points[0].point()));
    let b = furthest(points, |point| point.distance_squared(a.point()));
    let c = furthest(points, |point| orientation(a.point(), b.point(), point).abs());
    [a, b, c]
}

fn furthest(points: &[Indexed], distance: impl Fn(DVec2) -> f64) -> Indexed {
    let measured = points.iter().map(|&point| (distance(point.point()), point));
    measured.max_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(points[0], |(_, point)| point)
}
