//! Where the border must be straight in height between its pinned vertices, and not only at them.

use std::collections::HashMap;

use glam::DVec2;

use super::heights::Height;
use super::layout::Layout;
use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{TriangleId, VertexId};

/// The sine of 30°. At a blunter corner, the slopes of its two sides would dictate a wild slope across them.
const LEAST_TURN: f64 = 0.5;

/// An end of a border edge, at which the surface must have the slope of the edge itself.
pub(super) struct StraightEnd {
    pub triangle: TriangleId,
    pub corner: usize,
    /// The corner at the edge's other end.
    pub towards: usize,
}

pub(super) fn straight_ends(layout: &Layout) -> Vec<StraightEnd> {
    let mesh = &layout.mesh;
    let heights: HashMap<VertexId, Height> = layout.pins.iter().copied().collect();
    let is_within_side = |vertex: VertexId| {
        let Some(&Height::OnTrack { track, along }) = heights.get(&vertex) else { return false };
        along.fract() != 0.0 && layout.tracks[track].is_straight(along as usize)
    };
    let border = mesh.border_edges();
    let mut directions: HashMap<VertexId, Vec<DVec2>> = HashMap::new();
    for &(triangle, edge) in &border {
        for corner in [next(edge), previous(edge)] {
            let direction = mesh.measured(triangle).edge(edge).normalize();
            directions.entry(mesh.corners(triangle)[corner]).or_default().push(direction);
        }
    }
    let is_sharp = |vertex: VertexId| match directions[&vertex][..] {
        [first, second] => first.perp_dot(second).abs() > LEAST_TURN,
        _ => false,
    };

    let mut ends = Vec::new();
    for (triangle, edge) in border {
        for [corner, towards] in [[next(edge), previous(edge)], [previous(edge), next(edge)]] {
            let [own, other] = [corner, towards].map(|corner| mesh.corners(triangle)[corner]);
            let are_pinned = heights.contains_key(&own) && heights.contains_key(&other);
            if are_pinned && (is_within_side(own) || (is_within_side(other) && is_sharp(own))) {
                ends.push(StraightEnd { triangle, corner, towards });
            }
        }
    }
    ends
}
