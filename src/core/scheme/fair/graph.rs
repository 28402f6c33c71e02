//! Points and straight edges in the plane, which are cut wherever they would cross.
//!
//! Everything here is in the space in which distances are measured. Under a mirror, only the side of the greater x and y
//! is kept.

use std::collections::HashMap;

use glam::{DVec2, I64Vec2};
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree, RTreeObject};

use super::heights::{Height, Meeting};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::nearest_on_segment;
use crate::core::base::number::tick_label;
use crate::core::mesh::domain::{Mirror, crosses};
use crate::core::mesh::triangulate::HAIRLINE_DEPTH;
use crate::core::mesh::{Frame, PerVertex, VertexId};

/// Curves that run along each other can cut each other ever finer. An edge that needs more cuts than this is refused.
const MOST_CUTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Of the border.
    Side,
    Crease,
    /// Runs beside a crease, and gives way to anything but a side.
    Guide,
}

/// A point of a curve.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub at: DVec2,
    /// How many spans it lies from the start of its track.
    pub along: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub kind: Kind,
    pub ends: [VertexId; 2],
    /// The track whose heights it has, and where on that its ends are.
    track: Option<(usize, [f64; 2])>,
}

type Entry = GeomWithData<Line<[f64; 2]>, Edge>;

pub(super) struct Graph {
    frame: Frame,
    pub mirror: Mirror,
    pub points: PerVertex<DVec2>,
    pub heights: PerVertex<Option<Height>>,
    pub meetings: Vec<Meeting>,
    vertex_at: HashMap<[u64; 2], VertexId>,
    /// A vertex in each square, a hairline wide, that holds any.
    vertex_in: HashMap<I64Vec2, VertexId>,
    edges: RTree<Entry>,
    /// A cut this near a vertex goes through it.
    pub snap: f64,
    /// The older method for creases did not, and its documents keep their surface.
    pub closes_seams: bool,
    /// Of the domain, for messages.
    size: f64,
}

impl Edge {
    fn height_at(&self, share: f64) -> Option<Height> {
        let (track, [from, to]) = self.track?;
        Some(Height::OnTrack { track, along: from + share * (to - from) })
    }

    fn halves(&self, middle: VertexId, share: f64) -> [Self; 2] {
        let part = |ends: [VertexId; 2], shares: [f64; 2]| Self {
            kind: self.kind,
            ends,
            track: self.track.map(|(track, [from, to])| (track, shares.map(|share| from + share * (to - from)))),
        };
        [part([self.ends[0], middle], [0.0, share]), part([middle, self.ends[1]], [share, 1.0])]
    }
}

impl Graph {
    pub fn new(frame: Frame, mirror: Mirror, snap: f64, size: f64) -> Self {
        Self {
            frame,
            mirror,
            points: PerVertex::default(),
            heights: PerVertex::default(),
            meetings: Vec::new(),
            vertex_at: HashMap::new(),
            vertex_in: HashMap::new(),
            edges: RTree::new(),
            snap,
            closes_seams: true,
            size,
        }
    }

    /// The vertex at a point or a hairline from it, which is added if there is none.
    pub fn vertex(&mut self, mut point: DVec2) -> VertexId {
        // A vertex a hairline from a mirror would have an image beside it, and the seam would open between the two.
        for axis in 0..2 {
            if let Some(line) = self.mirror.line(axis)
                && self.closes_seams
                && (point[axis] - line).abs() <= HAIRLINE_DEPTH * self.size
            {
                point[axis] = line;
            }
        }
        let cell = self.cell_of(point);
        let around = (0..9).map(|place| cell + I64Vec2::new(place % 3 - 1, place / 3 - 1));
        let mut near = around.filter_map(|cell| self.vertex_in.get(&cell).copied());
        let is_same = |vertex: &VertexId| self.points[*vertex].distance(point) <= HAIRLINE_DEPTH * self.size;
        match self.vertex_at.get(&bits_of(point)).copied().or_else(|| near.find(is_same)) {
            Some(known) => known,
            None => self.vertex_exactly(point),
        }
    }

