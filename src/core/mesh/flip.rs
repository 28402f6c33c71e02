//! Lawson's edge flips.
//!
//! ```text
//!       c             c
//!     / | \         /   \       Triangles (a, b, c) and (d, c, b)
//!    a  |  d   →   a-----d      become (a, b, d) and (d, c, a).
//!     \ | /         \   /
//!       b             b
//! ```
//!
//! An edge is flipped only if its quadrilateral is strictly convex, so no triangle becomes flat or turns over.
//!
//! The flips end only if they are asked for by an exact test that each lowers the triangles, lifted to fixed heights.
//! An edge that is flipped away then lies above them for good, so there are fewer flips than pairs of vertices.
//! A test that rounding can sway may flip in a circle for ever.

use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use super::frame::{Frame, untied};
use super::ids::{PerTriangle, PerVertex, TriangleId, VertexId};
use super::stars::Stars;
use super::triangle_mesh::{Mesh, NONE};
use crate::core::base::geometry::{next, orientation, previous};

/// The vertices [a, b, c, d] around the inner edge from b to c.
pub(crate) type Quad = [VertexId; 4];

/// A mesh whose edges are being flipped.
pub(crate) struct Flipper {
    frame: Frame,
    pub points: PerVertex<DVec2>,
    pub(super) triangles: PerTriangle<[VertexId; 3]>,
    pub(super) across: PerTriangle<[TriangleId; 3]>,
    /// The stars before any change.
    stars: Arc<Stars>,
    /// The triangles whose corners have changed since. One can come several times.
    pub(super) changed: Vec<TriangleId>,
}

/// An edge with a triangle on each side.
struct InnerEdge {
    quad: Quad,
    /// The triangle (a, b, c), and a's corner in it.
    near: (TriangleId, usize),
    /// The triangle (d, c, b), and d's corner in it.
    far: (TriangleId, usize),
}

impl Flipper {
    pub fn copy_of(mesh: &Mesh) -> Self {
        Self {
            frame: mesh.frame,
            points: mesh.points.clone(),
            triangles: mesh.triangles.clone(),
            across: mesh.across.clone(),
            stars: mesh.stars.clone(),
            changed: Vec::new(),
        }
    }

    /// Flips every edge that `wanted` asks for.
    pub fn settle_all(&mut self, wanted: impl Fn(&Self, Quad) -> bool + Sync) {
        let is_wanted = |triangle: TriangleId, edge: usize| {
            self.inner_edge(triangle, edge).is_some_and(|inner| wanted(self, inner.quad))
        };
        // Each inner edge is looked at once, from the higher of its triangles.
        let suspects: Vec<(TriangleId, usize)> = (0..3 * self.triangles.len())
            .into_par_iter()
            .map(|side| (TriangleId::new(side / 3), side % 3))
            .filter(|&(triangle, edge)| self.across[triangle][edge] < triangle && is_wanted(triangle, edge))
            .collect();
        self.flip_until_settled(suspects, wanted, |_| {});
    }

    /// Flips `suspects`, and the edges that this disturbs, until `wanted` asks for no more.
    /// Returns the triangles that changed.
    pub fn settle(
        &mut self,
        suspects: Vec<(TriangleId, usize)>,
        wanted: impl Fn(&Self, Quad) -> bool,
    ) -> Vec<TriangleId> {
        let mut changed = Vec::new();
        self.flip_until_settled(suspects, wanted, |pair| changed.extend(pair));
        changed
    }

    /// Tells `on_flip` the two triangles of each flip.
    fn flip_until_settled(
        &mut self,
        mut suspects: Vec<(TriangleId, usize)>,
        wanted: impl Fn(&Self, Quad) -> bool,
        mut on_flip: impl FnMut([TriangleId; 2]),
    ) {
        while let Some((triangle, edge)) = suspects.pop() {
            let Some(inner) = self.inner_edge(triangle, edge) else { continue };
            if !wanted(self, inner.quad) || self.would_fold(inner.quad) {
                continue;
            }
            self.flip(&inner);
            // Edges 0 and 2 of the two new triangles are the sides of the quadrilateral.
            let (other, _) = inner.far;
            suspects.extend([(triangle, 0), (triangle, 2), (other, 0), (other, 2)]);
            on_flip([triangle, other]);
        }
    }

    /// Whether d lies in the circumcircle of a, b, c, with ties broken by [`untied`].
    #[inline]
    pub fn breaks_delaunay(&self, [a, b, c, d]: Quad) -> bool {
        // Each vertex always maps to the same point and the test is exact, so flipping cannot cycle.
        let place = |vertex: VertexId| untied(self.frame.measured(self.points[vertex]));
        depth_in_circle([place(a), place(b), place(c)], place(d)) > 0.0
    }

