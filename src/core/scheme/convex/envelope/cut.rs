//! Cuts the envelope's cells to the domain and into triangles.
//!
//! ```text
//!     +--------+--+--------+
//!      \ plane |  | plane /       Each face of the hull, moved by its slope over L, carries a plane. Joining the two
//!       \      |  |      /        copies of each edge leaves a strip between them and a cap around each vertex.
//!        +-----+--+-----+
//! ```
//!
//! The borders of the cells become the constraints of a triangulation. Strips that owe their width to rounding are
//! closed. A border that cannot be inserted is left out, and the caller's check of the heights finds it if it matters.

use std::collections::HashMap;

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::clip::{Clipper, End};
use super::moreau::Moreau;
use super::round::Round;
use crate::core::base::geometry::{Bounds, nearest_on_segment, next, previous};
use crate::core::mesh::domain::balancing_scale;
use crate::core::mesh::triangulate::{
    Indexed, corners, indexed, sorted, without_flat_border, without_flat_border_by_axis,
};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// Closing a strip of width δ leaves a jump in slope of L·δ. This much passes as C¹, in largest heights over the size.
const ALLOWED_SLOPE_JUMP: f64 = 1e-11;
/// However flat the envelope, points further apart than this share of the domain's size stay apart.
const GREATEST_REACH: f64 = 1e-9;
/// Points closer than this share of the resolution of the coordinates cannot be told apart, and are always merged.
const LEAST_REACH: f64 = 0.25;
/// Moving a border by δ costs only L·δ² in height. This share of the largest height passes as rounding.
const ALLOWED_HEIGHT_ERROR: f64 = 1e-12;
/// A detour of this many reaches is always allowed, since snapping alone can call for it.
const LEAST_DETOUR: f64 = 8.0;
/// Detours within detours stop at this depth, since they can go round in a circle.
const DEEPEST_DETOUR: usize = 8;

/// How distances are measured in snapping and triangulating.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Units {
    AsGiven,
    /// With y stretched so that the domain is about square. In unlike units, what is rounding on one axis is a real
    /// width on the other.
    Balanced,
}

/// A mesh of the domain in which each triangle lies in one cell, or `None` if no such mesh is found that covers it.
pub(super) fn mesh(envelope: &Moreau, round: &Round, domain: &Mesh, units: Units) -> Option<Mesh> {
    let y_scale = if units == Units::Balanced { balancing_scale(domain.bounds()) } else { 1.0 };
    let whole = cut(envelope, round, domain, DVec2::new(1.0, y_scale))?;
    let mut rim: Vec<DVec2> = Vec::new();
    for (triangle, edge) in whole.border_edges() {
        let corners = whole.triangle(triangle).0;
        rim.extend([corners[next(edge)], corners[next(edge)].midpoint(corners[previous(edge)])]);
    }
    let count = whole.triangles.len();
    let trimmed = match units {
        Units::AsGiven => without_flat_border(whole),
        Units::Balanced => without_flat_border_by_axis(whole),
    };
    if trimmed.triangles.len() == count || rim.into_iter().all(|point| trimmed.locate(point).is_some()) {
        return Some(trimmed);
    }
    // Another curvature would be another surface, so other units are tried first.
    if units == Units::AsGiven { mesh(envelope, round, domain, Units::Balanced) } else { None }
}

/// Works on points times `stretch`, which holds powers of two. `None` if they cannot be triangulated.
fn cut(envelope: &Moreau, round: &Round, domain: &Mesh, stretch: DVec2) -> Option<Mesh> {
    let clipper = Clipper::new(domain);
    let borders: Vec<[End; 2]> =
        cell_borders(envelope, round, domain).into_iter().filter_map(|ends| clipper.clip(ends)).collect();
    let tolerances = Tolerances::new(envelope, round, domain, stretch);

    // Points on the domain's border go first, so that none is drawn inside.
    let mut snapper = Snapper::new(tolerances.reach);
    for &corner in &clipper.corners {
        snapper.add(corner * stretch);
    }
    for end in borders.as_flattened() {
        if end.on_border {
            snapper.snap(end.point * stretch);
        }
    }
    let segments: Vec<[VertexId; 2]> =
        borders.iter().map(|ends| ends.map(|end| snapper.snap(end.point * stretch))).collect();

    let mut cutter = Cutter::new(snapper.points, tolerances.detour)?;
    for segment in segments {
        cutter.constrain(segment, 0);
    }
    let triangles = sorted(cutter.triangulation.inner_faces().map(corners).collect());
    Some(Mesh::new(domain.frame, cutter.points.iter().map(|&point| point / stretch).collect(), triangles))
}

