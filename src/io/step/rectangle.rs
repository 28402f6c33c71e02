//! A triangle's polynomial as a tensor-product Bézier patch, since CAD programs have no triangular ones.
//!
//! ```text
//!   +-----c---------+     The patch is the same polynomial over the rectangle on the longest edge, and the
//!   |   /   `-.     |     face is trimmed to the triangle. So no side of the patch collapses to a point, and
//!   v /        `-.  |     its parameters are at right angles in plan however thin the triangle is.
//!   a--u------------b
//! ```
//!
//! The triangle must have an area.

use glam::DVec3;

use crate::core::base::geometry::{CORNERS, Triangle, next, previous};
use crate::core::bezier::Net;
use crate::core::bezier::lattice::binomial;

/// The control points, by u and then by v. The patch's normal points up.
pub(super) fn control_points(triangle: Triangle, net: &Net) -> Vec<Vec<DVec3>> {
    let apex: usize = triangle.widest_corner();
    let [a, b, c] = [next(apex), previous(apex), apex];
    let along = triangle.0[b] - triangle.0[a];
    let foot: f64 = (triangle.0[c] - triangle.0[a]).dot(along) / along.length_squared();
    let across: DVec3 = CORNERS[c] - CORNERS[a].lerp(CORNERS[b], foot);
    let rectangle = [CORNERS[a], CORNERS[b], CORNERS[a] + across, CORNERS[b] + across];

    // Extrapolation magnifies rounding, so it is given only the heights over one corner's.
    let level: f64 = net.corner(a);
    let relief = Net::from_fn(net.degree, |at| net.get(at) - level);
    let degree = net.degree as f64;
    let control_point = |i: usize, j: usize| {
        let at: DVec3 = CORNERS[a].lerp(CORNERS[b], i as f64 / degree) + across * (j as f64 / degree);
        triangle.point(at).extend(level + ordinate(&relief, rectangle, i, j))
    };
    (0..=net.degree).map(|i| (0..=net.degree).map(|j| control_point(i, j)).collect()).collect()
}

/// The mean of the blossom over all ways to put `i` of its arguments at u = 1 and `j` of them at v = 1.
/// The rectangle's corners are (u, v) = (0, 0), (1, 0), (0, 1) and (1, 1).
fn ordinate(net: &Net, rectangle: [DVec3; 4], i: usize, j: usize) -> f64 {
    let degree: usize = net.degree;
    let mut sum = 0.0;
    for both in (i + j).saturating_sub(degree)..=i.min(j) {
        let repeats = [degree + both - i - j, i - both, j - both, both];
        let mut blossom: Net = net.clone();
        for (corner, count) in rectangle.into_iter().zip(repeats) {
            for _ in 0..count {
                blossom.step(corner);
            }
        }
        sum += binomial(i, both) * binomial(degree - i, j - both) * blossom.ordinates[0];
    }
    sum / binomial(degree, j)
}
