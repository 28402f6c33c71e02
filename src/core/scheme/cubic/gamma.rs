//! The first step towards positivity: lower each site's γ until the curves along its edges are strictly positive.
//!
//! The curve along an edge is a cubic with the ordinates (own, near, far, other), of which γ moves only `near`. The
//! bound on it is Piah's. A site at height zero gets γ = 0, since any slope there would lead under zero.

use crate::core::data::dataset::Dataset;
use crate::core::mesh::{PerVertex, VertexId};

/// Newton's method needs a handful of steps; this many only stops it on input that is not a number.
const MOST_NEWTON_STEPS: usize = 60;
/// Convergence is quadratic, so after a relative step this small the error is near rounding.
const SETTLED_STEP: f64 = 1e-7;
/// The share of Piah's bound that is used. At the whole of it a curve could touch zero.
const USED_SHARE_OF_BOUND: f64 = 0.98;
/// The margin's share of the drop to the other end, which gives a curve some curvature where it leaves a zero.
const MARGIN_OF_DROP: f64 = 0.05;
/// The margin's share of the lower end, which keeps a curve between like heights clear of zero.
const MARGIN_OF_HEIGHT: f64 = 0.01;

/// Piah's bound m: a cubic with these corner heights is non-negative if its other ordinates are at least −m.
/// It solves Σ (X/m + 1)^-½ = 1, for the two ends of a curve or the three corners of a triangle.
pub(crate) fn piah_bound(corners: &[f64]) -> f64 {
    let least = corners.iter().copied().fold(f64::INFINITY, f64::min);
    if least <= 0.0 {
        return 0.0;
    }
    // In s = √m the sum is increasing and concave, so Newton's method climbs to the root and never passes it.
    // It starts from the bound for three corners at the least height, which is an eighth of that height.
    let mut s = (least / 8.0).sqrt();
    for _ in 0..MOST_NEWTON_STEPS {
        let mut sum = 0.0;
        let mut slope = 0.0;
        for height in corners {
            let root = (height + s * s).sqrt();
            sum += s / root;
            slope += height / (root * root * root);
        }
        let step = (1.0 - sum) / slope;
        s += step;
        if step <= SETTLED_STEP * s {
            break;
        }
    }
    s * s
}

/// The largest γ up to the one asked for that the rule allows at `vertex`.
pub(crate) fn safe_gamma(dataset: &Dataset, vertex: VertexId, asked: &PerVertex<f64>) -> f64 {
    let mesh = &dataset.mesh;
    let own = dataset.tangents[vertex];
    if own.z == 0.0 {
        return 0.0;
    }
    let mut gamma = asked[vertex];
    for neighbour in mesh.neighbours(vertex) {
        let other = dataset.tangents[neighbour];
        let third_of_edge = (mesh.points[neighbour] - mesh.points[vertex]) / 3.0;
        let fall = -own.gradient.dot(third_of_edge);
        let near = own.z - asked[vertex] * fall.max(0.0) - margin(own.z, other.z);
        if near >= 0.0 {
            continue;
        }
        // The far ordinate at its lowest, whatever becomes of its own γ.
        let far_fall = other.gradient.dot(third_of_edge);
        let far = other.z - asked[neighbour] * far_fall.max(0.0) - margin(other.z, own.z);
        if other.z > 0.0 && is_non_negative([own.z, near, far, other.z]) {
            continue;
        }
        let allowed_fall = own.z + piah_bound(&[own.z, other.z]) * USED_SHARE_OF_BOUND - margin(own.z, other.z);
        gamma = gamma.min(allowed_fall / fall);
    }
    gamma
}

/// How far the ordinate beside `own` keeps above its bound. Without it a curve could touch zero, or leave a zero with
/// no curvature, and then no weight or lift would mend the triangle beside it.
fn margin(own: f64, other: f64) -> f64 {
    MARGIN_OF_DROP * (own - other).max(0.0) + MARGIN_OF_HEIGHT * own.min(other)
}

/// Whether a cubic curve with positive ends and a negative inner ordinate is non-negative, by its discriminant.
fn is_non_negative(ordinates: [f64; 4]) -> bool {
    // Scaled so that the fourth powers neither overflow nor vanish.
    let higher_end = ordinates[0].max(ordinates[3]);
    let [a, b, c, d] = ordinates.map(|ordinate| ordinate / higher_end);
    4.0 * (a * c * c * c + d * b * b * b) + a * a * d * d - 3.0 * b * b * c * c - 6.0 * a * b * c * d >= 0.0
}
