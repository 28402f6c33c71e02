//! Where the border or a crease must be straight in height between its pinned vertices, and not only at them.

use std::collections::HashMap;

use glam::DVec2;

use super::heights::Height;
use super::layout::Layout;
use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{TriangleId, VertexId};

/// The sine of 30°. At a blunter corner, the slopes of its two sides would dictate a wild slope across them.
const LEAST_TURN: f64 = 0.5;
/// An edge whose direction differs from a crease's by less than this runs along it, but for rounding.
const PARALLEL: f64 = 1e-6;

/// An end of an edge, at which the surface must have the slope of the edge itself.
pub(super) struct StraightEnd {
    pub triangle: TriangleId,
    pub corner: usize,
    /// The corner at the edge's other end.
    pub towards: usize,
}

/// Whether two sides that meet, along these vectors, may both dictate their slopes there.
pub(super) fn is_sharp_turn(first: DVec2, second: DVec2) -> bool {
    first.normalize().perp_dot(second.normalize()).abs() > LEAST_TURN
}

pub(super) fn straight_ends(layout: &Layout) -> Vec<StraightEnd> {
    let mesh = &layout.mesh;
    let heights: HashMap<VertexId, Height> = layout.pins.iter().copied().collect();
    // The direction of the straight span that a vertex lies within.
    let span_at = |vertex: VertexId| {
        let &Height::OnTrack { track, along } = heights.get(&vertex)? else { return None };
        if along.fract() == 0.0 { None } else { layout.tracks[track].straight_direction(along as usize) }
    };
    let mut directions: HashMap<VertexId, Vec<DVec2>> = HashMap::new();
    for (triangle, edge) in mesh.border_edges() {
        for corner in [next(edge), previous(edge)] {
            let direction = mesh.measured(triangle).edge(edge);
            directions.entry(mesh.corners(triangle)[corner]).or_default().push(direction);
        }
    }
    let is_sharp = |vertex: VertexId| match directions.get(&vertex).map(Vec::as_slice) {
        Some(&[first, second]) => is_sharp_turn(first, second),
        _ => false,
    };

    let mut ends = Vec::new();
    for (triangle, edge) in mesh.edges() {
        let is_border = mesh.is_border_edge(triangle, edge);
        // A mirror image differs in its signs only.
        let direction = mesh.triangle(triangle).edge(edge).normalize().abs();
        let runs_along =
            |vertex: VertexId| span_at(vertex).is_some_and(|span| span.abs().distance(direction) < PARALLEL);
        for [corner, towards] in [[next(edge), previous(edge)], [previous(edge), next(edge)]] {
            let [own, other] = [corner, towards].map(|corner| mesh.corners(triangle)[corner]);
            let are_pinned = heights.contains_key(&own) && heights.contains_key(&other);
            if are_pinned && (runs_along(own) || (is_border && runs_along(other) && is_sharp(own))) {
                ends.push(StraightEnd { triangle, corner, towards });
            }
        }
    }
    ends
}
