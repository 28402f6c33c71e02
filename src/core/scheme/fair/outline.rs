//! The border of a domain, as rings with no more corners than its shape needs.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::core::base::geometry::{nearest_on_segment, next, previous};
use crate::core::mesh::{Mesh, VertexId};

/// The rings of a mesh's border, each with the domain on its left and its first vertex again at its end.
pub(super) fn rings(mesh: &Mesh) -> Vec<Vec<VertexId>> {
    // Two rings can touch at a vertex, which then has two followers.
    let mut followers: BTreeMap<VertexId, Vec<VertexId>> = BTreeMap::new();
    for (triangle, edge) in mesh.border_edges() {
        let corners = mesh.corners(triangle);
        followers.entry(corners[next(edge)]).or_default().push(corners[previous(edge)]);
    }
    let starts: Vec<VertexId> = followers.keys().copied().collect();
    let mut rings = Vec::new();
    for start in starts {
        let mut ring = vec![start];
        while let Some(follower) = followers.get_mut(&ring[ring.len() - 1]).and_then(Vec::pop) {
            ring.push(follower);
        }
        if ring.len() > 1 {
            rings.push(ring);
        }
    }
    rings
}

/// The same ring without the corners that lie within `tolerance` of a straight side (Douglas and Peucker).
pub(super) fn simplified(mesh: &Mesh, ring: &[VertexId], tolerance: f64) -> Vec<VertexId> {
    // The vertex furthest from any other is a true corner, and so a safe place to start.
    let distance = |place: &usize| mesh.points[ring[*place]].distance_squared(mesh.points[ring[0]]);
    let corner = (0..ring.len() - 1).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let ring: Vec<VertexId> = [&ring[corner..], &ring[1..=corner]].concat();
    let points: Vec<DVec2> = ring.iter().map(|&vertex| mesh.points[vertex]).collect();

    let mut kept = vec![ring[0]];
    let mut waiting = vec![[0, ring.len() - 1]];
    while let Some([from, to]) = waiting.pop() {
        match furthest_between(&points, from, to) {
            Some((middle, distance)) if distance > tolerance => waiting.extend([[middle, to], [from, middle]]),
            _ => kept.push(ring[to]),
        }
    }
    // A ring that is itself thinner than the tolerance would be left with no area.
    if kept.len() > 3 { kept } else { ring }
}

/// The point between two others that is furthest from the side that joins them, and its distance.
fn furthest_between(points: &[DVec2], from: usize, to: usize) -> Option<(usize, f64)> {
    let (start, end) = (points[from], points[to]);
    let distance = |point: DVec2| {
        let share = if start == end { 0.0 } else { nearest_on_segment(start, end, point) };
        start.lerp(end, share).distance(point)
    };
    (from + 1..to).map(|place| (place, distance(points[place]))).max_by(|a, b| a.1.total_cmp(&b.1))
}