    fn cell_of(&self, point: DVec2) -> I64Vec2 {
        (point / (HAIRLINE_DEPTH * self.size)).floor().as_i64vec2()
    }

    /// The same for a site, which stays where it is however near another.
    pub fn vertex_exactly(&mut self, point: DVec2) -> VertexId {
        let unused = VertexId::new(self.points.len());
        let vertex = *self.vertex_at.entry(bits_of(point)).or_insert(unused);
        if vertex == unused {
            self.vertex_in.insert(self.cell_of(point), vertex);
            self.points.push(point);
            self.heights.push(None);
        }
        vertex
    }

    pub fn pin(&mut self, vertex: VertexId, height: Option<Height>) {
        match (self.heights[vertex], height) {
            (None, _) => self.heights[vertex] = height,
            (Some(first), Some(second)) if first != second => {
                self.meetings.push(Meeting { at: self.in_user(self.points[vertex]), heights: [first, second] });
            }
            _ => {}
        }
    }

    fn in_user(&self, point: DVec2) -> DVec2 {
        self.frame.to_user(point / self.frame.measured(DVec2::ONE))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.edges.iter().map(|entry| entry.data)
    }

    /// Whether no edge of these kinds passes within a distance of a point.
    pub fn is_clear(&self, point: DVec2, distance: f64, kinds: &[Kind]) -> bool {
        let point = point.to_array();
        let mut near = self.edges.locate_within_distance(point, distance * distance);
        !near.any(|entry| kinds.contains(&entry.data.kind) && entry.distance_2(&point) < distance * distance)
    }

    /// The ends of every stretch of a crease, mirror images included.
    pub fn crease_lines(&self) -> Vec<[DVec2; 2]> {
        let mut lines = Vec::new();
        for flip in self.mirror.flips() {
            for edge in self.edges().filter(|edge| edge.kind == Kind::Crease) {
                lines.push(edge.ends.map(|end| self.mirror.image(self.points[end], flip)));
            }
        }
        lines
    }

    /// How near other creases come to a stretch of one, if that is under `reach`. Those that are joined to the stretch
    /// within the distance `joined` do not count.
    pub fn gap_to_other_creases(&self, [from, to]: [DVec2; 2], reach: f64, joined: f64) -> f64 {
        let stretch = Line::new(from.to_array(), to.to_array());
        let radius = from.distance(to) / 2.0 + reach.max(joined);
        let near = self.edges.locate_within_distance(from.midpoint(to).to_array(), radius * radius);
        let mut others: Vec<&Entry> = near.filter(|entry| entry.data.kind == Kind::Crease).collect();
        let distance = |vertex: VertexId| stretch.distance_2(&self.points[vertex].to_array()).sqrt();

        let ends = others.iter().flat_map(|entry| entry.data.ends);
        let mut waiting: Vec<VertexId> = ends.filter(|&end| distance(end) <= HAIRLINE_DEPTH * self.size).collect();
        while let Some(vertex) = waiting.pop() {
            for entry in others.extract_if(.., |entry| entry.data.ends.contains(&vertex)) {
                waiting.extend(entry.data.ends.into_iter().filter(|&end| distance(end) < joined));
            }
        }
        let mut gap = f64::INFINITY;
        for entry in others {
            let to_own_ends = [from, to].map(|end| entry.distance_2(&end.to_array()).sqrt());
            gap = entry.data.ends.map(distance).into_iter().chain(to_own_ends).fold(gap, f64::min);
        }
        gap
    }

    /// Frees the vertex at a point from the height of its curve. A site keeps its own.
    pub fn release(&mut self, point: DVec2) {
        if let Some(&vertex) = self.vertex_at.get(&bits_of(point))
            && matches!(self.heights[vertex], Some(Height::OnTrack { along, .. }) if along.fract() != 0.0)
        {
            self.heights[vertex] = None;
        }
    }

