//! A flat, indexed triangle mesh. It need not be Delaunay, convex or connected.
//!
//! ```text
//!          2           Corners run anticlockwise. Edge e lies opposite corner e,
//!     e1  / \  e0      and `across[t][e]` is the triangle on its other side.
//!        0---1
//!         e2
//! ```

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::frame::Frame;
use super::ids::{PerTriangle, PerVertex, TriangleId, VertexId};
use super::stars::Stars;
use crate::core::base::geometry::{Bounds, Triangle, next, previous};

/// Stands in `across` for the missing triangle beyond a border edge. It is greater than every real triangle.
pub(super) const NONE: TriangleId = TriangleId::new(usize::MAX);

pub(crate) struct Mesh {
    pub frame: Frame,
    /// In the mesh's coordinates.
    pub points: PerVertex<DVec2>,
    pub triangles: PerTriangle<[VertexId; 3]>,
    /// How many of the last points are hull vertices, and so are no sites.
    pub hull_vertex_count: usize,
    pub(super) across: PerTriangle<[TriangleId; 3]>,
    pub(super) stars: Arc<Stars>,
    on_border: PerVertex<bool>,
    bounds: Bounds,
    area: f64,
    /// Built when a point is first looked for.
    pub(super) locator: OnceLock<Locator>,
}

impl Mesh {
    /// `triangles` must run anticlockwise.
    pub fn new(frame: Frame, points: PerVertex<DVec2>, triangles: PerTriangle<[VertexId; 3]>) -> Self {
        let stars = Stars::new(points.len(), &triangles);
        let left_of = |from: VertexId, to: VertexId| stars.left_of(&triangles, from, to).unwrap_or(NONE);
        // The triangle beyond an edge has that edge the other way round.
        let beyond = triangles.par_iter().map(|&[a, b, c]| [left_of(c, b), left_of(a, c), left_of(b, a)]);
        let across = PerTriangle::with_room_to_grow(beyond);
        Self::assembled(frame, points, triangles, across, Arc::new(stars))
    }

    /// The same as a new mesh of the other triangles, but made in place.
    pub(super) fn without(self, is_removed: &PerTriangle<bool>) -> Self {
        let Self { frame, points, mut triangles, mut across, stars, .. } = self;
        let mut new_ids = PerTriangle::filled(NONE, triangles.len());
        let mut kept_count = 0;
        for old in TriangleId::all(triangles.len()).filter(|&old| !is_removed[old]) {
            let new = TriangleId::new(kept_count);
            new_ids[old] = new;
            triangles[new] = triangles[old];
            across[new] = across[old];
            kept_count += 1;
        }
        triangles.truncate(kept_count);
        across.truncate(kept_count);
        for beyond in across.as_flattened_mut() {
            *beyond = new_ids.get(*beyond).copied().unwrap_or(NONE);
        }
        let mut stars = Arc::unwrap_or_clone(stars);
        stars.renumber(&new_ids, NONE);
        Self::assembled(frame, points, triangles, across, Arc::new(stars))
    }

    pub(super) fn assembled(
        frame: Frame,
        points: PerVertex<DVec2>,
        triangles: PerTriangle<[VertexId; 3]>,
        across: PerTriangle<[TriangleId; 3]>,
        stars: Arc<Stars>,
    ) -> Self {
        let on_border = PerVertex::filled(false, points.len());
        let (bounds, locator) = (Bounds::of([]), OnceLock::new());
        let mut mesh = Self {
            frame,
            points,
            triangles,
            hull_vertex_count: 0,
            across,
            stars,
            on_border,
            bounds,
            area: 0.0,
            locator,
        };
        // The border alone gives the box and the area.
        let mut sides: Vec<[DVec2; 2]> = Vec::new();
        for (triangle, edge) in mesh.border_edges() {
            let ends = [next(edge), previous(edge)].map(|corner| mesh.triangles[triangle][corner]);
            mesh.on_border[ends[1]] = true;
            sides.push(ends.map(|end| mesh.points[end]));
        }
        mesh.bounds = Bounds::of(sides.iter().map(|[from, _]| *from));
        let corner = mesh.bounds.min;
        mesh.area = sides.iter().map(|&[from, to]| (from - corner).perp_dot(to - corner) / 2.0).sum();
        mesh
    }

    #[inline]
    pub fn vertex_ids(&self) -> impl DoubleEndedIterator<Item = VertexId> + ExactSizeIterator + Clone + use<> {
        VertexId::all(self.points.len())
    }

