//! Cuts the envelope's cells to the domain and into triangles.
//!
//! ```text
//!     +--------+--+--------+
//!      \ plane |  | plane /       Each face of the hull, moved by its slope over L, carries a plane. Joining the two
//!       \      |  |      /        copies of each edge leaves a strip between them and a cap around each vertex.
//!        +-----+--+-----+
//! ```
//!
//! The borders of the cells become the constraints of a triangulation.

use std::collections::HashMap;

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::Round;
use super::moreau::Moreau;
use crate::core::base::geometry::{convex_hull, nearest_on_segment, next, previous};
use crate::core::mesh::Mesh;
use crate::core::mesh::triangulate::{Indexed, corners, indexed, sorted, without_flat_border};

type Constrained = ConstrainedDelaunayTriangulation<Indexed>;

pub(super) fn mesh(envelope: &Moreau, round: &Round, domain: &Mesh) -> Option<Mesh> {
    let border: Vec<DVec2> =
        domain.vertex_ids().filter(|&vertex| domain.is_on_border(vertex)).map(|vertex| domain.points[vertex]).collect();
    let polygon: Vec<DVec2> = convex_hull(&border).into_iter().map(|corner| border[corner]).collect();
    let clipped: Vec<[End; 2]> =
        borders(envelope, round, domain).into_iter().filter_map(|ends| clip(ends, &polygon, domain)).collect();

    // Closing a strip of width δ leaves a jump in slope of L·δ, so only strips that owe their width to rounding are closed.
    // Moving a border by δ costs only L·δ² in height, which allows a much longer detour.
    let (size, curvature) =
        (domain.bounds().size().length(), envelope.curvature * round.round_from_plan.row(1).length_squared());
    let reach = (1e-11 * envelope.scale / (curvature * size)).min(1e-9 * size).max(domain.bounds().resolution() / 4.0);
    let detour = (1e-12 * envelope.scale / curvature).sqrt().max(8.0 * reach);
    let mut snapper = Snapper { reach, detour, points: Vec::new(), cells: HashMap::new() };
    // Points on the border go first, so that none is drawn inside.
    polygon.iter().for_each(|&corner| _ = snapper.add(corner));
    clipped.as_flattened().iter().filter(|end| end.on_border).for_each(|end| _ = snapper.snap(end.point));
    let segments: Vec<[usize; 2]> = clipped.iter().map(|ends| ends.map(|end| snapper.snap(end.point))).collect();

    let mut triangulation = Constrained::bulk_load_cdt(indexed(snapper.points.iter().copied()), Vec::new()).ok()?;
    if triangulation.num_vertices() != snapper.points.len() {
        return None;
    }
    segments.into_iter().for_each(|ends| constrain(&mut triangulation, &snapper, ends, 0));
    let triangles = triangulation.inner_faces().map(corners).collect();
    Some(without_flat_border(Mesh::new(domain.frame, snapper.points.into(), sorted(triangles))))
}

/// The borders of all cells, in plan.
fn borders(envelope: &Moreau, round: &Round, domain: &Mesh) -> Vec<[DVec2; 2]> {
    let hull = &envelope.hull;
    let radius = domain.points.iter().map(|&point| round.point(point).length()).fold(0.0, f64::max);
    let mut borders = Vec::new();
    for (face, edge) in hull.edges() {
        let ends = [next(edge), previous(edge)].map(|corner| hull.triangle(face).0[corner]);
        let own = ends.map(|end| end + envelope.shifts[face]);
        // A strip on the rim of the hull runs outwards for ever; past the domain is far enough.
        let outwards = -hull.triangle(face).edge(edge).perp().normalize();
        let beyond = match hull.beyond(face, edge) {
            Some((other, _)) => ends.map(|end| end + envelope.shifts[other]),
            None => own.map(|end| end + outwards * (2.0 * radius - end.dot(outwards)).max(0.0)),
        };
        borders.extend(
            [own, beyond, [own[0], beyond[0]], [own[1], beyond[1]]].map(|ends| ends.map(|end| round.plan(end))),
        );
    }
    borders
}