    /// Adds what lies on the kept side of the stretch between two stations. With a `track`, its ends are pinned.
    pub fn add_stretch(&mut self, kind: Kind, stations: [Station; 2], track: Option<usize>) -> Result<()> {
        let Some(stations) = self.kept_part(stations) else { return Ok(()) };
        let ends = stations.map(|station| self.vertex(station.at));
        let edge = Edge { kind, ends, track: track.map(|track| (track, stations.map(|station| station.along))) };
        self.pin(ends[0], edge.height_at(0.0));
        self.pin(ends[1], edge.height_at(1.0));

        let mut waiting = vec![edge];
        for _ in 0..MOST_CUTS {
            let Some(edge) = waiting.pop() else { return Ok(()) };
            waiting.extend(self.add_or_cut(edge)?);
        }
        Err(self.refusal("curves run too close along each other", stations[0].at))
    }

    fn kept_part(&self, mut stations: [Station; 2]) -> Option<[Station; 2]> {
        for axis in 0..2 {
            let Some(line) = self.mirror.line(axis) else { continue };
            let [first, second] = stations.map(|station| station.at[axis] - line);
            if first.max(second) < 0.0 {
                return None;
            }
            for (end, beyond) in [first, second].into_iter().enumerate() {
                if beyond < 0.0 {
                    let share = beyond / (beyond - [second, first][end]);
                    let (own, other) = (stations[end], stations[1 - end]);
                    stations[end].at = own.at.lerp(other.at, share);
                    stations[end].at[axis] = line;
                    stations[end].along = own.along + share * (other.along - own.along);
                }
            }
        }
        Some(stations)
    }

    fn entry(&self, edge: Edge) -> Entry {
        let [from, to] = edge.ends.map(|end| self.points[end].to_array());
        Entry::new(Line::new(from, to), edge)
    }

    /// Adds an edge that crosses no other. Otherwise it returns the parts of both, which must be added again.
    fn add_or_cut(&mut self, edge: Edge) -> Result<Vec<Edge>> {
        if edge.ends[0] == edge.ends[1] {
            return Ok(Vec::new());
        }
        let entry = self.entry(edge);
        let line = edge.ends.map(|end| self.points[end]);
        let near = self.edges.locate_in_envelope_intersecting(entry.envelope()).map(|entry| entry.data);
        let crossed = near.filter(|other| crosses(line, other.ends.map(|end| self.points[end])));
        let Some(other) = crossed.min_by_key(|other| (other.kind == Kind::Side, other.ends)) else {
            self.edges.insert(entry);
            return Ok(Vec::new());
        };
        match (edge.kind, other.kind) {
            (Kind::Side, Kind::Side) => Err(self.refusal("the outline crosses itself", line[0].midpoint(line[1]))),
            (Kind::Guide, Kind::Crease | Kind::Guide) => Ok(Vec::new()),
            _ => {
                self.edges.remove(&self.entry(other));
                Ok(self.cut_both(other, edge))
            }
        }
    }

    fn cut_both(&mut self, old: Edge, new: Edge) -> Vec<Edge> {
        let [[a, b], [c, d]] = [old, new].map(|edge| edge.ends.map(|end| self.points[end]));
        let crossing = a.lerp(b, (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c));
        // A guide may bend to meet a vertex, but it must not bend the border.
        let ends = if new.kind == Kind::Guide { old.ends.to_vec() } else { [old.ends, new.ends].concat() };
        let near_end = ends.into_iter().find(|&end| self.points[end].distance(crossing) < self.snap);
        let middle = near_end.unwrap_or_else(|| self.vertex(crossing));

        let mut parts = Vec::new();
        for edge in [old, new] {
            let [from, to] = edge.ends.map(|end| self.points[end]);
            let share = nearest_on_segment(from, to, self.points[middle]);
            self.pin(middle, edge.height_at(share));
            parts.extend(edge.halves(middle, share));
        }
        // The old edge's parts go in first, so that they keep their precedence.
        parts.reverse();
        parts
    }

    fn refusal(&self, cause: &str, near: DVec2) -> Error {
        let [x, y] = self.in_user(near).to_array().map(|coordinate| tick_label(coordinate, self.size));
        Error::new(ErrorKind::BadDomain, format!("{cause} near ({x}, {y})"))
    }
}

/// Adding zero turns -0 into 0.
fn bits_of(point: DVec2) -> [u64; 2] {
    (point + 0.0).to_array().map(f64::to_bits)
}