    #[inline]
    pub fn triangle_ids(&self) -> impl DoubleEndedIterator<Item = TriangleId> + ExactSizeIterator + Clone + use<> {
        TriangleId::all(self.triangles.len())
    }

    #[inline]
    pub fn corners(&self, triangle: TriangleId) -> [VertexId; 3] {
        self.triangles[triangle]
    }

    /// A triangle's shape in the mesh's coordinates.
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

    /// Whether a vertex is a corner of any triangle. A site outside the domain is not.
    #[inline]
    pub fn uses(&self, vertex: VertexId) -> bool {
        !self.stars.of(vertex).is_empty()
    }

    pub fn used_vertices(&self) -> impl Iterator<Item = VertexId> {
        self.vertex_ids().filter(|&vertex| self.uses(vertex))
    }

    pub fn area(&self) -> f64 {
        self.area
    }

    /// The box around the triangles.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }
}

/// What lies next to what.
impl Mesh {
    /// Whether no triangle lies beyond an edge.
    #[inline]
    pub fn is_border_edge(&self, triangle: TriangleId, edge: usize) -> bool {
        self.across[triangle][edge] == NONE
    }

    /// Each as its triangle and its number in that, in increasing order.
    pub fn border_edges(&self) -> Vec<(TriangleId, usize)> {
        let mut edges = Vec::new();
        for (side, &beyond) in self.across.as_flattened().iter().enumerate() {
            if beyond == NONE {
                edges.push((TriangleId::new(side / 3), side % 3));
            }
        }
        edges
    }

    #[inline]
    pub fn is_on_border(&self, vertex: VertexId) -> bool {
        self.on_border[vertex]
    }

    /// The same as [`Self::neighbours`], but quicker. `None` for a vertex on the border.
    #[inline]
    pub fn inner_neighbours(&self, vertex: VertexId) -> Option<&[VertexId]> {
        if self.is_on_border(vertex) { None } else { Some(self.stars.followers(vertex)) }
    }

    /// Appends [`Self::neighbours`] to a list, the quickest way.
    #[inline]
    pub fn push_neighbours(&self, vertex: VertexId, list: &mut Vec<VertexId>) {
        if self.is_on_border(vertex) {
            list.extend(self.neighbours(vertex));
        } else {
            self.stars.push_followers(vertex, list);
        }
    }

    /// The triangle beyond an edge, and that edge's number in it.
    #[inline]
    pub fn beyond(&self, triangle: TriangleId, edge: usize) -> Option<(TriangleId, usize)> {
        let other = self.across[triangle][edge];
        if other == NONE {
            return None;
        }
        let end_of_edge = self.triangles[triangle][previous(edge)];
        Some((other, previous(self.corner_of(other, end_of_edge))))
    }

    /// Which corner of a triangle a vertex is. It must be one of them.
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
        // Each triangle gives its next corner. Its previous corner is given by the following triangle, if there is one.
        self.star(vertex).flat_map(|(triangle, corner)| {
            let corners = self.corners(triangle);
            let ends_fan = self.is_border_edge(triangle, next(corner));
            let last_of_fan = if ends_fan { Some(corners[previous(corner)]) } else { None };
            std::iter::once(corners[next(corner)]).chain(last_of_fan)
        })
    }

    /// The mean length of the edges at a vertex, as distances are measured.
    pub fn mean_edge(&self, vertex: VertexId) -> f64 {
        let length = |other: VertexId| self.frame.measured(self.points[other] - self.points[vertex]).length();
        let mut lengths: Vec<f64> = self.neighbours(vertex).map(length).collect();
        // A mirror image has its neighbours in the opposite order, and must get the very same sum.
        lengths.sort_unstable_by(f64::total_cmp);
        lengths.iter().sum::<f64>() / lengths.len() as f64
    }

    /// Every edge once, as the lower of its triangles and the edge's number in that.
    pub fn edges(&self) -> impl Iterator<Item = (TriangleId, usize)> {
        let sides = self.triangle_ids().flat_map(|triangle| (0..3).map(move |edge| (triangle, edge)));
        sides.filter(|&(triangle, edge)| self.across[triangle][edge] > triangle)
    }
}

/// Point location. Points are in the mesh's coordinates.
impl Mesh {
    /// The triangle that holds a point of the closed domain, and the point's barycentric coordinates in it.
    pub fn locate(&self, point: DVec2) -> Option<(TriangleId, DVec3)> {
        self.locate_in_thick(point, f64::NEG_INFINITY)
    }

