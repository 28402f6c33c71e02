//! A coarse stand-in for a mesh that has too many triangles to draw.
//!
//! This is vertex clustering (Rossignac and Borrel, 1993). A grid is laid over the plan, and the corners in each cell
//! merge into the first of them. Only triangles with corners in three different cells are left, and those still join.
//! A part of the mesh that is narrower than a cell vanishes.

use std::collections::HashSet;

use glam::DVec2;

use crate::core::base::geometry::Bounds;
use crate::core::mesh::{Mesh, TriangleId};

/// A cell yields about two triangles. Allowing for four leaves room for irregular meshes.
const TRIANGLES_PER_CELL: usize = 4;

/// The corners in one cell, merged.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    /// This triangle's `corner` stands for them all.
    pub triangle: TriangleId,
    pub corner: usize,
    /// The highest flag of the triangles that have a corner here, so that merging hides none.
    pub flag: u8,
}

pub(super) struct CoarseMesh {
    pub clusters: Vec<Cluster>,
    /// Indices of clusters.
    pub triangles: Vec<[u32; 3]>,
}

impl CoarseMesh {
    /// It has at most `most_triangles`.
    pub fn of(mesh: &Mesh, most_triangles: usize, flag_of: impl Fn(TriangleId) -> u8) -> Self {
        let side = (most_triangles / TRIANGLES_PER_CELL).isqrt().max(1);
        let bounds = Bounds::of(mesh.triangle_ids().flat_map(|id| mesh.triangle(id).0));
        let cell_at = |point: DVec2| {
            let place = (point - bounds.min) / bounds.size() * side as f64;
            (place.y as usize).min(side - 1) * side + (place.x as usize).min(side - 1)
        };

        let mut coarse = Self { clusters: Vec::new(), triangles: Vec::new() };
        let mut cluster_in_cell: Vec<Option<u32>> = vec![None; side * side];
        let mut known: HashSet<[u32; 3]> = HashSet::new();
        for triangle in mesh.triangle_ids() {
            let flag = flag_of(triangle);
            let mut merged = [0; 3];
            for (corner, point) in mesh.triangle(triangle).0.into_iter().enumerate() {
                let slot = &mut cluster_in_cell[cell_at(point)];
                merged[corner] = *slot.get_or_insert_with(|| coarse.add(Cluster { triangle, corner, flag }));
                let cluster = &mut coarse.clusters[merged[corner] as usize];
                cluster.flag = cluster.flag.max(flag);
            }
            let [a, b, c] = merged;
            let has_area = a != b && b != c && c != a;
            if has_area && coarse.triangles.len() < most_triangles && known.insert(merged) {
                coarse.triangles.push(merged);
            }
        }
        coarse
    }

    /// Returns the cluster's index.
    fn add(&mut self, cluster: Cluster) -> u32 {
        self.clusters.push(cluster);
        self.clusters.len() as u32 - 1
    }
}
