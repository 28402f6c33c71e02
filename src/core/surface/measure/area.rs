//! The area of a piece along its slopes, by adaptive quadrature.
//!
//! It integrates the length of the cross product of the piece's two tangents. That divides by nothing, so needles and
//! all but upright walls are as accurate as any other piece.

use glam::DVec3;

use super::overlay::Part;
use super::quadrature::{GAUSS, LOBATTO, Region};
use crate::core::base::geometry::{CORNERS, next};
use crate::core::bezier::{Form, Net};

/// A region is done when two rules agree to this share of the whole part's area. The better rule is far closer.
const AGREEMENT: f64 = 1e-8;
/// Normals whose cosine is less than this may have a sharp fold between them, which both rules could miss.
const LEAST_COSINE: f64 = 0.0;

pub(super) fn surface_area(Part { piece, corners }: Part<'_>) -> f64 {
    let [along_v, along_w] = piece.triangle.frame();
    // Its length is the area that the whole piece would have with this slope.
    let normal = |at: DVec3| {
        let rises = piece.form.tangent(at).gradient;
        along_v.extend(rises.x).cross(along_w.extend(rises.y)) / 2.0
    };
    let region = Region::new(corners);
    if let Form::Polynomial(Net { degree: ..=2, .. }) = piece.form {
        // The normal of a quadratic changes linearly.
        let [a, b, c] = CORNERS.map(normal);
        return integral(region, &|at| a * at.x + b * at.y + c * at.z, None);
    }
    integral(region, &normal, None)
}

/// The `tolerance` is `None` at first, and is then set by the first estimate.
fn integral(region: Region, normal: &impl Fn(DVec3) -> DVec3, tolerance: Option<f64>) -> f64 {
    let [better, rougher] = [GAUSS, LOBATTO].map(|rule| region.share() * region.mean(&rule, |at| normal(at).length()));
    let tolerance: f64 = tolerance.unwrap_or(AGREEMENT * better);
    let normals: [DVec3; 3] = region.corners.map(normal);
    let may_fold = (0..3).any(|corner| normals[corner].dot(normals[next(corner)]) < LEAST_COSINE);
    let doubt: f64 = if may_fold { better } else { (better - rougher).abs() };
    if doubt > tolerance && region.can_be_halved() {
        return region.halves().into_iter().map(|half| integral(half, normal, Some(tolerance))).sum();
    }
    better
}
