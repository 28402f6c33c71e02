//! A flat, indexed triangle mesh. It need not be Delaunay, convex or connected.
//!
//! ```text
//!          2           Corners run anticlockwise. Edge e lies opposite corner e,
//!     e1  / \  e0      and `across[t][e]` is the triangle on its other side.
//!        0---1
//!         e2
//! ```

pub(crate) mod domain;
pub(crate) mod flip;
mod ids;
mod load;
mod locate;
mod slide;
mod tiles;
pub(crate) mod triangulate;

use std::sync::OnceLock;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use crate::core::base::geometry::{Bounds, CENTROID, Triangle, next, previous};
pub(crate) use ids::{PerSite, PerTriangle, PerVertex, SiteId, TriangleId, VertexId};
use locate::Locator;

/// Stands for the missing triangle beyond a border edge.
const NONE: TriangleId = TriangleId::new(usize::MAX);

/// Where the mesh lies in the user's coordinates, and how distances are measured on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// Added to a mesh point, gives the user's coordinates.
    origin: DVec2,
    /// Points this close to the border count as on it.
    pub tolerance: f64,
    /// How many times distances along y count, in choosing triangles, splits and stencils.
    pub y_scale: f64,
}

impl Frame {
    pub fn around(bounds: Bounds) -> Self {
        let tolerance = 4.0 * bounds.resolution() + 1e-11 * bounds.size().min_element();
        Self { origin: bounds.exact_origin(), tolerance, y_scale: 1.0 }
    }

    pub fn with_y_scale(self, y_scale: f64) -> Self {
        Self { y_scale, ..self }
    }

    #[inline]
    pub fn to_user(self, point: DVec2) -> DVec2 {
        point + self.origin
    }

    #[inline]
    pub fn to_mesh(self, point: DVec2) -> DVec2 {
        point - self.origin
    }

    #[inline]
    pub fn to_user_3d(self, point: DVec3) -> DVec3 {
        point + self.origin.extend(0.0)
    }

    #[inline]
    pub fn to_mesh_3d(self, point: DVec3) -> DVec3 {
        point - self.origin.extend(0.0)
    }

    /// A vector in the space in which distances are measured. A gradient goes the other way by the same map.
    #[inline]
    pub fn measured(&self, vector: DVec2) -> DVec2 {
        DVec2::new(vector.x, vector.y * self.y_scale)
    }
}

/// A measured vector in the space in which neighbours are chosen. A slight shear breaks the ties of regular grids, the
/// same way everywhere and by far more than coordinates are rounded, so neither row order nor an offset decides them.
#[inline]
pub(crate) fn untied(vector: DVec2) -> DVec2 {
    DVec2::new(vector.x - 1.0e-4 * vector.y, vector.y * (1.0 + 0.37e-4))
}

pub(crate) struct Mesh {
    pub frame: Frame,
    pub points: PerVertex<DVec2>,
    pub triangles: PerTriangle<[VertexId; 3]>,
    across: PerTriangle<[TriangleId; 3]>,
    stars: Stars,
    locator: OnceLock<Locator>,
}

/// The triangles around each vertex, in compressed rows.
struct Stars {
    starts: Vec<u32>,
    triangles: Vec<TriangleId>,
}

