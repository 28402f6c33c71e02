//! Makes heights convex along the straight sides of the domain.
//!
//! On a turned grid, rounding pushes some sites of a side just outside its line. An exact hull takes each of those for
//! a corner and leaves it as high as it is, which no surface of finite slope can follow.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// Lowers the heights along each straight side to their lower hull on that line.
pub(super) fn lower_along_sides(mesh: &Mesh, heights: &mut PerVertex<f64>) {
    for side in straight_sides(mesh) {
        let start = mesh.points[side[0]];
        let profile: Vec<DVec2> =
            side.iter().map(|&vertex| DVec2::new(mesh.points[vertex].distance(start), heights[vertex])).collect();
        for &[from, to] in lower_chain(&profile).array_windows() {
            let span = profile[to] - profile[from];
            for between in from + 1..to {
                let share = (profile[between].x - profile[from].x) / span.x;
                heights[side[between]] = profile[from].y + share * span.y;
            }
        }
    }
}

/// The vertices of the border in order, from each corner to the next.
fn straight_sides(mesh: &Mesh) -> Vec<Vec<VertexId>> {
    let mut following: BTreeMap<VertexId, VertexId> = BTreeMap::new();
    for (triangle, edge) in mesh.edges() {
        if mesh.beyond(triangle, edge).is_none() {
            let corners = mesh.corners(triangle);
            following.insert(corners[next(edge)], corners[previous(edge)]);
        }
    }
    let mut is_corner = PerVertex::filled(false, mesh.points.len());
    for (&before, &vertex) in &following {
        let Some(&after) = following.get(&vertex) else { continue };
        let along = (mesh.points[after] - mesh.points[before]).normalize();
        is_corner[vertex] = along.perp_dot(mesh.points[vertex] - mesh.points[before]).abs() > mesh.frame.tolerance;
    }

    let mut sides = Vec::new();
    for start in mesh.vertex_ids().filter(|&vertex| is_corner[vertex]) {
        let mut side = vec![start];
        // Each edge is removed as it is followed, so the walk ends.
        while let Some(vertex) = following.remove(&side[side.len() - 1]) {
            side.push(vertex);
            if is_corner[vertex] {
                break;
            }
        }
        sides.push(side);
    }
    sides
}

/// The indices of the points on the lower hull of a profile whose x increases.
fn lower_chain(profile: &[DVec2]) -> Vec<usize> {
    let mut chain: Vec<usize> = Vec::new();
    for (index, &point) in profile.iter().enumerate() {
        while let [.., before, last] = chain[..]
            && (profile[last] - profile[before]).perp_dot(point - profile[before]) < 0.0
        {
            chain.pop();
        }
        chain.push(index);
    }
    chain
}