    /// If `triangle` is thinner than the tolerance and so has no usable slope, a thicker one that close to the point.
    pub fn beside_needle(&self, triangle: TriangleId, point: DVec2) -> Option<(TriangleId, DVec3)> {
        let is_needle = self.triangle(triangle).thickness() < self.frame.tolerance;
        if is_needle { self.locate_in_thick(point, self.frame.tolerance) } else { None }
    }

    /// The triangles whose boxes come within reach of `bounds`, and perhaps others.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = TriangleId> {
        let reach = self.frame.reach;
        self.locator().touching(Bounds { min: bounds.min - reach, max: bounds.max + reach })
    }

    /// Looks only at triangles that are at least `least_thickness` thick.
    fn locate_in_thick(&self, point: DVec2, least_thickness: f64) -> Option<(TriangleId, DVec3)> {
        if !point.is_finite() {
            return None;
        }
        let best = self
            .near(Bounds::of([point]))
            .filter_map(|triangle| self.candidate(triangle, point))
            .filter(|candidate| candidate.thickness >= least_thickness)
            .min_by(Candidate::preference)?;
        Some((best.triangle, best.at))
    }

    /// `None` if the point is out of reach of the triangle.
    #[inline]
    fn candidate(&self, triangle: TriangleId, point: DVec2) -> Option<Candidate> {
        let shape = self.triangle(triangle);
        let (at, distance) = shape.nearest(point);
        if distance <= self.frame.reach {
            Some(Candidate { triangle, at, distance, thickness: shape.thickness() })
        } else {
            None
        }
    }

    fn locator(&self) -> &Locator {
        self.locator.get_or_init(|| Locator::new(self.triangles.len(), |triangle| self.triangle(triangle)))
    }
}

/// A triangle that holds a point, or all but holds it.
struct Candidate {
    triangle: TriangleId,
    /// The barycentric coordinates of its nearest point.
    at: DVec3,
    distance: f64,
    thickness: f64,
}

impl Candidate {
    /// The nearest comes first, and of those the thickest, where slopes are best conditioned.
    fn preference(&self, other: &Self) -> std::cmp::Ordering {
        let nearer = self.distance.total_cmp(&other.distance);
        let thicker = other.thickness.total_cmp(&self.thickness);
        nearer.then(thicker).then(self.triangle.cmp(&other.triangle))
    }
}

/// The amendments are rebuilt at every edit, and more than this many would make a drag lag.
const MOST_AMENDMENTS: usize = 10_000;

type Tree = RTree<GeomWithData<Rectangle<[f64; 2]>, TriangleId>>;

pub(super) struct Locator {
    /// Shared with the meshes that are edits of this one.
    tree: Arc<Tree>,
    /// The triangles that have changed since the tree was built. Their old entries only cost a test.
    amendments: Tree,
}

impl Locator {
    pub fn new(triangle_count: usize, shape_of: impl Fn(TriangleId) -> Triangle) -> Self {
        let tree = build_tree(TriangleId::all(triangle_count), shape_of);
        Self { tree: Arc::new(tree), amendments: Tree::new() }
    }

    /// For a mesh that differs only in the `changed` triangles. `None` once it is better to start again.
    pub fn amended(&self, changed: &[TriangleId], shape_of: impl Fn(TriangleId) -> Triangle) -> Option<Self> {
        let mut amended: BTreeSet<TriangleId> = self.amendments.iter().map(|entry| entry.data).collect();
        amended.extend(changed);
        if amended.len() > MOST_AMENDMENTS {
            return None;
        }
        Some(Self { tree: self.tree.clone(), amendments: build_tree(amended.into_iter(), shape_of) })
    }

    /// The triangles whose boxes touch `bounds`, and perhaps others. An amended triangle can come twice.
    pub fn touching(&self, bounds: Bounds) -> impl Iterator<Item = TriangleId> {
        let window = AABB::from_corners(bounds.min.into(), bounds.max.into());
        let original = self.tree.locate_in_envelope_intersecting(window);
        let amended = self.amendments.locate_in_envelope_intersecting(window);
        original.chain(amended).map(|entry| entry.data)
    }
}

fn build_tree(triangles: impl Iterator<Item = TriangleId>, shape_of: impl Fn(TriangleId) -> Triangle) -> Tree {
    let entry = |triangle: TriangleId| {
        let bounds = Bounds::of(shape_of(triangle).0);
        GeomWithData::new(Rectangle::from_corners(bounds.min.into(), bounds.max.into()), triangle)
    };
    RTree::bulk_load(triangles.map(entry).collect())
}