impl Stars {
    fn new(vertex_count: usize, triangles: &PerTriangle<[VertexId; 3]>) -> Self {
        let mut starts = vec![0u32; vertex_count + 2];
        triangles.as_flattened().iter().for_each(|&vertex| starts[vertex.index() + 2] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut members = vec![TriangleId::default(); 3 * triangles.len()];
        for (triangle, corners) in TriangleId::all(triangles.len()).zip(triangles) {
            for &vertex in corners {
                let slot = &mut starts[vertex.index() + 1];
                members[*slot as usize] = triangle;
                *slot += 1;
            }
        }
        Self { starts, triangles: members }
    }

    #[inline]
    fn of(&self, vertex: VertexId) -> &[TriangleId] {
        let vertex = vertex.index();
        &self.triangles[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// The triangle in which the edge runs anticlockwise from `from` to `to`.
    fn left_of(&self, triangles: &PerTriangle<[VertexId; 3]>, from: VertexId, to: VertexId) -> TriangleId {
        let (around_from, around_to) = (self.of(from), self.of(to));
        let fewer = if around_from.len() <= around_to.len() { around_from } else { around_to };
        let has_edge = |&triangle: &TriangleId| {
            let [a, b, c] = triangles[triangle];
            ((a == from) & (b == to)) | ((b == from) & (c == to)) | ((c == from) & (a == to))
        };
        fewer.iter().copied().find(has_edge).unwrap_or(NONE)
    }
}

impl Mesh {
    /// `triangles` must run anticlockwise.
    pub fn new(frame: Frame, points: PerVertex<DVec2>, triangles: PerTriangle<[VertexId; 3]>) -> Self {
        let stars = Stars::new(points.len(), &triangles);
        let across = triangles
            .par_iter()
            .map(|corners| {
                let [a, b, c] = *corners;
                let left_of = |from: VertexId, to: VertexId| stars.left_of(&triangles, from, to);
                [left_of(c, b), left_of(a, c), left_of(b, a)]
            })
            .collect();
        Self { frame, points, triangles, across, stars, locator: OnceLock::new() }
    }

    #[inline]
    pub fn corners(&self, triangle: TriangleId) -> [VertexId; 3] {
        self.triangles[triangle]
    }

    #[inline]
    pub fn vertex_ids(&self) -> impl DoubleEndedIterator<Item = VertexId> + ExactSizeIterator + Clone + use<> {
        VertexId::all(self.points.len())
    }

    #[inline]
    pub fn triangle_ids(&self) -> impl DoubleEndedIterator<Item = TriangleId> + ExactSizeIterator + Clone + use<> {
        TriangleId::all(self.triangles.len())
    }

    /// Whether no triangle lies beyond an edge.
    #[inline]
    pub fn is_border_edge(&self, triangle: TriangleId, edge: usize) -> bool {
        self.across[triangle][edge] == NONE
    }

    #[inline]
    pub fn triangle(&self, triangle: TriangleId) -> Triangle {
        let [a, b, c] = self.corners(triangle);
        Triangle([self.points[a], self.points[b], self.points[c]])
    }

    /// A triangle's shape in the space in which distances are measured.
    #[inline]
    pub fn measured(&self, triangle: TriangleId) -> Triangle {
        let Triangle([a, b, c]) = self.triangle(triangle);
        Triangle([self.frame.measured(a), self.frame.measured(b), self.frame.measured(c)])
    }

    /// The triangle beyond an edge, and that edge's number in it.
    #[inline]
    pub fn beyond(&self, triangle: TriangleId, edge: usize) -> Option<(TriangleId, usize)> {
        let other = self.across[triangle][edge];
        let end = self.triangles[triangle][previous(edge)];
        (other != NONE).then(|| (other, previous(self.corner_of(other, end))))
    }

    #[inline]
    fn corner_of(&self, triangle: TriangleId, vertex: VertexId) -> usize {
        let [a, b, _] = self.corners(triangle);
        if a == vertex { 0 } else { 2 - usize::from(b == vertex) }
    }

    /// The triangles around a vertex, each with the corner that the vertex is.
    #[inline]
    pub fn star(&self, vertex: VertexId) -> impl ExactSizeIterator<Item = (TriangleId, usize)> {
        self.stars.of(vertex).iter().map(move |&triangle| (triangle, self.corner_of(triangle, vertex)))
    }

    /// The vertices that share an edge with `vertex`.
    pub fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        self.star(vertex).flat_map(|(triangle, corner)| {
            let corners = self.corners(triangle);
            let ends_fan = self.across[triangle][next(corner)] == NONE;
            std::iter::once(corners[next(corner)]).chain(ends_fan.then_some(corners[previous(corner)]))
        })
    }

    pub fn is_on_border(&self, vertex: VertexId) -> bool {
        self.star(vertex).any(|(triangle, corner)| self.across[triangle][next(corner)] == NONE)
    }

    /// Every edge once, as a triangle and the edge's number in it.
    pub fn edges(&self) -> impl Iterator<Item = (TriangleId, usize)> {
        let sides = self.triangle_ids().flat_map(|triangle| (0..3).map(move |edge| (triangle, edge)));
        sides.filter(|&(triangle, edge)| self.across[triangle][edge] > triangle)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().copied())
    }

    /// The triangle that holds a point of the closed domain, and the point's barycentric coordinates in it.
    pub fn locate(&self, point: DVec2) -> Option<(TriangleId, DVec3)> {
        self.locator().locate(self, point, f64::NEG_INFINITY)
    }

    /// If `triangle` is thinner than the tolerance and so has no usable slope, a thicker one that close to the point.
    pub fn beside_needle(&self, triangle: TriangleId, point: DVec2) -> Option<(TriangleId, DVec3)> {
        let is_needle = self.triangle(triangle).thickness() < self.frame.tolerance;
        is_needle.then(|| self.locator().locate(self, point, self.frame.tolerance))?
    }

    /// The triangles whose boxes come within the tolerance of `bounds`.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = TriangleId> {
        self.locator().near(self, bounds)
    }

    /// Two triangles of which one holds the other's centroid, if there are any.
    pub fn overlap(&self) -> Option<[TriangleId; 2]> {
        TriangleId::par_all(self.triangles.len())
            .filter(|&own| self.triangle(own).thickness() > 1e3 * self.frame.tolerance)
            .find_map_first(|own| {
                let centre = self.triangle(own).point(CENTROID);
                let other = self
                    .near(Bounds::of([centre]))
                    .find(|&other| other != own && self.triangle(other).nearest(centre).1 == 0.0)?;
                Some([own.min(other), own.max(other)])
            })
    }

    fn locator(&self) -> &Locator {
        self.locator.get_or_init(|| Locator::new(self))
    }
}
