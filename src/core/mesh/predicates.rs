//! Exact tests of where a point lies, for hot loops. Plain arithmetic decides wherever rounding cannot sway it.

use glam::DVec2;

use crate::core::base::geometry::orientation;

/// Shewchuk's bound on the rounding of the circle test, as a share of the sizes of its terms, rounded up.
const CIRCLE_ROUNDING: f64 = 6.0 * f64::EPSILON;
/// The same for the test of which side a point is on.
const SIDE_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// A result under this may have lost digits to underflow.
const LEAST_SURE: f64 = 1e-200;

#[inline(always)]
pub(super) fn is_right_of(from: DVec2, to: DVec2, point: DVec2) -> bool {
    let (area, size) = cross(from - point, to - point);
    if area.abs() > SIDE_ROUNDING * size + LEAST_SURE { area < 0.0 } else { orientation(from, to, point) < 0.0 }
}

/// Whether a point is in the circle through three anticlockwise corners. `None` if it is on it.
#[inline(always)]
pub(super) fn is_in_circle(corners: [DVec2; 3], point: DVec2) -> Option<bool> {
    let depth: f64 = depth_in_circle(corners, point);
    if depth.abs() > LEAST_SURE { Some(depth > 0.0) } else { None }
}

/// Positive inside the circle through three anticlockwise corners, and negative outside. Only its sign is exact.
#[inline(always)]
pub(super) fn depth_in_circle(corners: [DVec2; 3], point: DVec2) -> f64 {
    let [a, b, c] = [corners[0] - point, corners[1] - point, corners[2] - point];
    let (mut determinant, mut size) = (0.0, 0.0);
    for (lifted, (area, area_size)) in [(a, cross(b, c)), (b, cross(c, a)), (c, cross(a, b))] {
        determinant += lifted.length_squared() * area;
        size += lifted.length_squared() * area_size;
    }
    if determinant.abs() > CIRCLE_ROUNDING * size + LEAST_SURE {
        determinant
    } else {
        exact_depth_in_circle(corners, point)
    }
}

#[cold]
fn exact_depth_in_circle([a, b, c]: [DVec2; 3], point: DVec2) -> f64 {
    let [a, b, c, d] = [a, b, c, point].map(|DVec2 { x, y }| robust::Coord { x, y });
    robust::incircle(a, b, c, d)
}

/// The cross product, and the size of its terms.
#[inline(always)]
fn cross(a: DVec2, b: DVec2) -> (f64, f64) {
    let (left, right) = (a.x * b.y, a.y * b.x);
    (left - right, left.abs() + right.abs())
}
