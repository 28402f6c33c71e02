//! The mesh of a fair spline: its border and creases cut into short edges, and a lattice of points in what room is left.

use std::collections::HashSet;
use std::sync::Arc;

use glam::DVec2;
use rstar::RTree;

use super::cuts::Cuts;
use super::graph::{Graph, Kind, Station};
use super::heights::{Height, Heights};
use super::hinge::{Band, Hinges, gap_to_sites};
use super::lattice::Lattice;
use super::layout::{Layout, Unfolded, unfolded};
use super::sides::is_sharp_turn;
use super::tracing::Tracing;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::limits;
use crate::core::data::dataset::Dataset;
use crate::core::data::methods::CreaseMethod;
use crate::core::data::track::{Path, Track};
use crate::core::mesh::domain::{Mirror, Role, mesh_in_rings};
use crate::core::mesh::triangulate::{HAIRLINE_DEPTH, without_hairlines};
use crate::core::mesh::{Frame, Mesh, PerVertex, SiteId, VertexId};

/// The density of the sites is judged from about this many of them.
const MOST_SAMPLED: usize = 100_000;
/// A stretch of a curve is halved while it is longer than this many spacings of the lattice.
const LONGEST_SIDE: f64 = 1.4;
/// One of a crease is halved too while it is longer than this many widths, and than this share of the domain's size.
const LONGEST_IN_WIDTHS: f64 = 7.0;
const SHORTEST_CREASE_SHARE: f64 = 0.01;
/// And any is halved while it sags by this share of its length, which is a turn of 5°, down to this share of a span.
const MOST_SAG: f64 = 0.011;
const LEAST_SHARE_FOR_SAG: f64 = 1.0 / 64.0;
/// A straight side is held straight in height only from a vertex within it. So one that has heights is halved if it is
/// longer than this share of the domain's size, and so are its stretches at a blunt corner, where it is left free.
const LONGEST_FREE_SHARE: f64 = 0.015;
/// A point of the lattice is left out if it is nearer than this many spacings to an edge, a mirror or a pinned site.
const LEAST_CLEARANCE: f64 = 0.4;
/// The width of a crease that must be rounded and is given none, as a share of the domain's size: sharp to the eye, yet
/// wide enough to mesh. A sharp crease is cut into stretches as one of this width is.
pub(crate) const CREASE_WIDTH_SHARE: f64 = 0.005;
/// Beyond these shares a crease has no digits left to be rounded in, or no longer is one.
const CREASE_WIDTH_SHARES: [f64; 2] = [1e-5, 0.25];
/// Where curves cross within this share of a crease's width from a vertex, they cross at the vertex.
const SNAP_IN_WIDTHS: f64 = 0.1;
/// The same as a share of the domain's size, for creases that may run closer than their width, as those of a kerb do.
const SHARP_SNAP_SHARE: f64 = 1e-6;
/// A site all but touches a stretch of a crease if it is nearer than this share of the stretch's length.
const TOUCHING_SHARE: f64 = 0.04;

/// What the sites are to a mesh.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sites {
    /// Each is a vertex with its height.
    Pinned,
    /// Only their density counts.
    Free,
}

/// How the surface bends across its creases.
#[derive(Clone, Copy, PartialEq)]
enum Folding {
    Sharp,
    /// Over the width, or less where things are close.
    Narrowing,
    Even,
}

