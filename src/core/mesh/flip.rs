//! Lawson's edge flips.
//!
//! ```text
//!       c             c
//!     / | \         /   \       Triangles (a, b, c) and (d, c, b)
//!    a  |  d   →   a-----d      become (a, b, d) and (d, c, a).
//!     \ | /         \   /
//!       b             b
//! ```

use glam::DVec2;
use rayon::prelude::*;

use super::{Frame, Mesh, NONE, PerTriangle, PerVertex, Stars, TriangleId, VertexId, untied};
use crate::core::base::geometry::{next, orientation, previous};

/// A mesh whose edges are being flipped.
pub(crate) struct Flipper {
    pub frame: Frame,
    pub points: PerVertex<DVec2>,
    pub triangles: PerTriangle<[VertexId; 3]>,
    pub(super) across: PerTriangle<[TriangleId; 3]>,
}

impl Flipper {
    pub fn copy_of(mesh: &Mesh) -> Self {
        Self {
            frame: mesh.frame,
            points: mesh.points.clone(),
            triangles: mesh.triangles.clone(),
            across: mesh.across.clone(),
        }
    }

    /// The vertices [a, b, c, d] around an inner edge, the triangle beyond it, and d's corner there.
    fn quad(&self, triangle: TriangleId, edge: usize) -> Option<([VertexId; 4], TriangleId, usize)> {
        let other = self.across[triangle][edge];
        let far = self.across.get(other)?.iter().position(|&beyond| beyond == triangle)?;
        let own = self.triangles[triangle];
        Some(([own[edge], own[next(edge)], own[previous(edge)], self.triangles[other][far]], other, far))
    }

    /// Flips `suspects`, and the edges that this disturbs, until `wanted` asks for no more.
    /// Returns the triangles that changed.
    pub fn settle(
        &mut self,
        mut suspects: Vec<(TriangleId, usize)>,
        wanted: impl Fn(&Self, [VertexId; 4]) -> bool,
    ) -> Vec<TriangleId> {
        let mut changed = Vec::new();
        while let Some((triangle, edge)) = suspects.pop() {
            let Some((quad, other, far)) = self.quad(triangle, edge) else { continue };
            let [a, b, c, d] = quad.map(|vertex| self.points[vertex]);
            if !wanted(self, quad) || orientation(a, b, d) <= 0.0 || orientation(d, c, a) <= 0.0 {
                continue;
            }
            let (ca, ab) = (self.across[triangle][next(edge)], self.across[triangle][previous(edge)]);
            let (bd, dc) = (self.across[other][next(far)], self.across[other][previous(far)]);
            let [a, b, c, d] = quad;
            (self.triangles[triangle], self.across[triangle]) = ([a, b, d], [bd, other, ab]);
            (self.triangles[other], self.across[other]) = ([d, c, a], [ca, triangle, dc]);
            self.repoint(bd, other, triangle);
            self.repoint(ca, triangle, other);
            suspects.extend([(triangle, 0), (triangle, 2), (other, 0), (other, 2)]);
            changed.extend([triangle, other]);
        }
        changed
    }

    fn repoint(&mut self, triangle: TriangleId, from: TriangleId, to: TriangleId) {
        if triangle != NONE {
            self.across[triangle].iter_mut().filter(|t| **t == from).for_each(|t| *t = to);
        }
    }

    /// Flips every edge that `wanted` asks for.
    pub fn settle_all(&mut self, wanted: impl Fn(&Self, [VertexId; 4]) -> bool + Sync) {
        let suspects = (0..3 * self.triangles.len())
            .into_par_iter()
            .map(|side| (TriangleId::new(side / 3), side % 3))
            .filter(|&(triangle, edge)| self.across[triangle][edge] < triangle)
            .filter(|&(triangle, edge)| self.quad(triangle, edge).is_some_and(|(quad, ..)| wanted(self, quad)))
            .collect();
        self.settle(suspects, wanted);
    }

    /// Whether d lies in the circumcircle of a, b, c, with ties broken by [`untied`].
    pub fn breaks_delaunay(&self, quad: [VertexId; 4]) -> bool {
        // Each vertex always maps to the same point and the test is exact, so flipping cannot cycle.
        let place = |vertex: VertexId| {
            let point = untied(self.frame.measured(self.points[vertex]));
            robust::Coord { x: point.x, y: point.y }
        };
        robust::incircle(place(quad[0]), place(quad[1]), place(quad[2]), place(quad[3])) > 0.0
    }

    pub fn finish(self) -> Mesh {
        let Self { frame, points, triangles, across } = self;
        let stars = Stars::new(points.len(), &triangles);
        Mesh { frame, points, triangles, across, stars, locator: Default::default() }
    }
}

impl From<Mesh> for Flipper {
    fn from(mesh: Mesh) -> Self {
        Self { frame: mesh.frame, points: mesh.points, triangles: mesh.triangles, across: mesh.across }
    }
}
