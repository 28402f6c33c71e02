//! Keeps a spline between bounds.
//!
//! Every ordinate is a convex combination of tangent-plane heights over PS-points. So it is enough to lower each γ
//! until those heights are in range, which always succeeds for data in range.

use super::{incentre_split, ps_points};
use crate::core::data::dataset::Dataset;
use crate::core::mesh::VertexId;

/// The largest γ up to `gamma` that keeps the heights over the vertex's PS-points in range.
pub(crate) fn safe_gamma(dataset: &Dataset, vertex: VertexId, [min, max]: [f64; 2], gamma: f64) -> f64 {
    // Keeps the rounding of the ordinates on the right side of the bound.
    const MARGIN: f64 = 1.0 - 1e-12;
    let (mesh, tangent) = (&dataset.mesh, dataset.tangents[vertex]);
    if tangent.gradient == glam::DVec2::ZERO {
        return gamma;
    }
    let limit = |gamma: f64, offset: glam::DVec2| {
        let rise = tangent.gradient.dot(offset);
        let room = MARGIN * if rise < 0.0 { tangent.z - min } else { max - tangent.z };
        if gamma * rise.abs() > room { room / rise.abs() } else { gamma }
    };
    // The PS-points lie within the midpoints of the edges, which are much cheaper to find.
    let midpoints = mesh.neighbours(vertex).map(|other| (mesh.points[other] - mesh.points[vertex]) / 2.0);
    let certainly_safe = midpoints.fold(gamma, limit);
    if certainly_safe == gamma || (certainly_safe == 0.0 && !mesh.is_on_border(vertex)) {
        return certainly_safe;
    }
    ps_points(mesh, vertex, |triangle| incentre_split(mesh, triangle)).into_iter().fold(gamma, limit)
}
