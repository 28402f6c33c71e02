//! A mesh of flat triangles, called facets, that stands in for a surface.

use glam::DVec3;

use crate::core::mesh::TriangleId;

#[derive(Clone, Debug, Default)]
pub(crate) struct FlatMesh {
    /// In the user's coordinates.
    pub points: Vec<DVec3>,
    /// The surface's unit normal at each point.
    pub normals: Vec<DVec3>,
    /// The facets, as indices of points, anticlockwise from above.
    pub triangles: Vec<[u32; 3]>,
    /// For each facet, the surface's triangle that it lies in.
    pub parents: Vec<TriangleId>,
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

/// A name for an edge that is the same from both its sides.
#[inline]
pub(super) fn undirected<T: Ord + Copy>([from, to]: [T; 2]) -> [T; 2] {
    [from.min(to), from.max(to)]
}
