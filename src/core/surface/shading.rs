//! The normals of a flat mesh at its sharp edges: creases, the rims of a solid, and the corners of its walls.
//!
//! A point has one normal. A facet that needs another there records it as a sharp corner, so the mesh stays joined
//! until it is written.

use std::collections::HashMap;

use glam::DVec3;

use super::flat_mesh::FlatMesh;

/// Unit normals that are nearer than this, about a twentieth of a degree, shade alike.
const SAME_NORMAL: f64 = 1e-3;

/// A corner of a facet whose normal is not that of its point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SharpCorner {
    pub facet: usize,
    pub corner: usize,
    pub normal: DVec3,
}

pub(super) fn shade_alike(first: DVec3, second: DVec3) -> bool {
    first.distance(second) < SAME_NORMAL
}

impl FlatMesh {
    /// The normals at the three corners of each facet.
    pub fn corner_normals(&self) -> Vec<[DVec3; 3]> {
        let of_points = |corners: &[u32; 3]| corners.map(|point| self.normals[point as usize]);
        let mut normals: Vec<[DVec3; 3]> = self.triangles.iter().map(of_points).collect();
        for sharp in &self.sharp_corners {
            normals[sharp.facet][sharp.corner] = sharp.normal;
        }
        normals
    }

    /// Appends a copy of a point for each further normal that it has, and gives it to the facets on that side.
    /// Returns the point that each copy repeats.
    pub fn repeat_sharp_points(&mut self) -> Vec<u32> {
        let mut originals: Vec<u32> = Vec::new();
        let mut copies_of: HashMap<u32, Vec<u32>> = HashMap::new();
        for SharpCorner { facet, corner, normal } in std::mem::take(&mut self.sharp_corners) {
            let point: u32 = self.triangles[facet][corner];
            let copies: &mut Vec<u32> = copies_of.entry(point).or_default();
            let alike = copies.iter().copied().find(|&copy| shade_alike(self.normals[copy as usize], normal));
            let copy: u32 = alike.unwrap_or(self.points.len() as u32);
            if alike.is_none() {
                self.points.push(self.points[point as usize]);
                self.normals.push(normal);
                copies.push(copy);
                originals.push(point);
            }
            self.triangles[facet][corner] = copy;
        }
        originals
    }
}
