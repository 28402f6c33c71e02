//! The first step towards positivity: lower each site's γ until the curves along its edges are strictly positive.

use crate::core::data::dataset::Dataset;
use crate::core::mesh::{PerVertex, VertexId};

/// Piah's bound m: a cubic with these corner heights is non-negative if its other ordinates are at least −m.
/// It solves Σ (X/m + 1)^-½ = 1, for the two ends of a curve or the three corners of a triangle.
pub(crate) fn piah_bound(corners: &[f64]) -> f64 {
    let least = corners.iter().copied().fold(f64::INFINITY, f64::min);
    if least <= 0.0 {
        return 0.0;
    }
    // In s = √m the sum is increasing and concave, so Newton's method climbs to the root and never passes it.
    let mut s = (least / 8.0).sqrt();
    for _ in 0..60 {
        let (sum, slope) = corners.iter().fold((0.0, 0.0), |(sum, slope), x| {
            let root = (x + s * s).sqrt();
            (sum + s / root, slope + x / (root * root * root))
        });
        let step = (1.0 - sum) / slope;
        s += step;
        if step <= 1e-7 * s {
            break;
        }
    }
    s * s
}

/// The largest γ up to the one asked for that the rule allows at `vertex`.
pub(crate) fn safe_gamma(dataset: &Dataset, vertex: VertexId, asked: &PerVertex<f64>) -> f64 {
    let (mesh, own) = (&dataset.mesh, dataset.tangents[vertex]);
    if own.z == 0.0 {
        return 0.0;
    }
    mesh.neighbours(vertex).fold(asked[vertex], |gamma, neighbour| {
        let (third, other) = ((mesh.points[neighbour] - mesh.points[vertex]) / 3.0, dataset.tangents[neighbour]);
        let fall = -own.gradient.dot(third);
        let near = own.z - asked[vertex] * fall.max(0.0) - margin(own.z, other.z);
        if near >= 0.0 {
            return gamma;
        }
        // The far ordinate at its lowest, whatever becomes of its own γ.
        let far = other.z - asked[neighbour] * other.gradient.dot(third).max(0.0) - margin(other.z, own.z);
        if other.z > 0.0 && is_non_negative([own.z, near, far, other.z]) {
            return gamma;
        }
        gamma.min((own.z + piah_bound(&[own.z, other.z]) * 0.98 - margin(own.z, other.z)) / fall)
    })
}

/// How far the ordinate beside `own` keeps above its bound. Without it a curve could touch zero, or leave a zero with
/// no curvature, and then no weight or lift would mend the triangle beside it.
fn margin(own: f64, other: f64) -> f64 {
    0.05 * (own - other).max(0.0) + 0.01 * own.min(other)
}

/// For a cubic curve with positive ends and a negative inner ordinate, by its discriminant.
fn is_non_negative([a, b, c, d]: [f64; 4]) -> bool {
    let [a, b, c, d] = [a, b, c, d].map(|ordinate| ordinate / a.max(d));
    4.0 * (a * c * c * c + d * b * b * b) + a * a * d * d - 3.0 * b * b * c * c - 6.0 * a * b * c * d >= 0.0
}
