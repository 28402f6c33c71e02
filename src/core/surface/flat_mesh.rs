//! A mesh of flat triangles, called facets, that stands in for a surface, with its border and its contour lines.

use std::collections::{BTreeMap, HashSet};
use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::height_index::HeightIndex;
use super::shading::SharpCorner;
use crate::core::base::geometry::next;
use crate::core::mesh::TriangleId;

/// A point within this share of the tolerance of a contour's height counts as at that height. Otherwise the rounding
/// on a level pond or along a level crease would scatter lines over it.
const LEVEL_SHARE: f64 = 1e-4;

#[derive(Clone, Debug, Default)]
pub(crate) struct FlatMesh {
    /// In the user's coordinates.
    pub points: Vec<DVec3>,
    /// The surface's unit normal at each point. On a crease it is that of one side.
    pub normals: Vec<DVec3>,
    /// The facets, as indices of points, anticlockwise from above.
    pub triangles: Vec<[u32; 3]>,
    /// For each facet, the surface's triangle that it lies in.
    pub parents: Vec<TriangleId>,
    pub(super) sharp_corners: Vec<SharpCorner>,
    /// How far the facets may lie above or below the surface.
    pub(super) tolerance: f64,
    /// Built for the first contour. Contours are for a mesh as it was made, not for one that was closed.
    pub(super) by_height: OnceLock<HeightIndex>,
}

impl FlatMesh {
    /// The edges that have a facet on their left only.
    pub fn border(&self) -> Vec<[u32; 2]> {
        let mut edges: Vec<[u32; 2]> = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        edges.sort_unstable_by_key(|&edge| undirected(edge));
        let sides_of_each_edge = edges.chunk_by(|&a, &b| undirected(a) == undirected(b));
        sides_of_each_edge.filter(|sides| sides.len() == 1).map(|sides| sides[0]).collect()
    }
}

/// An edge that the contour crosses: its upper end, then its lower.
type CrossedEdge = [u32; 2];

impl FlatMesh {
    /// The lines at one height, each as a run of points. A closed line ends with its first point.
    ///
    /// A point at that height counts as below it, so a line enters and leaves each facet at most once.
    pub fn contour(&self, z: f64) -> Vec<Vec<DVec2>> {
        let index =
            self.by_height.get_or_init(|| HeightIndex::new(&self.triangles, |point| self.points[point as usize].z));
        let just_above: f64 = z + LEVEL_SHARE * self.tolerance;
        let facets = index.across(just_above).into_iter().map(|facet| self.triangles[facet]);
        let mut exit_after: BTreeMap<CrossedEdge, CrossedEdge> =
            facets.filter_map(|facet| self.entry_and_exit(facet, just_above)).collect();

        // Open lines are followed first, from where they begin. What is left is closed, and may start anywhere.
        let exits: HashSet<CrossedEdge> = exit_after.values().copied().collect();
        let mut starts: Vec<CrossedEdge> = exit_after.keys().copied().filter(|edge| !exits.contains(edge)).collect();
        starts.extend(exit_after.keys());

        let mut lines = Vec::new();
        for mut edge in starts {
            if !exit_after.contains_key(&edge) {
                continue;
            }
            let mut line = vec![self.crossing(edge, z)];
            while let Some(exit) = exit_after.remove(&edge) {
                line.push(self.crossing(exit, z));
                edge = exit;
            }
            lines.push(line);
        }
        lines
    }

    /// The edges by which the contour enters and leaves a facet, if it passes through.
    fn entry_and_exit(&self, facet: [u32; 3], z: f64) -> Option<(CrossedEdge, CrossedEdge)> {
        let is_above = facet.map(|point| self.points[point as usize].z > z);
        let falls = (0..3).find(|&corner| is_above[corner] && !is_above[next(corner)])?;
        let rises = (0..3).find(|&corner| !is_above[corner] && is_above[next(corner)])?;
        Some(([facet[falls], facet[next(falls)]], [facet[next(rises)], facet[rises]]))
    }

    fn crossing(&self, edge: CrossedEdge, z: f64) -> DVec2 {
        let [upper, lower] = edge.map(|point| self.points[point as usize]);
        let share = (upper.z - z) / (upper.z - lower.z);
        if share < 1.0 { upper.lerp(lower, share).truncate() } else { lower.truncate() }
    }
}

/// A name for an edge that is the same from both its sides.
#[inline]
pub(super) fn undirected<T: Ord + Copy>([from, to]: [T; 2]) -> [T; 2] {
    [from.min(to), from.max(to)]
}
