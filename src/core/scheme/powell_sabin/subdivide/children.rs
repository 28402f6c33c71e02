//! Cuts one coarse triangle into its nine or four children, and finds the split of each.
//!
//! All points are in the parent's barycentric coordinates, where a sliver is as well shaped as any triangle.

use glam::{DVec2, DVec3};

use super::hexagon::{Spacing, TWO_THIRDS, crossing};
use super::vertices::EdgeVertices;
use crate::core::base::geometry::{CORNERS, Triangle, next, previous};
use crate::core::bezier::Split;
use crate::core::mesh::VertexId;

/// A triadic step makes this many children of a triangle, and a dyadic step fewer.
const MOST_CHILDREN: usize = 9;

/// A coarse triangle, with the vertices that a step puts on it.
pub(super) struct Parent {
    pub split: Split,
    pub corners: [VertexId; 3],
    /// The spacing at each corner.
    pub spacings: [Spacing; 3],
    pub on_edges: EdgeVertices,
    /// The vertex at Z. A dyadic step has none.
    pub centre: Option<VertexId>,
}

/// A vertex of the fine mesh, and where it lies in the parent.
#[derive(Clone, Copy)]
struct Placed {
    vertex: VertexId,
    at: DVec3,
}

/// A triangle of the fine mesh.
struct Child {
    vertices: [VertexId; 3],
    corners: [DVec3; 3],
    /// Its own Z.
    centre: DVec3,
}

impl Child {
    fn new(corners: [Placed; 3], centre: DVec3) -> Self {
        Self { vertices: corners.map(|corner| corner.vertex), corners: corners.map(|corner| corner.at), centre }
    }

    /// Whether one of its edges runs from `start` to `end`.
    fn has_edge(&self, start: VertexId, end: VertexId) -> bool {
        (0..3).any(|corner| self.vertices[corner] == start && self.vertices[next(corner)] == end)
    }
}

impl Parent {
    /// The vertices and the split of each child.
    pub fn cut(&self) -> Vec<([VertexId; 3], Split)> {
        let children = self.children();
        children.iter().map(|child| (child.vertices, self.split_of(child, &children))).collect()
    }

    fn children(&self) -> Vec<Child> {
        let z = self.split.centre;
        let mut children = Vec::with_capacity(MOST_CHILDREN);
        for (corner, at) in CORNERS.into_iter().enumerate() {
            // The child in this corner.
            let spacing = self.spacings[corner];
            let old = Placed { vertex: self.corners[corner], at };
            let towards_next = self.near_start_of(previous(corner));
            let towards_previous = self.near_end_of(next(corner));
            children.push(Child::new([old, towards_next, towards_previous], old.at.lerp(z, spacing.shrink)));

            // Two of the six children in the hexagon: one faces this corner, and one the opposite edge.
            if let Some(vertex) = self.centre {
                let centre = Placed { vertex, at: z };
                let on_hexagon = old.at.lerp(z, spacing.reach * crossing(&self.split, corner));
                let facing_corner = [centre, towards_previous, towards_next];
                children.push(Child::new(facing_corner, z.lerp(on_hexagon, TWO_THIRDS)));

                let facing_edge = [centre, self.near_start_of(corner), self.near_end_of(corner)];
                children.push(Child::new(facing_edge, z.lerp(self.split.on_edge(corner), TWO_THIRDS)));
            }
        }
        if self.centre.is_none() {
            // A dyadic step leaves one child in the middle, between the three R.
            children.push(Child::new([0, 1, 2].map(|edge| self.near_start_of(edge)), z));
        }
        children
    }

    fn near_start_of(&self, edge: usize) -> Placed {
        Placed { vertex: self.on_edges[edge][0], at: self.reached_from(next(edge), edge) }
    }

    fn near_end_of(&self, edge: usize) -> Placed {
        Placed { vertex: self.on_edges[edge][1], at: self.reached_from(previous(edge), edge) }
    }

    /// The point at a corner's reach towards the R of one of its edges.
    fn reached_from(&self, corner: usize, edge: usize) -> DVec3 {
        CORNERS[corner].lerp(self.split.on_edge(edge), self.spacings[corner].reach)
    }

    fn split_of(&self, child: &Child, siblings: &[Child]) -> Split {
        let shape = Triangle(child.corners.map(in_plane));
        let along = [0, 1, 2].map(|edge| self.edge_share(child, &shape, edge, siblings));
        Split { centre: shape.barycentric(in_plane(child.centre)), along }
    }

    /// The share of a child's edge at which its R lies: where the line from its Z to the next child's Z crosses.
    fn edge_share(&self, child: &Child, shape: &Triangle, edge: usize, siblings: &[Child]) -> f64 {
        let (start, end) = (next(edge), previous(edge));
        let crossing_towards = |target: DVec3| {
            let line = in_plane(target - child.centre);
            line.perp_dot(in_plane(child.centre) - shape.0[start]) / line.perp_dot(shape.edge(edge))
        };
        let beyond = siblings.iter().find(|sibling| sibling.has_edge(child.vertices[end], child.vertices[start]));
        if let Some(sibling) = beyond {
            return crossing_towards(sibling.centre);
        }

        // On an old edge the next child is another parent's, but the crossing is known: a shrunk R beside an old
        // vertex, and R itself in the middle.
        if let Some(spacing) = self.spacing_at(child.corners[start]) {
            return spacing.shrink / spacing.reach;
        }
        if let Some(spacing) = self.spacing_at(child.corners[end]) {
            return 1.0 - spacing.shrink / spacing.reach;
        }
        // The old edge is the one whose coordinate is zero at both ends.
        let old_edge = (child.corners[start] + child.corners[end]).min_position();
        crossing_towards(self.split.on_edge(old_edge))
    }

    /// The spacing of the old vertex at this point, if the point is a corner.
    fn spacing_at(&self, at: DVec3) -> Option<Spacing> {
        let corner = CORNERS.iter().position(|&corner| corner == at)?;
        Some(self.spacings[corner])
    }
}

/// Two of the three barycentric coordinates, as a point of the plane.
fn in_plane(at: DVec3) -> DVec2 {
    DVec2::new(at.y, at.z)
}