    pub fn finish(self) -> Mesh {
        let Self { frame, points, triangles, across, stars, changed } = self;
        let stars =
            if changed.is_empty() { stars } else { Arc::new(stars.amended(points.len(), &triangles, &changed)) };
        Mesh::assembled(frame, points, triangles, across, stars)
    }

    /// `None` for an edge on the border.
    #[inline]
    fn inner_edge(&self, triangle: TriangleId, edge: usize) -> Option<InnerEdge> {
        let other = self.across[triangle][edge];
        if other == NONE {
            return None;
        }
        let far_corner = self.across[other].iter().position(|&beyond| beyond == triangle)?;
        let corners = self.triangles[triangle];
        let quad = [corners[edge], corners[next(edge)], corners[previous(edge)], self.triangles[other][far_corner]];
        Some(InnerEdge { quad, near: (triangle, edge), far: (other, far_corner) })
    }

    /// Whether a flip would leave a triangle flat or clockwise.
    fn would_fold(&self, quad: Quad) -> bool {
        let [a, b, c, d] = quad.map(|vertex| self.points[vertex]);
        orientation(a, b, d) <= 0.0 || orientation(d, c, a) <= 0.0
    }

    fn flip(&mut self, edge: &InnerEdge) {
        let [a, b, c, d] = edge.quad;
        let (near, corner_a) = edge.near;
        let (far, corner_d) = edge.far;
        let beyond_ca = self.across[near][next(corner_a)];
        let beyond_ab = self.across[near][previous(corner_a)];
        let beyond_bd = self.across[far][next(corner_d)];
        let beyond_dc = self.across[far][previous(corner_d)];

        self.triangles[near] = [a, b, d];
        self.across[near] = [beyond_bd, far, beyond_ab];
        self.triangles[far] = [d, c, a];
        self.across[far] = [beyond_ca, near, beyond_dc];
        self.replace_neighbour(beyond_bd, far, near);
        self.replace_neighbour(beyond_ca, near, far);
        self.changed.extend([near, far]);
    }

    pub(super) fn replace_neighbour(&mut self, triangle: TriangleId, old: TriangleId, new: TriangleId) {
        if triangle == NONE {
            return;
        }
        for neighbour in &mut self.across[triangle] {
            if *neighbour == old {
                *neighbour = new;
            }
        }
    }
}

impl From<Mesh> for Flipper {
    fn from(mesh: Mesh) -> Self {
        let Mesh { frame, points, triangles, across, stars, .. } = mesh;
        Self { frame, points, triangles, across, stars, changed: Vec::new() }
    }
}

/// Shewchuk's bound on the rounding of the circle test, as a share of the sizes of its terms, rounded up.
const CIRCLE_ROUNDING: f64 = 6.0 * f64::EPSILON;
/// The same for the test of which side a point is on.
const SIDE_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// A result under this may have lost digits to underflow.
const LEAST_SURE: f64 = 1e-200;

#[inline(always)]
pub(super) fn is_right_of(from: DVec2, to: DVec2, point: DVec2) -> bool {
    let (area, size) = cross(from - point, to - point);
    if area.abs() > SIDE_ROUNDING * size + LEAST_SURE { area < 0.0 } else { orientation(from, to, point) < 0.0 }
}

/// Whether a point is in the circle through three anticlockwise corners. `None` if it is on it.
#[inline(always)]
pub(super) fn is_in_circle(corners: [DVec2; 3], point: DVec2) -> Option<bool> {
    let depth: f64 = depth_in_circle(corners, point);
    if depth.abs() > LEAST_SURE { Some(depth > 0.0) } else { None }
}

/// Positive inside the circle through three anticlockwise corners, and negative outside. Only its sign is exact.
#[inline(always)]
pub(super) fn depth_in_circle(corners: [DVec2; 3], point: DVec2) -> f64 {
    let [a, b, c] = [corners[0] - point, corners[1] - point, corners[2] - point];
    let (mut determinant, mut size) = (0.0, 0.0);
    for (lifted, (area, area_size)) in [(a, cross(b, c)), (b, cross(c, a)), (c, cross(a, b))] {
        determinant += lifted.length_squared() * area;
        size += lifted.length_squared() * area_size;
    }
    if determinant.abs() > CIRCLE_ROUNDING * size + LEAST_SURE {
        determinant
    } else {
        exact_depth_in_circle(corners, point)
    }
}

#[cold]
fn exact_depth_in_circle([a, b, c]: [DVec2; 3], point: DVec2) -> f64 {
    let [a, b, c, d] = [a, b, c, point].map(|DVec2 { x, y }| robust::Coord { x, y });
    robust::incircle(a, b, c, d)
}

/// The cross product, and the size of its terms.
#[inline(always)]
fn cross(a: DVec2, b: DVec2) -> (f64, f64) {
    let (left, right) = (a.x * b.y, a.y * b.x);
    (left - right, left.abs() + right.abs())
}
