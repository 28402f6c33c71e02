//! The published rule: every ordinate at least the lowest corner of its triangle. It does not make a patch convex.

use super::programme::Programme;
use super::{Quartic, free_ordinates};
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{next, previous};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::VertexId;

/// The largest γ up to `gamma` at which the ordinates beside the vertex meet the rule (the paper's Remark 1).
pub(in crate::core::scheme) fn safe_gamma(dataset: &Dataset, vertex: VertexId, gamma: f64) -> f64 {
    let (mesh, own) = (&dataset.mesh, dataset.tangents[vertex]);
    let limits = mesh.star(vertex).flat_map(|(triangle, corner)| {
        let corners = mesh.corners(triangle);
        let room = corners.iter().map(|&other| own.z - dataset.tangents[other].z).fold(0.0, f64::max);
        [next(corner), previous(corner)].map(|towards| {
            let edge = mesh.points[corners[towards]] - mesh.points[vertex];
            // An edge that is level but for rounding sets no limit.
            let fall = -own.gradient.dot(edge) / 4.0;
            if fall > 1e-12 * own.gradient.length() * edge.length() { room / fall } else { f64::INFINITY }
        })
    });
    limits.fold(gamma, f64::min)
}

/// Raises the free ordinates to the rule, as far as C¹ allows.
pub(in crate::core::scheme) fn bounded(quartic: &mut Quartic<'_>, progress: &Progress) -> Result<()> {
    // High enough that an ordinate falls short only where the joins force it to.
    const PRICE: f64 = 1e3;
    let system = quartic.system;
    let (count, limit) = (system.mesh.points.len(), limits::CONE_PROGRAMME_SITES);
    ensure!(count <= limit, TooLarge, "{count} sites are over the limit of {limit} for the corner bound");
    let mut clearances = Vec::new();
    for triangle in system.mesh.triangle_ids() {
        let net = quartic.net(triangle);
        let lowest = net.corner(0).min(net.corner(1)).min(net.corner(2));
        clearances.extend(free_ordinates().map(|at| (triangle, at, net.get(at) - lowest)));
    }
    let shortfall = clearances.iter().map(|&(.., clearance)| -clearance).fold(0.0, f64::max);
    let spread = clearances.iter().map(|&(.., clearance)| clearance.abs()).fold(0.0, f64::max);
    if shortfall > 1e-9 * spread {
        let mut programme = Programme::new(quartic, shortfall, false);
        for (triangle, at, clearance) in clearances {
            programme.prefer_non_negative(clearance, system.terms(triangle, [(at, 1.0)]), PRICE);
        }
        programme.solve(progress)?;
    }
    Ok(())
}
