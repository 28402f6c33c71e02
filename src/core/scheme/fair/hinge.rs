//! A rounded crease as a hinge: a narrow band in which bending across the line costs next to nothing.
//!
//! The band lies between rows of vertices that run beside the crease, at these multiples of its width w:
//!
//! ```text
//!   −6w        −2w   −w/2  0  w/2    2w         6w
//!    |          |      |///|///|      |          |
//! ```
//!
//! Where a site or another crease comes into the band, the rows would collide and carry a steep slope far. So there the
//! band narrows.

use glam::DVec2;
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};

use super::graph::{Graph, Kind, Station};
use super::lattice::Lattice;
use crate::core::base::error::Result;
use crate::core::base::geometry::nearest_on_segment;

/// How many widths the rows lie to each side. The outer ones let the triangles grow gradually.
const ROWS: [f64; 3] = [0.5, 2.0, 6.0];
/// A point of a row is left out if another stretch of any crease is nearer than this share of its own distance.
const LEAST_OF_OFFSET: f64 = 0.85;
/// And if a side, a site or another row is nearer than this share of it.
const LEAST_CLEARANCE: f64 = 0.3;
/// A row is still joined across this many points that were left out, as where it passes the border.
const LONGEST_GAP: usize = 1;
/// The cost of bending across a crease of the full width, as a share of the usual.
const SOFTNESS: f64 = 1e-5;
/// A narrowed band is this share of the gap wide, which leaves two bands half of the gap between them.
const WIDTH_PER_GAP: f64 = 0.5;
/// It widens again by at most this much per length, so that its rows stay nearly parallel to the crease.
const MOST_WIDENING: f64 = 0.25;
/// Two stretches that lead to each other within this many widths are one bend or one junction, and no close pair.
const JOINED_WITHIN_WIDTHS: f64 = 4.0;

/// The rows need a station only every so many widths, or where the crease has turned by the angle with this cosine, 5°.
const SHORTEST_IN_WIDTHS: f64 = 0.5;
const LEAST_TURN_COSINE: f64 = 0.996;

/// A crease's stations, and the width of its band at each.
pub(super) struct Band {
    stations: Vec<Station>,
    widths: Vec<f64>,
}

impl Band {
    pub fn even(stations: Vec<Station>, width: f64) -> Self {
        Self { widths: vec![width; stations.len()], stations }
    }

    /// The same, without the stations of a densely sampled crease that its rows have no use for.
    pub fn thinned(stations: &[Station], width: f64) -> Self {
        let mut kept = vec![stations[0]];
        for pair in stations[1..].windows(2) {
            let (behind, ahead) = (pair[0].at - kept[kept.len() - 1].at, pair[1].at - pair[0].at);
            let is_far = behind.length() + ahead.length() >= SHORTEST_IN_WIDTHS * width;
            if is_far || behind.normalize_or_zero().dot(ahead.normalize_or_zero()) < LEAST_TURN_COSINE {
                kept.push(pair[0]);
            }
        }
        kept.extend(stations.last());
        Self::even(kept, width)
    }

    pub fn stretches(&self) -> impl Iterator<Item = [Station; 2]> {
        self.stations.windows(2).map(|pair| [pair[0], pair[1]])
    }

    /// Narrows the band where sites or the graph's other creases are close, but not under `least`.
    pub fn narrow(&mut self, graph: &Graph, sites: &RTree<[f64; 2]>, least: f64) {
        let full = self.widths[0];
        let reach = full / WIDTH_PER_GAP;
        for place in 1..self.stations.len() {
            let ends = [self.stations[place - 1].at, self.stations[place].at];
            let to_creases = graph.gap_to_other_creases(ends, reach, JOINED_WITHIN_WIDTHS * full);
            let width = (WIDTH_PER_GAP * gap_to_sites(ends, sites, reach).min(to_creases)).max(least);
            for own in &mut self.widths[place - 1..=place] {
                *own = own.min(width);
            }
        }
        let last = self.stations.len() - 1;
        let is_closed = self.stations[0].at == self.stations[last].at;
        let forwards = (0..last).map(|place| (place, place + 1));
        let across_seam = if is_closed { vec![(last, 0), (0, last)] } else { Vec::new() };
        let backwards = (0..last).rev().map(|place| (place + 1, place));
        for (from, to) in forwards.chain(backwards).chain(across_seam) {
            let distance = self.stations[from].at.distance(self.stations[to].at);
            self.widths[to] = self.widths[to].min(self.widths[from] + MOST_WIDENING * distance);
        }
    }

