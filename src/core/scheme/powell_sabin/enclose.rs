//! The triangle of least area around a set of points.
//!
//! Some least triangle has two sides along edges of the convex hull. In the coordinates (a, b) of the wedge between two
//! such edges, the best third side is the tangent to the hyperbola ab = c that just clears the hull, and the area is
//! proportional to c. If no two edges make a wedge, the result is a right triangle around the points' bounding box.

use glam::DVec2;

use crate::core::base::geometry::{Bounds, Triangle, convex_hull};

/// Hulls with more edges than this have only a sample of them tried; the triangle still holds every point.
const MOST_EDGES: usize = 24;
/// Edges that turn by less than this sine are as good as parallel, and their apex would be mostly rounding.
const LEAST_TURN: f64 = 1e-9;
/// A triangle must be smaller by this share to win. Equal areas are common, and rounding must not choose between them.
const LEAST_GAIN: f64 = 1e-9;

pub(super) fn least_triangle(points: &[DVec2]) -> Triangle {
    let hull: Vec<DVec2> = convex_hull(points).into_iter().map(|index| points[index]).collect();
    let stride = hull.len().div_ceil(MOST_EDGES).max(1);
    let mut best = around_box(Bounds::of(points.iter().copied()));
    for first in (0..hull.len()).step_by(stride) {
        for second in (0..hull.len()).step_by(stride) {
            let Some(wedge) = Wedge::between(hull_edge(&hull, first), hull_edge(&hull, second)) else { continue };
            let Some(candidate) = wedge.least_triangle_around(&hull) else { continue };
            let area = candidate.double_area();
            if area > 0.0 && area < best.double_area() * (1.0 - LEAST_GAIN) {
                best = candidate;
            }
        }
    }
    best
}

/// The right triangle whose legs run along two sides of the box and are twice as long.
fn around_box(bounds: Bounds) -> Triangle {
    Triangle([DVec2::ZERO, DVec2::X, DVec2::Y].map(|axis| bounds.min + 2.0 * axis * bounds.size()))
}

#[derive(Clone, Copy)]
struct Edge {
    start: DVec2,
    /// From the start to the end.
    step: DVec2,
}

fn hull_edge(hull: &[DVec2], index: usize) -> Edge {
    let start = hull[index];
    let end = hull[(index + 1) % hull.len()];
    Edge { start, step: end - start }
}

/// The angle between the lines of two hull edges. Its point (a, b) is apex + a·out − b·into.
struct Wedge {
    apex: DVec2,
    /// The edge that runs towards the apex.
    into: DVec2,
    /// The edge that runs away from it.
    out: DVec2,
    /// The cross product of the two.
    turn: f64,
}

impl Wedge {
    /// There is none unless the second edge turns left from the first.
    fn between(first: Edge, second: Edge) -> Option<Self> {
        let into = first.step;
        let out = second.step;
        let turn = into.perp_dot(out);
        if turn <= LEAST_TURN * into.length() * out.length() {
            return None;
        }
        let apex = first.start + into * ((second.start - first.start).perp_dot(out) / turn);
        Some(Self { apex, into, out, turn })
    }

    /// A vector's (a, b).
    fn coordinates(&self, vector: DVec2) -> DVec2 {
        DVec2::new(self.into.perp_dot(vector), self.out.perp_dot(vector)) / self.turn
    }

    /// The (a, b) of the point where the product ab peaks along an edge, or of the edge's start if it has no peak.
    fn farthest_on(&self, edge: Edge) -> DVec2 {
        let start = self.coordinates(edge.start - self.apex);
        let step = self.coordinates(edge.step);
        // Along the edge, ab is a quadratic in the share, with these coefficients.
        let bend = step.x * step.y;
        let slope = start.x * step.y + start.y * step.x;
        let share = if bend < 0.0 { (-slope / (2.0 * bend)).clamp(0.0, 1.0) } else { 0.0 };
        start + step * share
    }

    fn least_triangle_around(&self, hull: &[DVec2]) -> Option<Triangle> {
        let farthest = (0..hull.len()).map(|index| self.farthest_on(hull_edge(hull, index)));
        let touch = farthest.max_by(|p, q| (p.x * p.y).total_cmp(&(q.x * q.y)))?;
        // The tangent there is a/touch.x + b/touch.y = 2. Rounding can tilt it, so push it out to the last point.
        let mut clearance: f64 = 2.0;
        for &point in hull {
            clearance = clearance.max((self.coordinates(point - self.apex) / touch).element_sum());
        }
        let along_out = self.apex + self.out * (clearance * touch.x);
        let along_into = self.apex - self.into * (clearance * touch.y);
        Some(Triangle([self.apex, along_out, along_into]))
    }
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
