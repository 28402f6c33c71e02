//! Removes triangles from the border of a mesh, working inwards.

use std::collections::VecDeque;

use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{Mesh, PerTriangle, TriangleId};

/// Drops the needles that rounding leaves along a straight border. They have no usable slope, and lie within the
/// tolerance of the triangles behind them.
pub(crate) fn without_flat_border(mesh: Mesh) -> Mesh {
    peel(mesh, lies_flat_on_edge)
}

fn lies_flat_on_edge(mesh: &Mesh, triangle: TriangleId, edge: usize) -> bool {
    let shape = mesh.triangle(triangle);
    let base = shape.edge(edge).length();
    base >= shape.longest_edge() && shape.double_area() <= mesh.frame.flat_distance() * base
}

/// Removes each triangle for which `unwanted` holds with one of its border edges. That lays its other edges bare.
pub(crate) fn peel(mesh: Mesh, mut unwanted: impl FnMut(&Mesh, TriangleId, usize) -> bool) -> Mesh {
    let mut is_removed = PerTriangle::filled(false, mesh.triangles.len());
    let mut border: VecDeque<(TriangleId, usize)> = mesh.border_edges().into();
    while let Some((triangle, edge)) = border.pop_front() {
        if is_removed[triangle] || !unwanted(&mesh, triangle, edge) {
            continue;
        }
        is_removed[triangle] = true;
        for side in [next(edge), previous(edge)] {
            if let Some(bared) = mesh.beyond(triangle, side) {
                border.push_back(bared);
            }
        }
    }
    if !is_removed.contains(&true) {
        return mesh;
    }
    let kept = mesh.triangle_ids().filter(|&triangle| !is_removed[triangle]);
    let triangles = kept.map(|triangle| mesh.corners(triangle)).collect();
    Mesh::new(mesh.frame, mesh.points, triangles)
}