#[derive(Clone, Copy)]
struct End {
    point: DVec2,
    on_border: bool,
}

/// The part of a segment inside a convex polygon.
fn clip(mut ends: [DVec2; 2], polygon: &[DVec2], domain: &Mesh) -> Option<[End; 2]> {
    let is_well_inside = |point: DVec2| domain.locate(point).is_some_and(|(_, at)| at.min_element() > 1e-9);
    if !(ends[0] + ends[1]).is_finite() {
        return None;
    }
    // Measure from the nearer end: the other can be astronomically far.
    ends.sort_by(|a, b| a.distance_squared(polygon[0]).total_cmp(&b.distance_squared(polygon[0])));
    let (along, mut enter, mut leave) = (ends[1] - ends[0], 0.0, 1.0);
    let sides = if ends.into_iter().all(is_well_inside) { &[] } else { polygon };
    for (&from, &to) in sides.iter().zip(sides.iter().cycle().skip(1)) {
        let (depth, rate) = ((to - from).perp_dot(ends[0] - from), (to - from).perp_dot(along));
        if rate > 0.0 {
            enter = f64::max(enter, -depth / rate);
        } else if rate < 0.0 {
            leave = f64::min(leave, -depth / rate);
        } else if depth < 0.0 {
            return None;
        }
    }
    let end = |t: f64, whole: DVec2, is_cut: bool| End {
        point: if is_cut { onto(polygon, ends[0] + along * t) } else { whole },
        on_border: is_cut,
    };
    (enter < leave).then(|| [end(enter, ends[0], enter > 0.0), end(leave, ends[1], leave < 1.0)])
}

/// The nearest point of a polygon's outline, which takes out the rounding of a long segment.
fn onto(polygon: &[DVec2], point: DVec2) -> DVec2 {
    let nearest = polygon
        .iter()
        .zip(polygon.iter().cycle().skip(1))
        .map(|(&from, &to)| from + (to - from) * nearest_on_segment(from, to, point));
    nearest.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point))).unwrap_or(point)
}

/// Merges points that lie within `reach` of an earlier one.
struct Snapper {
    reach: f64,
    detour: f64,
    points: Vec<DVec2>,
    cells: HashMap<[i64; 2], Vec<usize>>,
}

impl Snapper {
    /// Cells are much wider than the reach, so that most points need look in only one.
    fn cell(&self, point: DVec2) -> [i64; 2] {
        (point / (32.0 * self.reach)).floor().as_i64vec2().into()
    }

    fn add(&mut self, point: DVec2) -> usize {
        self.cells.entry(self.cell(point)).or_default().push(self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }

    fn snap(&mut self, point: DVec2) -> usize {
        let (low, high) = (self.cell(point - self.reach), self.cell(point + self.reach));
        let cells = (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y]));
        let near = cells
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .copied()
            .find(|&index| self.points[index].distance(point) <= self.reach);
        near.unwrap_or_else(|| self.add(point))
    }
}

/// Snapping can make two borders cross near an end of one. The new one is then led through that end.
fn constrain(triangulation: &mut Constrained, snapper: &Snapper, [from, to]: [usize; 2], detours: usize) {
    let [start, end] = [from, to].map(FixedVertexHandle::from_index);
    if from == to || !triangulation.try_add_constraint(start, end).is_empty() || detours > 8 {
        return;
    }
    let (a, b) = (snapper.points[from], snapper.points[to]);
    let distance = |via: usize| snapper.points[via].distance(a.lerp(b, nearest_on_segment(a, b, snapper.points[via])));
    let in_the_way = triangulation
        .get_conflicting_edges_between_vertices(start, end)
        .flat_map(|edge| edge.vertices().map(|vertex| vertex.index()));
    if let Some(via) =
        in_the_way.min_by(|&p, &q| distance(p).total_cmp(&distance(q))).filter(|&via| distance(via) <= snapper.detour)
    {
        constrain(triangulation, snapper, [from, via], detours + 1);
        constrain(triangulation, snapper, [via, to], detours + 1);
    }
}
