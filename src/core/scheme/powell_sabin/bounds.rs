//! Keeps a spline between bounds.
//!
//! Every ordinate is a convex combination of tangent-plane heights over PS-points. So it is enough to lower each γ
//! until those heights are in range, which always succeeds for data in range.

use glam::DVec2;

use super::split::{incentre_split, ps_points};
use crate::core::base::geometry::Tangent;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::VertexId;

/// The share of the room up to a bound that is used. The rest keeps rounded ordinates on the right side of the bound.
const USED_SHARE_OF_ROOM: f64 = 1.0 - 1e-12;

/// The largest γ up to `asked` that keeps the heights over the vertex's PS-points in range.
pub(crate) fn safe_gamma(dataset: &Dataset, vertex: VertexId, range: [f64; 2], asked: f64) -> f64 {
    let mesh = &dataset.mesh;
    let tangent = dataset.tangents[vertex];
    if tangent.gradient == DVec2::ZERO {
        return asked;
    }

    // The PS-points lie within the midpoints of the edges, which are much cheaper to find.
    let midpoints = mesh.neighbours(vertex).map(|other| (mesh.points[other] - mesh.points[vertex]) / 2.0);
    let certainly_safe = lowered_into_range(asked, tangent, midpoints, range);
    // An inner vertex that lies on a bound has PS-points on every side, so they would give γ = 0 as well.
    let must_be_level = certainly_safe == 0.0 && !mesh.is_on_border(vertex);
    if certainly_safe == asked || must_be_level {
        return certainly_safe;
    }

    let points = ps_points(mesh, vertex, |triangle| incentre_split(mesh, triangle));
    lowered_into_range(asked, tangent, points, range)
}

/// Lowers `gamma` until the damped tangent plane is in range at each of these offsets from its vertex.
fn lowered_into_range(
    mut gamma: f64,
    tangent: Tangent,
    offsets: impl IntoIterator<Item = DVec2>,
    [min, max]: [f64; 2],
) -> f64 {
    for offset in offsets {
        let rise = tangent.gradient.dot(offset);
        let to_bound = if rise < 0.0 { tangent.z - min } else { max - tangent.z };
        let room = USED_SHARE_OF_ROOM * to_bound;
        if gamma * rise.abs() > room {
            gamma = room / rise.abs();
        }
    }
    gamma
}