/// The borders of all cells, in plan: the four sides of the strip on each edge of the hull.
fn cell_borders(envelope: &Moreau, round: &Round, domain: &Mesh) -> Vec<[DVec2; 2]> {
    let hull = &envelope.hull;
    let radius = domain.points.iter().map(|&point| round.point(point).length()).fold(0.0, f64::max);
    let mut borders = Vec::new();
    for (face, edge) in hull.edges() {
        let shape = hull.triangle(face);
        let ends = [shape.0[next(edge)], shape.0[previous(edge)]];
        let near_side = ends.map(|end| end + envelope.shifts[face]);
        let far_side = match hull.beyond(face, edge) {
            Some((other, _)) => ends.map(|end| end + envelope.shifts[other]),
            None => {
                // A strip on the rim of the hull runs outwards for ever; past the domain is far enough.
                let outwards = -shape.edge(edge).perp().normalize();
                near_side.map(|end| end + outwards * (2.0 * radius - end.dot(outwards)).max(0.0))
            }
        };
        for side in [near_side, far_side, [near_side[0], far_side[0]], [near_side[1], far_side[1]]] {
            borders.push(side.map(|end| round.plan(end)));
        }
    }
    borders
}

/// How far the borders may move, in the stretched plan.
struct Tolerances {
    /// Points this close are merged.
    reach: f64,
    /// A border may be led through a point this far off its line.
    detour: f64,
}

impl Tolerances {
    fn new(envelope: &Moreau, round: &Round, domain: &Mesh, stretch: DVec2) -> Self {
        let bounds = Bounds { min: domain.bounds().min * stretch, max: domain.bounds().max * stretch };
        let size = bounds.size().length();
        let curvature = round.curvature_in_plan(envelope.curvature, stretch);
        let closable_width = ALLOWED_SLOPE_JUMP * envelope.scale / (curvature * size);
        let reach = closable_width.min(GREATEST_REACH * size).max(LEAST_REACH * bounds.resolution());
        let harmless_move = (ALLOWED_HEIGHT_ERROR * envelope.scale / curvature).sqrt();
        Self { reach, detour: harmless_move.max(LEAST_DETOUR * reach) }
    }
}

/// A triangulation that is being made to follow the borders.
struct Cutter {
    triangulation: ConstrainedDelaunayTriangulation<Indexed>,
    points: PerVertex<DVec2>,
    longest_detour: f64,
}

impl Cutter {
    /// `None` unless every point becomes a vertex, under its own index.
    fn new(points: PerVertex<DVec2>, longest_detour: f64) -> Option<Self> {
        let vertices = indexed(points.iter().copied());
        let triangulation = ConstrainedDelaunayTriangulation::<Indexed>::bulk_load_cdt(vertices, Vec::new()).ok()?;
        if triangulation.num_vertices() != points.len() {
            return None;
        }
        Some(Self { triangulation, points, longest_detour })
    }

    /// Snapping can make two borders cross near an end of one. The new one is then led through that end.
    fn constrain(&mut self, [from, to]: [VertexId; 2], depth: usize) {
        if from == to {
            return;
        }
        let is_inserted = !self.triangulation.try_add_constraint(handle(from), handle(to)).is_empty();
        if is_inserted || depth > DEEPEST_DETOUR {
            return;
        }
        if let Some(via) = self.detour(from, to) {
            self.constrain([from, via], depth + 1);
            self.constrain([via, to], depth + 1);
        }
    }

    /// Of the ends of the borders in the way of a segment, the nearest to it, if that is near enough.
    fn detour(&self, from: VertexId, to: VertexId) -> Option<VertexId> {
        let [start, end] = [self.points[from], self.points[to]];
        let distance = |via: VertexId| {
            let point = self.points[via];
            point.distance(start.lerp(end, nearest_on_segment(start, end, point)))
        };
        let in_the_way = self.triangulation.get_conflicting_edges_between_vertices(handle(from), handle(to));
        let their_ends = in_the_way.flat_map(|edge| edge.vertices().map(|vertex| VertexId::new(vertex.index())));
        let nearest = their_ends.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        if distance(nearest) <= self.longest_detour { Some(nearest) } else { None }
    }
}

fn handle(vertex: VertexId) -> FixedVertexHandle {
    FixedVertexHandle::from_index(vertex.index())
}

/// The width of a bucket, in reaches. It is wide, so that most points need look in only one.
const BUCKET_WIDTH: f64 = 32.0;

pub(super) struct Snapper {
    reach: f64,
    pub points: PerVertex<DVec2>,
    /// The vertices in each square of a grid.
    buckets: HashMap<[i64; 2], Vec<VertexId>>,
}

impl Snapper {
    pub fn new(reach: f64) -> Self {
        Self { reach, points: PerVertex::default(), buckets: HashMap::new() }
    }

    /// Adds a vertex, however near it lies to another.
    pub fn add(&mut self, point: DVec2) -> VertexId {
        let vertex = VertexId::new(self.points.len());
        self.buckets.entry(self.bucket(point)).or_default().push(vertex);
        self.points.push(point);
        vertex
    }

    /// An earlier vertex within reach of the point, or else a new one.
    pub fn snap(&mut self, point: DVec2) -> VertexId {
        let low = self.bucket(point - self.reach);
        let high = self.bucket(point + self.reach);
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                let Some(vertices) = self.buckets.get(&[x, y]) else { continue };
                for &vertex in vertices {
                    if self.points[vertex].distance(point) <= self.reach {
                        return vertex;
                    }
                }
            }
        }
        self.add(point)
    }

    fn bucket(&self, point: DVec2) -> [i64; 2] {
        (point / (BUCKET_WIDTH * self.reach)).floor().as_i64vec2().into()
    }
}