/// About `vertices` vertices lie on the lattice.
pub(super) fn layout(dataset: &Dataset, sites: Sites, vertices: usize) -> Result<Layout> {
    let tolerance = HAIRLINE_DEPTH * dataset.mesh.bounds().size().min_element();
    let tracing = Tracing::of(dataset, if sites == Sites::Free { Some(tolerance) } else { None })?;
    let mut draft = Draft::new(dataset, &tracing, vertices)?;
    if sites == Sites::Free {
        draft.frame.reach += tolerance;
    } else {
        let estimated = dataset.sketch.estimated_sites();
        for site in dataset.mesh.used_vertices().map(|vertex| dataset.site(vertex)) {
            if !estimated.contains(&site) {
                draft.pin_site(site);
            }
        }
    }

    let mut ring_lines: Vec<[DVec2; 2]> = Vec::new();
    let mut creases: Vec<Vec<Station>> = Vec::new();
    for (number, track) in tracing.tracks.iter().enumerate() {
        let is_ring = number < tracing.ring_count;
        let kind = if is_ring { Kind::Side } else { Kind::Crease };
        let is_held = if is_ring { tracing.holds_rings } else { track.has_heights };
        let stations = draft.stations(track, kind, is_held);
        for pair in stations.windows(2) {
            draft.graph.add_stretch(kind, [pair[0], pair[1]], if is_held { Some(number) } else { None })?;
        }
        if is_ring {
            ring_lines.extend(stations.windows(2).map(|pair| [pair[0].at, pair[1].at]));
        } else {
            creases.push(stations);
        }
    }
    let hinges = draft.hinges(creases)?;
    draft.add_mirror_points();

    let Unfolded { mesh, pins, images } = draft.triangulated(&ring_lines, draft.free_points())?;
    let (count, limit) = (mesh.points.len(), limits::FAIR_VERTICES);
    ensure!(count <= limit, TooLarge, "a fair spline would need {count} vertices here, over the limit of {limit}");
    let is_sharp = draft.folding == Folding::Sharp;
    let cuts = if is_sharp { Cuts::new(&mesh, &draft.graph.crease_lines()) } else { Cuts::default() };
    let flips = draft.graph.mirror.flips();
    let (tracks, meetings) = (tracing.tracks, draft.graph.meetings);
    Ok(Layout { mesh: Arc::new(mesh), pins, hinges, cuts, flips, images, tracks, meetings, table_split: None })
}

/// The Delaunay triangulation of the sites in which every crease runs along edges, with the height at each vertex.
/// Its only other vertices are where creases cross, and along those that are curved.
pub(crate) fn constrained_triangulation(dataset: &Dataset) -> Result<(Mesh, PerVertex<f64>)> {
    let tracing = Tracing::of(dataset, None)?;
    let mut draft = Draft::new(dataset, &tracing, 1)?;
    draft.graph.snap = SHARP_SNAP_SHARE * draft.bounds.size().max_element();
    for vertex in dataset.mesh.used_vertices() {
        draft.pin_site(dataset.site(vertex));
    }
    let mut ring_lines: Vec<[DVec2; 2]> = Vec::new();
    for (number, track) in tracing.tracks.iter().enumerate() {
        let is_ring = number < tracing.ring_count;
        let path = track.path(&dataset.sites);
        let stations = draft.stations_by(track, |span, shares| draft.sags(&path, span, shares));
        for pair in stations.windows(2) {
            if is_ring {
                draft.graph.add_stretch(Kind::Side, [pair[0], pair[1]], None)?;
                ring_lines.push([pair[0].at, pair[1].at]);
            } else {
                draft.graph.add_stretch(Kind::Crease, [pair[0], pair[1]], Some(number))?;
            }
        }
    }

    let Unfolded { mesh, pins, .. } = draft.triangulated(&ring_lines, Vec::new())?;
    let heights = Heights::new(&tracing.tracks, &dataset.sites);
    let [low, high] = dataset.height_range();
    heights.refuse_mismatches(&draft.graph.meetings, high - low, mesh.bounds().size().max_element())?;
    ensure!(pins.len() == mesh.points.len(), Numerical, "a crease runs too close along the border");
    Ok((mesh, pins.into_iter().map(|(_, height)| heights.of(height)).collect()))
}

/// A mesh that has no triangles yet. Its points are in the space in which distances are measured.
struct Draft<'a> {
    dataset: &'a Dataset,
    frame: Frame,
    bounds: Bounds,
    crease_width: f64,
    folding: Folding,
    lattice: Lattice,
    graph: Graph,
}