    /// Each station with the normal and the width there. An end at the border gets one more beyond, so that the rows
    /// run out to it.
    fn spine(&self, graph: &Graph) -> Vec<(DVec2, DVec2, f64)> {
        let mut points: Vec<DVec2> = self.stations.iter().map(|station| station.at).collect();
        let mut widths: Vec<f64> = self.widths.clone();
        let is_closed = points[0] == points[points.len() - 1];
        for _ in 0..2 {
            let (end, before, width) = (points[points.len() - 1], points[points.len() - 2], widths[widths.len() - 1]);
            if !is_closed && !graph.is_clear(end, width, &[Kind::Side]) {
                points.push(end + (end - before).normalize() * (ROWS[ROWS.len() - 1] * width));
                widths.push(width);
            }
            points.reverse();
            widths.reverse();
        }

        let last = points.len() - 1;
        let direction = |from: usize| (points[from + 1] - points[from]).normalize_or_zero();
        let mut spine = Vec::new();
        for (place, &point) in points.iter().enumerate() {
            let behind = if place == 0 && is_closed { last - 1 } else { place.saturating_sub(1) };
            let ahead = if place == last && is_closed { 0 } else { place.min(last - 1) };
            spine.push((point, (direction(behind) + direction(ahead)).normalize_or_zero().perp(), widths[place]));
        }
        spine
    }
}

/// The distance from a stretch to the nearest of the sites, if that is under `reach`.
pub(super) fn gap_to_sites([from, to]: [DVec2; 2], sites: &RTree<[f64; 2]>, reach: f64) -> f64 {
    let line = Line::new(from.to_array(), to.to_array());
    let near = sites.locate_within_distance(from.midpoint(to).to_array(), (from.distance(to) / 2.0 + reach).powi(2));
    near.map(|site| line.distance_2(site).sqrt()).fold(f64::INFINITY, f64::min)
}

/// A stretch of a crease, with the width of its band at each end.
type Stretch = GeomWithData<Line<[f64; 2]>, [f64; 2]>;

/// The bands of all rounded creases, in the space in which distances are measured.
#[derive(Default)]
pub(super) struct Hinges {
    stretches: RTree<Stretch>,
    full_width: f64,
}

/// How a band lets the surface bend at a point.
pub(super) struct Hinge {
    /// The unit vector along the crease.
    pub along: DVec2,
    /// The cost of bending across it, as a share of the usual.
    pub softness: f64,
}

impl Hinges {
    /// The hinges of the bands and of their mirror images. It lays their rows, the inner ones of all before any outer.
    pub fn lay(bands: &[Band], full_width: f64, graph: &mut Graph, lattice: &Lattice) -> Result<Self> {
        let pinned = RTree::bulk_load(graph.points.iter().map(|point| point.to_array()).collect());
        let spines: Vec<_> = bands.iter().map(|band| band.spine(graph)).collect();
        for multiple in ROWS.into_iter().flat_map(|row| [row, -row]) {
            for spine in &spines {
                let mut row: Vec<(usize, DVec2)> = Vec::new();
                for (place, &(centre, normal, width)) in spine.iter().enumerate() {
                    let offset = multiple * width;
                    let at = centre + normal * offset;
                    let clearance = LEAST_CLEARANCE * offset.abs();
                    let is_needed = offset.abs() <= width.max(lattice.spacing_at(at));
                    let has_room = graph.is_clear(at, LEAST_OF_OFFSET * offset.abs(), &[Kind::Crease])
                        && graph.is_clear(at, clearance, &[Kind::Side, Kind::Guide])
                        && pinned.locate_within_distance(at.into(), clearance * clearance).next().is_none();
                    if is_needed && has_room {
                        row.push((place, at));
                    }
                }
                for pair in row.windows(2).filter(|pair| pair[1].0 - pair[0].0 <= 1 + LONGEST_GAP) {
                    let stations = [pair[0].1, pair[1].1].map(|at| Station { at, along: 0.0 });
                    graph.add_stretch(Kind::Guide, stations, None)?;
                }
            }
        }

        let mut stretches = Vec::new();
        for flip in graph.mirror.flips() {
            for band in bands {
                for (pair, widths) in band.stations.windows(2).zip(band.widths.windows(2)) {
                    let [from, to] = [pair[0].at, pair[1].at].map(|end| graph.mirror.image(end, flip).to_array());
                    stretches.push(Stretch::new(Line::new(from, to), [widths[0], widths[1]]));
                }
            }
        }
        Ok(Self { stretches: RTree::bulk_load(stretches), full_width })
    }

    /// The hinge of the crease whose band holds a point.
    pub fn at(&self, point: DVec2) -> Option<Hinge> {
        let distance_squared = |stretch: &Stretch| stretch.distance_2(&point.to_array());
        let near = self.stretches.locate_within_distance(point.to_array(), (self.full_width / 2.0).powi(2));
        let nearest = near.min_by(|a, b| distance_squared(a).total_cmp(&distance_squared(b)))?;
        let (from, to) = (DVec2::from(nearest.geom().from), DVec2::from(nearest.geom().to));
        let along = (to - from).try_normalize()?;
        let [first, second] = nearest.data;
        let width = first + (second - first) * nearest_on_segment(from, to, point);
        if distance_squared(nearest) > (width / 2.0).powi(2) {
            return None;
        }
        // A narrower band must bend more sharply, and is softer by as much, so that it resists a fold no more.
        Some(Hinge { along, softness: SOFTNESS * (width / self.full_width) })
    }
}
