//! Finds data that lie on a plane, so that it is reproduced to its last digits however few the sites are.
//!
//! A fit with curvature magnifies rounding thousands of times, and the limiter bends a steep plane towards the hull.
//! Either would make a plane fail to be convex.

use glam::{DMat2, DVec2};

use super::stencil::{Stencil, WIDEST_STENCIL};
use crate::core::base::geometry::Tangent;
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// One ring may all but lie on a line.
const USUAL_RINGS: usize = 2;
/// Any three sites lie on a plane, so it takes a fourth to show one.
const FEWEST_SITES: usize = 4;
/// A slope that is off by more than this share of itself is off by more than rounding, however magnified.
const MOST_MAGNIFIED: f64 = 1e-6;
/// Data are a plane if they miss one by no more than this share of their heights, which is a few roundings.
const MOST_RESIDUAL: f64 = 8.0 * f64::EPSILON;

/// The gradient of the plane on which the sites around `vertex` lie, if there is one near the `estimate`.
/// The stencil is centred on `vertex`.
pub(super) fn exact_gradient(
    mesh: &Mesh,
    heights: &PerVertex<f64>,
    vertex: VertexId,
    estimate: DVec2,
    stencil: &mut Stencil,
) -> Option<DVec2> {
    let is_site = |other: &&VertexId| other.index() < heights.len();
    let offset_to = |other: VertexId| mesh.points[other] - mesh.points[vertex];
    let miss = |other: VertexId, gradient: DVec2| heights[other] - heights[vertex] - gradient.dot(offset_to(other));
    let is_near = |&other: &VertexId| {
        miss(other, estimate).abs()
            <= MOST_MAGNIFIED * estimate.abs().element_sum() * offset_to(other).abs().element_sum()
    };
    // Nearly all data leave here, at their first neighbour.
    if !stencil.within(mesh, USUAL_RINGS).iter().filter(is_site).all(is_near) {
        return None;
    }
    let mut sites: Vec<VertexId> = stencil.within(mesh, USUAL_RINGS).iter().filter(is_site).copied().collect();
    if sites.len() < FEWEST_SITES {
        sites = stencil.within(mesh, WIDEST_STENCIL).iter().filter(is_site).copied().collect();
    }

    // One step of least squares on what the estimate misses.
    let mut spread = DMat2::ZERO;
    let mut pull = DVec2::ZERO;
    let mut largest: f64 = 0.0;
    for &other in &sites {
        let offset: DVec2 = offset_to(other);
        spread += DMat2::from_cols(offset * offset.x, offset * offset.y);
        pull += offset * miss(other, estimate);
        largest = largest.max(heights[other].abs()).max(estimate.abs().dot(offset.abs()));
    }
    let gradient: DVec2 = estimate + spread.inverse() * pull;
    let is_plane: bool = sites.iter().all(|&other| miss(other, gradient).abs() <= MOST_RESIDUAL * largest);
    if is_plane && sites.len() >= FEWEST_SITES { Some(gradient) } else { None }
}

/// Whether the sites `around`, which include the `anchor` and at least one more, all have its tangent plane.
pub(super) fn share_a_plane(mesh: &Mesh, sites: &[Tangent], anchor: VertexId, around: &[VertexId]) -> bool {
    let plane: Tangent = sites[anchor.index()];
    let has_plane = |&other: &VertexId| {
        let site: Tangent = sites[other.index()];
        let offset: DVec2 = mesh.points[other] - mesh.points[anchor];
        let size: f64 = plane.z.abs() + site.z.abs() + plane.gradient.abs().dot(offset.abs());
        let turn: f64 = (site.gradient - plane.gradient).abs().dot(offset.abs());
        (site.z - plane.at(offset)).abs().max(turn) <= MOST_RESIDUAL * size
    };
    around.len() > 1 && around.iter().all(has_plane)
}
