//! The published rule: every ordinate at least the lowest corner of its triangle. It does not make a patch convex.
//!
//! Where the rule and the C¹ conditions conflict, the surface stays C¹ and the ordinate falls short.

use super::ordinates::{DEGREE, free_ordinates};
use super::programme::{Gradients, Programme};
use super::system::Quartic;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{next, previous};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::VertexId;

/// A fall under this share of |gradient|·|edge| is rounding: the edge is level, and sets no limit on γ.
const LEVEL_EDGE: f64 = 1e-12;
/// A shortfall under this share of the largest clearance is not worth a solve.
const NEGLIGIBLE_SHORTFALL: f64 = 1e-9;
/// High enough that an ordinate falls short only where the joins force it to.
const SHORTFALL_PRICE: f64 = 1e3;

/// The largest γ up to `gamma` at which the ordinates beside the vertex meet the rule (the paper's Remark 1).
pub(crate) fn safe_gamma(dataset: &Dataset, vertex: VertexId, gamma: f64) -> f64 {
    let mesh = &dataset.mesh;
    let tangent = dataset.tangents[vertex];
    let mut safe = gamma;
    for (triangle, corner) in mesh.star(vertex) {
        let corners = mesh.corners(triangle);
        let above_lowest = corners.iter().map(|&other| tangent.z - dataset.tangents[other].z).fold(0.0, f64::max);
        for towards in [next(corner), previous(corner)] {
            let edge = mesh.points[corners[towards]] - mesh.points[vertex];
            let fall = -tangent.gradient.dot(edge) / DEGREE as f64;
            if fall > LEVEL_EDGE * tangent.gradient.length() * edge.length() {
                safe = safe.min(above_lowest / fall);
            }
        }
    }
    safe
}

/// Raises the free ordinates to the rule, as far as C¹ allows.
pub(crate) fn bounded(quartic: &mut Quartic<'_>, progress: &Progress) -> Result<()> {
    let system = quartic.system;
    let count = system.mesh.points.len();
    let limit = limits::CONE_PROGRAMME_SITES;
    ensure!(count <= limit, TooLarge, "{count} sites are over the limit of {limit} for the corner bound");

    // An ordinate's clearance is its height above the lowest corner of its triangle.
    let mut clearances = Vec::new();
    let mut worst_shortfall: f64 = 0.0;
    let mut largest_clearance: f64 = 0.0;
    for triangle in system.mesh.triangle_ids() {
        let net = quartic.net(triangle);
        let lowest = net.corner(0).min(net.corner(1)).min(net.corner(2));
        for at in free_ordinates() {
            let clearance = net.get(at) - lowest;
            worst_shortfall = worst_shortfall.max(-clearance);
            largest_clearance = largest_clearance.max(clearance.abs());
            clearances.push((triangle, at, clearance));
        }
    }
    if worst_shortfall <= NEGLIGIBLE_SHORTFALL * largest_clearance {
        return Ok(());
    }

    let mut programme = Programme::new(quartic, worst_shortfall, Gradients::Fixed);
    for (triangle, at, clearance) in clearances {
        programme.prefer_non_negative(clearance, system.terms(triangle, [(at, 1.0)]), SHORTFALL_PRICE);
    }
    programme.solve(progress)?;
    Ok(())
}
