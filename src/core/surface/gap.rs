//! Bounds on how far a polynomial lies from a chord or a facet whose corners are on it.
//!
//! The difference is a polynomial too, and lies between the least and the greatest of its Bézier coefficients.
//! Points are in barycentric coordinates of the polynomial's triangle.

use glam::DVec3;

use crate::core::base::geometry::{height_range, next, previous};
use crate::core::bezier::{Net, abscissa};

/// A chord is halved this many times over. The bound on a parabola is then at most a sixteenth too wide.
const CHORD_CUTS: usize = 2;
/// A facet's net is cut in two at most this many times over, which brings it 64 times nearer its polynomial.
const MOST_CUTS: usize = 6;

/// At least the greatest gap above the chord plus the greatest below it.
pub(super) fn spread_along_chord(net: &Net, ends: [DVec3; 2]) -> f64 {
    let mut gaps = net.along(ends);
    let (start, end) = (gaps[0], gaps[net.degree]);
    for (slot, gap) in gaps.iter_mut().enumerate() {
        *gap = (*gap - start) - (end - start) * (slot as f64 / net.degree as f64);
    }
    let [lowest, highest] = curve_range(gaps, CHORD_CUTS);
    highest - lowest
}

/// A lower and an upper bound of the curve with these Bézier coefficients.
fn curve_range(mut curve: Vec<f64>, cuts_left: usize) -> [f64; 2] {
    if cuts_left == 0 {
        return height_range(curve);
    }
    // De Casteljau's algorithm in place leaves the far half behind, and passes through the near one.
    let mut near = Vec::with_capacity(curve.len());
    for length in (0..curve.len()).rev() {
        near.push(curve[0]);
        for slot in 0..length {
            curve[slot] = (curve[slot] + curve[slot + 1]) / 2.0;
        }
    }
    height_range([near, curve].into_iter().flat_map(|half| curve_range(half, cuts_left - 1)))
}

/// Whether the polynomial is proven to be nowhere further than `tolerance` from the facet.
pub(super) fn is_near_facet(net: &Net, corners: [DVec3; 3], tolerance: f64) -> bool {
    let part = net.restricted(corners);
    let base = part.corner(0);
    let rises = DVec3::new(0.0, part.corner(1) - base, part.corner(2) - base);
    let gaps = Net::from_fn(part.degree, |at| (part.get(at) - base) - rises.dot(abscissa(at)));
    is_within(&gaps, tolerance, 0, MOST_CUTS)
}

/// Any cut is made opposite the corner `apex`.
fn is_within(gaps: &Net, tolerance: f64, apex: usize, cuts_left: usize) -> bool {
    if gaps.ordinates.iter().all(|gap| gap.abs() <= tolerance) {
        return true;
    }
    if cuts_left == 0 {
        return false;
    }
    // Each half is cut opposite its new corner, so that all edges shrink.
    let [first, second] = gaps.bisect(apex);
    is_within(&first, tolerance, previous(apex), cuts_left - 1)
        && is_within(&second, tolerance, next(apex), cuts_left - 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::bezier::indices;

    #[test]
    fn the_bounds_are_true_and_close() {
        let mut random = fastrand::Rng::with_seed(3);
        for degree in (3..=8).flat_map(|degree| [degree; 10]) {
            let net = Net::from_fn(degree, |_| random.f64());
            let corners = [0; 3].map(|_| abscissa([0; 3].map(|_| random.usize(1..20))));
            let heights = DVec3::from(corners.map(|at| net.value(at)));
            let gap =
                |at: DVec3| net.value(corners[0] * at.x + corners[1] * at.y + corners[2] * at.z) - heights.dot(at);

            let worst = indices(40).map(|at| gap(abscissa(at)).abs()).fold(0.0, f64::max);
            assert!(!is_near_facet(&net, corners, 0.999 * worst), "degree {degree}");
            assert!(is_near_facet(&net, corners, 1.2 * worst), "degree {degree}");

            let [low, high] = height_range((0..=200).map(|step| gap(abscissa([200 - step, step, 0]))));
            let spread = spread_along_chord(&net, [corners[0], corners[1]]);
            assert!((0.999..1.3).contains(&(spread / (high - low))), "degree {degree}: {spread} for {low}, {high}");
        }
    }
}
