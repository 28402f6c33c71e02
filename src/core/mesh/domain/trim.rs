//! Trims the long and thin triangles with which a convex hull bridges the bays of the data.

use crate::core::base::geometry::{Triangle, next, previous};
use crate::core::mesh::triangulate::peel;
use crate::core::mesh::{Mesh, PerVertex};

/// Never takes a vertex's last triangle, so every site keeps its value. `min_angle` is in degrees.
pub(super) fn trimmed(mesh: Mesh, max_edge: Option<f64>, min_angle: Option<f64>) -> Mesh {
    let least_sine = min_angle.unwrap_or(0.0).to_radians().sin();
    let mut triangles_left: PerVertex<usize> = mesh.vertex_ids().map(|vertex| mesh.star(vertex).len()).collect();
    peel(mesh, |mesh, triangle, edge| {
        let is_thin = is_thin_bridge(mesh.measured(triangle), edge, least_sine);
        let is_long = max_edge.is_some_and(|most| mesh.triangle(triangle).edge(edge).length() > most);
        if !is_thin && !is_long {
            return false;
        }
        let corners = mesh.corners(triangle);
        if corners.iter().any(|&vertex| triangles_left[vertex] <= 1) {
            return false;
        }
        for vertex in corners {
            triangles_left[vertex] -= 1;
        }
        true
    })
}

/// Whether the triangle's least angle is too small, and lies at an end of its border edge.
fn is_thin_bridge(shape: Triangle, border_edge: usize, least_sine: f64) -> bool {
    let base = shape.edge(border_edge).length();
    let after = shape.edge(next(border_edge)).length();
    let before = shape.edge(previous(border_edge)).length();
    // A thin triangle that stands on its short side bridges nothing.
    let stands_on_long_side = base > after.min(before);
    // Twice the area is the product of the two longest sides and the sine of the angle between them.
    stands_on_long_side && shape.double_area() < least_sine * base * after.max(before)
}