impl<'a> Draft<'a> {
    fn new(dataset: &'a Dataset, tracing: &Tracing, vertices: usize) -> Result<Self> {
        let sketch = &dataset.sketch;
        let has_own_domain = sketch.has(Role::Outline) || sketch.mirror.is_on();
        let Bounds { min, max } = tracing.bounds();
        let mut frame = dataset.mesh.frame;
        if has_own_domain {
            frame = Frame::around(Bounds { min, max }).with_y_scale(frame.y_scale);
        }
        let placed = |point: DVec2| frame.measured(frame.to_mesh(point));
        let bounds = Bounds { min: placed(min), max: placed(max) };
        let size = bounds.size().max_element();
        let crease_width = sketch.crease_width.unwrap_or(CREASE_WIDTH_SHARE * size);
        let [least, most] = CREASE_WIDTH_SHARES;
        ensure!(
            !sketch.has(Role::Crease) || (least * size..=most * size).contains(&crease_width),
            BadOption,
            "the width of a crease must be from {least} to {most} of the domain's size"
        );

        // The few points of a design say little about where it needs room, so its lattice is even.
        let lattice = if has_own_domain {
            Lattice::even(bounds, vertices)
        } else {
            let mesh = &dataset.mesh;
            let sampled = mesh.used_vertices().step_by(mesh.points.len().div_ceil(MOST_SAMPLED));
            let sample: Vec<DVec2> = sampled.map(|site| frame.measured(mesh.points[site])).collect();
            Lattice::new(&sample, bounds, mesh.area() * frame.y_scale, vertices, dataset.calibration.methods.lattice)
        };
        let mirror = moved(sketch.mirror, placed);
        let folding = if !sketch.has(Role::Crease) || dataset.calibration.methods.creases == CreaseMethod::EvenlyRounded
        {
            Folding::Even
        } else if dataset.has_sharp_creases() {
            Folding::Sharp
        } else {
            Folding::Narrowing
        };
        let snap = match folding {
            Folding::Even => SNAP_IN_WIDTHS * crease_width.min(CREASE_WIDTH_SHARE * size),
            Folding::Sharp | Folding::Narrowing => SHARP_SNAP_SHARE * size,
        };
        let mut graph = Graph::new(frame, mirror, snap, size);
        graph.closes_seams = folding != Folding::Even;
        Ok(Self { dataset, frame, bounds, crease_width, folding, lattice, graph })
    }

    /// From the user's coordinates. What all but lies on a mirror is put on it.
    fn placed(&self, point: DVec2) -> DVec2 {
        let mut placed = self.frame.measured(self.frame.to_mesh(point));
        for axis in 0..2 {
            if let Some(line) = self.graph.mirror.line(axis)
                && (placed[axis] - line).abs() < HAIRLINE_DEPTH * self.bounds.size()[axis]
            {
                placed[axis] = line;
            }
        }
        placed
    }

    fn pin_site(&mut self, site: SiteId) {
        let folded = self.dataset.sketch.mirror.folded(self.dataset.sites[site].position());
        let vertex = self.graph.vertex_exactly(self.placed(folded));
        self.graph.pin(vertex, Some(Height::Site(site)));
    }

    fn stations(&self, track: &Track, kind: Kind, is_held: bool) -> Vec<Station> {
        let path = track.path(&self.dataset.sites);
        // It ends because the lattice has a least spacing.
        self.stations_by(track, |span, shares| {
            let may_sag: bool = is_held && kind == Kind::Side && self.may_sag(track, span, shares);
            may_sag || self.is_too_long(&path, span, shares, kind) || self.sags(&path, span, shares)
        })
    }

