//! A convex quartic by cone programme. It often does not exist.
//!
//! Every ordinate but the data is free. A symmetric matrix is positive semidefinite when (xx + yy, xx − yy, 2xy) lies in
//! the second-order cone, and that is asked of the six Bézier coefficients of each triangle's Hessian.

use clarabel::solver::SupportedConeT;

use super::data::ConvexData;
use super::proven;
use super::support::Support;
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::bezier::indices;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::scheme::quartic::programme::Programme;
use crate::core::scheme::quartic::{Quartic, System};
use crate::core::surface::Surface;

/// The three entries of the cone, as weights of the six ordinates that a second derivative takes, in a quadratic's order.
const CONE: [[f64; 6]; 3] =
    [[2.0, -2.0, 1.0, -2.0, 0.0, 1.0], [0.0, -2.0, 1.0, 2.0, 0.0, -1.0], [2.0, -2.0, 0.0, -2.0, 2.0, 0.0]];

pub(super) fn convex(data: &ConvexData<'_>, support: &Support, progress: &Progress) -> Result<Option<Surface>> {
    let system = System::new(data.mesh.clone())?;
    let mut quartic = system.interpolant(&data.tangents);
    // Planes and quadratics need no solver.
    if let Some(surface) = proven(quartic.pieces(), data.scale, progress)? {
        return Ok(Some(surface));
    }
    // Flat stretches leave the solver no room, so start from gradients that already suit them.
    if !support.flats.is_empty() {
        let suited = |(vertex, &own): (VertexId, &Tangent)| {
            support.flat_of[vertex].map_or(own, |_| Tangent { gradient: support.gradients[vertex], ..own })
        };
        quartic = system.interpolant(&data.mesh.vertex_ids().zip(&data.tangents).map(suited).collect());
    }
    progress.stage("Solving for a convex quartic", 0.6)?;
    // A little curvature to spare absorbs the solver's error, where the data allow any.
    let margin = if support.flats.is_empty() { 2e-6 } else { 0.0 };
    if solve(&mut quartic, margin, data.scale, progress)? {
        proven(quartic.pieces(), data.scale, progress)
    } else {
        Ok(None)
    }
}

fn solve(quartic: &mut Quartic<'_>, margin: f64, scale: f64, progress: &Progress) -> Result<bool> {
    let system = quartic.system;
    let bend = |triangle: TriangleId| {
        quartic.net(triangle).hessian().ordinates.iter().map(|entries| entries.length() / 72.0).sum::<f64>()
    };
    let bends: Vec<f64> = system.mesh.triangle_ids().map(bend).collect();
    let unit = (bends.iter().sum::<f64>() / bends.len() as f64).max(1e-12 * scale);
    let mut programme = Programme::new(quartic, unit, true);
    for (triangle, bend) in system.mesh.triangle_ids().zip(bends) {
        for [i, j, k] in indices(2) {
            for (weights, margin) in CONE.into_iter().zip([margin * unit, 0.0, 0.0]) {
                let sum = indices(2).map(|[di, dj, dk]| [i + di, j + dj, k + dk]).zip(weights);
                let value =
                    sum.clone().map(|(at, weight)| weight * programme.quartic.ordinate(triangle, at)).sum::<f64>();
                programme.row(value - margin, system.terms(triangle, sum), (unit / bend).sqrt().clamp(0.1, 30.0));
            }
            programme.close(SupportedConeT::SecondOrderConeT(3));
        }
    }
    programme.solve(progress)
}
