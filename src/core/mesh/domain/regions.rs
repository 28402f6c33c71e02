//! Floods the regions into which walls divide a mesh, and keeps or drops each one whole.

use std::collections::HashSet;

use glam::DVec2;

use super::segments::Rings;
use crate::core::base::geometry::{CENTROID, next, previous};
use crate::core::mesh::{Mesh, PerTriangle, TriangleId, VertexId};

/// The edges that a flood does not pass, each in both directions.
pub(super) type Walls = HashSet<[VertexId; 2]>;

struct Region {
    triangles: Vec<TriangleId>,
    /// Whether it reaches the border of the mesh where there is no wall.
    is_open: bool,
}

/// The triangles inside an odd number of the rings that `lines` form, in increasing order.
pub(super) fn inside_rings(mesh: &Mesh, walls: &Walls, lines: &[[DVec2; 2]]) -> Vec<TriangleId> {
    let rings = Rings::new(lines);
    let mut inside = regions(mesh, walls);
    inside.retain(|region| region.inner_point(mesh).is_some_and(|point| rings.hold(point)));
    triangles_of(inside)
}

/// The triangles that are in no hole, in increasing order. `holes` are in the user's coordinates.
pub(super) fn outside_holes(mesh: &Mesh, walls: &Walls, holes: &[DVec2]) -> Vec<TriangleId> {
    let mut solid = solid_regions(mesh, walls, holes);
    // Segments that enclose nothing only steer the triangulation, and then the open regions stay.
    if solid.iter().any(|region| !region.is_open) {
        solid.retain(|region| !region.is_open);
    }
    triangles_of(solid)
}

/// The same, but none if the walls enclose nothing.
pub(super) fn enclosed_outside_holes(mesh: &Mesh, walls: &Walls, holes: &[DVec2]) -> Vec<TriangleId> {
    let mut solid = solid_regions(mesh, walls, holes);
    solid.retain(|region| !region.is_open);
    triangles_of(solid)
}

fn solid_regions(mesh: &Mesh, walls: &Walls, holes: &[DVec2]) -> Vec<Region> {
    let located = holes.iter().filter_map(|&hole| mesh.locate(mesh.frame.to_mesh(hole)));
    let in_holes: HashSet<TriangleId> = located.map(|(triangle, _)| triangle).collect();
    let mut solid = regions(mesh, walls);
    solid.retain(|region| !region.triangles.iter().any(|triangle| in_holes.contains(triangle)));
    solid
}

fn triangles_of(regions: Vec<Region>) -> Vec<TriangleId> {
    let mut triangles: Vec<TriangleId> = regions.into_iter().flat_map(|region| region.triangles).collect();
    triangles.sort_unstable();
    triangles
}

fn regions(mesh: &Mesh, walls: &Walls) -> Vec<Region> {
    let mut is_flooded = PerTriangle::filled(false, mesh.triangles.len());
    let mut regions = Vec::new();
    for triangle in mesh.triangle_ids() {
        if !is_flooded[triangle] {
            regions.push(Region::flood(mesh, walls, triangle, &mut is_flooded));
        }
    }
    regions
}

impl Region {
    /// Spreads breadth first from one triangle.
    fn flood(mesh: &Mesh, walls: &Walls, first: TriangleId, is_flooded: &mut PerTriangle<bool>) -> Self {
        let mut region = Self { triangles: vec![first], is_open: false };
        is_flooded[first] = true;
        let mut visited = 0;
        while let Some(&triangle) = region.triangles.get(visited) {
            visited += 1;
            let corners = mesh.corners(triangle);
            for edge in 0..3 {
                if walls.contains(&[corners[next(edge)], corners[previous(edge)]]) {
                    continue;
                }
                let Some((other, _)) = mesh.beyond(triangle, edge) else {
                    region.is_open = true;
                    continue;
                };
                if !is_flooded[other] {
                    is_flooded[other] = true;
                    region.triangles.push(other);
                }
            }
        }
        region
    }

    /// The centroid of the thickest triangle, which rounding cannot carry over a wall.
    fn inner_point(&self, mesh: &Mesh) -> Option<DVec2> {
        let shapes = self.triangles.iter().map(|&triangle| mesh.triangle(triangle));
        let thickest = shapes.max_by(|a, b| a.thickness().total_cmp(&b.thickness()))?;
        Some(thickest.point(CENTROID))
    }
}
