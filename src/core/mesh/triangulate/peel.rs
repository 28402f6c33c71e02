//! Removes triangles from the border of a mesh, working inwards.

use std::collections::{HashMap, VecDeque};

use glam::DVec2;

use crate::core::base::geometry::{Bounds, next, previous};
use crate::core::mesh::{Frame, Mesh, PerTriangle, TriangleId, VertexId};

/// Hairlines reach at most this share of the domain's size into it: millimetres on a kilometre. Across so little, a
/// spline's slope all but jumps, and subdivision runs out of digits.
pub(crate) const HAIRLINE_DEPTH: f64 = 2e-6;
/// And they are thinner than this share of their length, which spares the triangles of a tight cluster.
const HAIRLINE_ASPECT: f64 = 1e-3;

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

/// The same, with each axis excused only its own rounding. In unlike units, that of one can be a real width on the other.
pub(crate) fn without_flat_border_by_axis(mesh: Mesh) -> Mesh {
    let Bounds { min, max } = mesh.bounds();
    let [min, max] = [min, max].map(|corner| mesh.frame.to_user(corner));
    let flat_on = |axis: usize| {
        let alone = Frame::around(Bounds { min: DVec2::splat(min[axis]), max: DVec2::splat(max[axis]) });
        alone.flat_distance().min(mesh.frame.flat_distance())
    };
    let flat = DVec2::new(flat_on(0), flat_on(1));
    peel(mesh, |mesh, triangle, edge| {
        let shape = mesh.triangle(triangle);
        lies_flat_on_edge(mesh, triangle, edge) && shape.double_area() <= flat.dot(shape.edge(edge).perp().abs())
    })
}

/// Drops the hairlines that a few printed decimals leave along a straight border. The border's reach grows to cover them.
pub(crate) fn without_hairlines(mesh: Mesh) -> Mesh {
    // How far inside the old border each vertex lies that has been laid bare.
    let mut depths: HashMap<VertexId, f64> = HashMap::new();
    let deepest = HAIRLINE_DEPTH * mesh.bounds().size().min_element();
    let mut peeled = peel(mesh, |mesh, triangle, edge| {
        let corners = mesh.corners(triangle);
        let apex = corners[edge];
        // Peeling up to a vertex of the border would cut the domain in two, or drop a site.
        if mesh.is_on_border(apex) || depths.contains_key(&apex) || !is_thin_on_edge(mesh, triangle, edge) {
            return false;
        }
        let depth_of = |corner: usize| depths.get(&corners[corner]).copied().unwrap_or(0.0);
        let depth = depth_of(next(edge)).max(depth_of(previous(edge))) + mesh.triangle(triangle).thickness();
        if depth > deepest {
            return false;
        }
        depths.insert(apex, depth);
        true
    });
    let depth = depths.into_values().fold(0.0, f64::max);
    peeled.frame.reach += depth;
    peeled.frame.hairline_depth += depth;
    peeled
}

fn is_thin_on_edge(mesh: &Mesh, triangle: TriangleId, edge: usize) -> bool {
    let shape = mesh.measured(triangle);
    shape.widest_corner() == edge && shape.double_area() < HAIRLINE_ASPECT * shape.edge(edge).length_squared()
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
    mesh.without(&is_removed)
}
