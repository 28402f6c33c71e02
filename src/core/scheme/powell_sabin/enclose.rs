//! The triangle of least area around a set of points.
//!
//! Some least triangle has two sides along edges of the convex hull. In the coordinates (a, b) of the wedge between two
//! such edges, the best third side is the tangent to the hyperbola ab = c that just clears the hull, and the area is
//! proportional to c.

use glam::DVec2;

use crate::core::base::geometry::{Bounds, Triangle, convex_hull};

/// Hulls with more edges than this have only a sample of them tried; the triangle still holds every point.
const MOST_EDGES: usize = 24;

pub(super) fn least_triangle(points: &[DVec2]) -> Triangle {
    let hull: Vec<DVec2> = convex_hull(points).into_iter().map(|index| points[index]).collect();
    let edge = |index: usize| (hull[index], hull[(index + 1) % hull.len()] - hull[index]);
    let tried = || (0..hull.len()).step_by(hull.len().div_ceil(MOST_EDGES).max(1));
    let bounds = Bounds::of(points.iter().copied());
    let mut best = Triangle([DVec2::ZERO, DVec2::X, DVec2::Y].map(|axis| bounds.min + 2.0 * axis * bounds.size()));
    for (first, second) in tried().flat_map(|first| tried().map(move |second| (first, second))) {
        let ((start, into), (from, out)) = (edge(first), edge(second));
        let turn = into.perp_dot(out);
        if turn <= 1e-9 * into.length() * out.length() {
            continue;
        }
        let apex = start + into * ((from - start).perp_dot(out) / turn);
        let in_wedge = |vector: DVec2| DVec2::new(into.perp_dot(vector), out.perp_dot(vector)) / turn;
        let farthest = (0..hull.len()).map(edge).map(|(point, step)| {
            let (point, step) = (in_wedge(point - apex), in_wedge(step));
            let bend = step.x * step.y;
            let t =
                if bend < 0.0 { (-(point.x * step.y + point.y * step.x) / (2.0 * bend)).clamp(0.0, 1.0) } else { 0.0 };
            point + step * t
        });
        let Some(touch) = farthest.max_by(|p, q| (p.x * p.y).total_cmp(&(q.x * q.y))) else { continue };
        // Rounding can tilt the tangent, so push it out to the last point.
        let clearance = hull.iter().map(|&point| (in_wedge(point - apex) / touch).element_sum()).fold(2.0, f64::max);
        let candidate = Triangle([apex, apex + out * (clearance * touch.x), apex - into * (clearance * touch.y)]);
        // Equal areas are common; the margin keeps rounding from choosing between them.
        if candidate.double_area() > 0.0 && candidate.double_area() < best.double_area() * (1.0 - 1e-9) {
            best = candidate;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_least_areas() {
        let polygon = |n: u32| {
            (0..n).map(|k| DVec2::from_angle(f64::from(k) * std::f64::consts::TAU / f64::from(n))).collect::<Vec<_>>()
        };
        // Twice a square's area of 2, and one and a half times a hexagon's.
        assert!((least_triangle(&polygon(4)).double_area() - 8.0).abs() < 1e-12);
        assert!((least_triangle(&polygon(6)).double_area() - 4.5 * 3f64.sqrt()).abs() < 1e-12);
    }
}
