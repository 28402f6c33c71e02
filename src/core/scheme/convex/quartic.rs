//! A convex quartic by cone programme. It often does not exist.
//!
//! Every ordinate but the data is free. A symmetric matrix is positive semidefinite when (xx + yy, xx − yy, 2xy) lies in
//! the second-order cone, and that is asked of the six Bézier coefficients of each triangle's Hessian.

use clarabel::solver::SupportedConeT;

use super::choose::proven;
use super::data::ConvexData;
use super::support::Support;
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::bezier::indices;
use crate::core::mesh::{PerTriangle, PerVertex, TriangleId};
use crate::core::scheme::quartic::programme::{Gradients, Programme};
use crate::core::scheme::quartic::{Quartic, System};
use crate::core::surface::Surface;

/// The three entries of the cone, as weights of the six ordinates that a second derivative takes, in a quadratic's order.
const CONE: [[f64; 6]; 3] =
    [[2.0, -2.0, 1.0, -2.0, 0.0, 1.0], [0.0, -2.0, 1.0, 2.0, 0.0, -1.0], [2.0, -2.0, 0.0, -2.0, 2.0, 0.0]];
/// Curvature to spare, as a share of the mean bend, which absorbs the solver's error.
const SPARE_CURVATURE: f64 = 2e-6;
/// The least unit of height for the solver, as a share of the largest height, so that flat data do not divide by zero.
const LEAST_UNIT: f64 = 1e-12;
/// The cones of flat triangles are scaled up and those of bent ones down, but only this far, for the solver's sake.
const LEAST_CONE_SCALE: f64 = 0.1;
const GREATEST_CONE_SCALE: f64 = 30.0;

/// A proven convex quartic through the data, if one is found.
pub(super) fn convex(data: &ConvexData<'_>, support: &Support, progress: &Progress) -> Result<Option<Surface>> {
    let system = System::new(data.mesh.clone())?;
    let mut quartic = system.interpolant(&data.tangents);
    // Planes and quadratics need no solver.
    if let Some(surface) = proven(quartic.pieces(), data, progress)? {
        return Ok(Some(surface));
    }
    // Flat stretches leave the solver no room: they allow no spare curvature, and only one gradient.
    let has_flats = !support.flats.is_empty();
    if has_flats {
        quartic = system.interpolant(&tangents_suited_to_flats(data, support));
    }
    let spare_curvature = if has_flats { 0.0 } else { SPARE_CURVATURE };
    progress.stage("Solving for a convex quartic", 0.6)?;
    if !make_convex(&mut quartic, spare_curvature, data.scale, progress)? {
        return Ok(None);
    }
    quartic.polish();
    proven(quartic.pieces(), data, progress)
}

fn tangents_suited_to_flats(data: &ConvexData<'_>, support: &Support) -> PerVertex<Tangent> {
    let mut tangents = data.tangents.clone();
    for vertex in data.mesh.vertex_ids() {
        if support.flat_of[vertex].is_some() {
            tangents[vertex].gradient = support.gradients[vertex];
        }
    }
    tangents
}

/// Changes the quartic as little as the cones allow. Returns false if the solver has no answer.
fn make_convex(quartic: &mut Quartic<'_>, spare_curvature: f64, scale: f64, progress: &Progress) -> Result<bool> {
    let system = quartic.system;
    let bends: PerTriangle<f64> = system.mesh.triangle_ids().map(|triangle| bend(quartic, triangle)).collect();
    let mean_bend = bends.iter().sum::<f64>() / bends.len() as f64;
    let unit = mean_bend.max(LEAST_UNIT * scale);
    let margins = [spare_curvature * unit, 0.0, 0.0];

    let mut programme = Programme::new(quartic, unit, Gradients::Free);
    for triangle in system.mesh.triangle_ids() {
        let cone_scale = (unit / bends[triangle]).sqrt().clamp(LEAST_CONE_SCALE, GREATEST_CONE_SCALE);
        // One cone for each Bézier coefficient of the Hessian, which is a quadratic.
        for [i, j, k] in indices(2) {
            for (weights, margin) in CONE.into_iter().zip(margins) {
                let weighted = indices(2).map(|[di, dj, dk]| [i + di, j + dj, k + dk]).zip(weights);
                let value: f64 =
                    weighted.clone().map(|(at, weight)| weight * programme.quartic.ordinate(triangle, at)).sum();
                programme.add_row(value - margin, system.terms(triangle, weighted), cone_scale);
            }
            programme.close_cone(SupportedConeT::SecondOrderConeT(CONE.len()));
        }
    }
    programme.solve(progress)
}

/// The mean size of the second differences of a triangle's ordinates.
fn bend(quartic: &Quartic<'_>, triangle: TriangleId) -> f64 {
    // The Hessian has six coefficients, each 4·3 times a second difference.
    const DIVISOR: f64 = 6.0 * 4.0 * 3.0;
    let hessian = quartic.net(triangle).hessian();
    hessian.ordinates.iter().map(|entries| entries.length() / DIVISOR).sum()
}