    /// From end to end, so that those of a closed track begin and end alike.
    fn stations_by(&self, track: &Track, needs_halving: impl Fn(usize, [f64; 2]) -> bool) -> Vec<Station> {
        let path = track.path(&self.dataset.sites);
        let mut stations = vec![Station { at: self.placed(track.knots[0].position), along: 0.0 }];
        for span in 0..track.span_count() {
            let mut waiting = vec![[0.0, 1.0]];
            while let Some([from, to]) = waiting.pop() {
                if needs_halving(span, [from, to]) {
                    waiting.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]);
                } else {
                    stations.push(Station { at: self.placed(path.at(span, to).truncate()), along: span as f64 + to });
                }
            }
        }
        stations
    }

    /// Whether a stretch of a straight side is too long to be left free to sag in height.
    fn may_sag(&self, track: &Track, span: usize, [from, to]: [f64; 2]) -> bool {
        if track.straight_direction(span).is_none() {
            return false;
        }
        let count: usize = track.knots.len();
        let chord = |span: usize| {
            self.placed(track.knots[(span + 1) % count].position) - self.placed(track.knots[span % count].position)
        };
        let is_whole: bool = from == 0.0 && to == 1.0;
        let starts_blunt: bool = from == 0.0 && !is_sharp_turn(chord(span + count - 1), chord(span));
        let ends_blunt: bool = to == 1.0 && !is_sharp_turn(chord(span), chord(span + 1));
        let is_long: bool = (to - from) * chord(span).length() > LONGEST_FREE_SHARE * self.bounds.size().max_element();
        is_long && (is_whole || starts_blunt || ends_blunt)
    }

    fn is_too_long(&self, path: &Path, span: usize, [from, to]: [f64; 2], kind: Kind) -> bool {
        let at = |share: f64| self.placed(path.at(span, from + share * (to - from)).truncate());
        let chord = at(1.0) - at(0.0);
        let mut longest = LONGEST_SIDE * self.lattice.spacing_at(at(0.5));
        if kind == Kind::Crease {
            let shortest = SHORTEST_CREASE_SHARE * self.bounds.size().max_element();
            longest = longest.min((LONGEST_IN_WIDTHS * self.crease_width).max(shortest));
        }
        chord.length() > longest
    }

    /// Whether a stretch of a curve leaves its chord in plan.
    fn sags(&self, path: &Path, span: usize, [from, to]: [f64; 2]) -> bool {
        let at = |share: f64| self.placed(path.at(span, from + share * (to - from)).truncate());
        let chord = at(1.0) - at(0.0);
        // A stretch that is shaped like an S does not sag in the middle.
        let sags = |share: f64| chord.perp_dot(at(share) - at(0.0)).abs() > MOST_SAG * chord.length_squared();
        to - from > LEAST_SHARE_FOR_SAG && [0.25, 0.5, 0.75].into_iter().any(sags)
    }

    /// Rounds the creases, each given by its stations, unless they are sharp.
    fn hinges(&mut self, creases: Vec<Vec<Station>>) -> Result<Hinges> {
        if self.folding == Folding::Sharp {
            return Ok(Hinges::default());
        }
        let mut bands: Vec<Band> = Vec::new();
        for stations in &creases {
            bands.push(match self.folding {
                Folding::Narrowing => Band::thinned(stations, self.crease_width),
                Folding::Even | Folding::Sharp => Band::even(stations.clone(), self.crease_width),
            });
        }
        if self.folding == Folding::Narrowing {
            let size = self.bounds.size().max_element();
            let mut spines = Graph::new(self.frame, self.graph.mirror, self.graph.snap, size);
            for stretch in bands.iter().flat_map(Band::stretches) {
                spines.add_stretch(Kind::Crease, stretch, None)?;
            }
            let sites = self.sites_off_creases();
            for band in &mut bands {
                band.narrow(&spines, &sites, CREASE_WIDTH_SHARES[0] * size);
            }
            // No smooth surface could calmly meet both a crease and a site that all but touches it. The site prevails.
            for pair in creases.iter().flat_map(|stations| stations.windows(2)) {
                let reach = TOUCHING_SHARE * pair[0].at.distance(pair[1].at);
                if gap_to_sites([pair[0].at, pair[1].at], &sites, reach) < reach {
                    self.graph.release(pair[0].at);
                    self.graph.release(pair[1].at);
                }
            }
        }
        Hinges::lay(&bands, self.crease_width, &mut self.graph, &self.lattice)
    }

    /// The pinned sites that lie on no crease.
    fn sites_off_creases(&self) -> RTree<[f64; 2]> {
        let on_creases: HashSet<VertexId> =
            self.graph.edges().filter(|edge| edge.kind == Kind::Crease).flat_map(|edge| edge.ends).collect();
        let mut sites = Vec::new();
        for vertex in VertexId::all(self.graph.points.len()).filter(|vertex| !on_creases.contains(vertex)) {
            if matches!(self.graph.heights[vertex], Some(Height::Site(_))) {
                sites.push(self.graph.points[vertex].to_array());
            }
        }
        RTree::bulk_load(sites)
    }

    /// Points along each mirror, between those that lie on it already.
    fn add_mirror_points(&mut self) {
        let mirror = self.graph.mirror;
        if let Mirror { x: Some(x), y: Some(y) } = mirror {
            self.graph.vertex(DVec2::new(x, y));
        }
        for axis in 0..2 {
            let mut on_mirror: Vec<DVec2> = self.graph.points.to_vec();
            on_mirror.retain(|point| mirror.line(axis) == Some(point[axis]));
            on_mirror.sort_by(|a, b| a[1 - axis].total_cmp(&b[1 - axis]));
            for pair in on_mirror.windows(2) {
                let steps = (pair[0].distance(pair[1]) / self.lattice.spacing_at(pair[0])).round() as u32;
                for step in 1..steps {
                    self.graph.vertex(pair[0] + (pair[1] - pair[0]) * (f64::from(step) / f64::from(steps)));
                }
            }
        }
    }

    /// The centres of the lattice's cells that have room.
    fn free_points(&self) -> Vec<DVec2> {
        let taken = RTree::bulk_load(self.graph.points.iter().map(|point| point.to_array()).collect());
        let mut points = Vec::new();
        for cell in &self.lattice.cells {
            let clearance = LEAST_CLEARANCE * cell.side;
            let is_kept =
                |axis: usize| self.graph.mirror.line(axis).is_none_or(|at| cell.centre[axis] > at + clearance);
            let has_room = self.graph.is_clear(cell.centre, clearance, &[Kind::Side, Kind::Crease, Kind::Guide])
                && taken.locate_within_distance(cell.centre.into(), clearance * clearance).next().is_none();
            if is_kept(0) && is_kept(1) && has_room {
                points.push(cell.centre);
            }
        }
        points
    }

    fn triangulated(&self, ring_lines: &[[DVec2; 2]], free_points: Vec<DVec2>) -> Result<Unfolded> {
        let in_mesh = |point: DVec2| point / self.frame.measured(DVec2::ONE);
        let points = self.graph.points.iter().copied().chain(free_points).map(in_mesh).collect();
        let edges: Vec<[VertexId; 2]> = self.graph.edges().map(|edge| edge.ends).collect();
        let lines: Vec<[DVec2; 2]> = ring_lines.iter().map(|ends| ends.map(in_mesh)).collect();
        let mut mesh: Mesh = mesh_in_rings(self.frame, points, &edges, &lines)?;
        // Mending the border's slivers would open a mirror's seam, and its flips would undo the rows beside a crease.
        let sketch = &self.dataset.sketch;
        if !sketch.mirror.is_on() {
            mesh = without_hairlines(mesh);
        }
        if !sketch.is_drawn() {
            mesh = mesh.with_hull_vertices();
        }
        Ok(unfolded(&mesh, &self.graph, moved(self.graph.mirror, in_mesh)))
    }
}

/// The same mirror in other coordinates.
fn moved(mirror: Mirror, map: impl Fn(DVec2) -> DVec2) -> Mirror {
    Mirror { x: mirror.x.map(|x| map(DVec2::new(x, 0.0)).x), y: mirror.y.map(|y| map(DVec2::new(0.0, y)).y) }
}
