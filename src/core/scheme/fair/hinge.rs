//! A crease as a hinge: a narrow band in which bending across the line costs next to nothing.
//!
//! A C¹ spline cannot hold a true crease along a bent line, since two edges that are not in line fix the tangent plane at
//! their vertex for both sides. So the crease is rounded, between rows of vertices that run beside it.
//!
//! ```text
//!   −6w        −2w   −w/2  0  w/2    2w         6w
//!    |          |      |///|///|      |          |
//! ```

use glam::DVec2;
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

use super::graph::{Graph, Kind, Station};
use super::lattice::Lattice;
use crate::core::base::error::Result;

/// How many widths the rows lie to each side. The outer ones let the triangles grow gradually.
const ROWS: [f64; 3] = [0.5, 2.0, 6.0];
/// A point of a row is left out if another stretch of any crease is nearer than this share of its own distance.
const LEAST_OF_OFFSET: f64 = 0.85;
/// And if a side, a site or another row is nearer than this share of it.
const LEAST_CLEARANCE: f64 = 0.3;
/// A row is still joined across this many points that were left out, as where it passes the border.
const LONGEST_GAP: usize = 1;

/// The bands of all creases, in the space in which distances are measured.
pub(super) struct Hinges {
    lines: RTree<Line<[f64; 2]>>,
    pub width: f64,
}

impl Hinges {
    /// The cost of bending across a crease, as a share of the usual.
    pub const SOFTNESS: f64 = 1e-5;

    pub fn new(lines: impl Iterator<Item = [DVec2; 2]>, width: f64) -> Self {
        Self { lines: RTree::bulk_load(lines.map(|[from, to]| Line::new(from.into(), to.into())).collect()), width }
    }

    /// The unit vector along the crease whose band holds a point.
    pub fn along(&self, point: DVec2) -> Option<DVec2> {
        let point = point.to_array();
        let near = self.lines.locate_within_distance(point, (self.width / 2.0).powi(2));
        let line = near.min_by(|a, b| a.distance_2(&point).total_cmp(&b.distance_2(&point)))?;
        (DVec2::from(line.to) - DVec2::from(line.from)).try_normalize()
    }

    /// Lays the rows beside creases, each given by its stations. The inner rows of all come before any outer one.
    pub fn add_rows(&self, graph: &mut Graph, creases: &[Vec<Station>], lattice: &Lattice) -> Result<()> {
        let pinned = RTree::bulk_load(graph.points.iter().map(|point| point.to_array()).collect());
        let spines: Vec<Vec<[DVec2; 2]>> = creases.iter().map(|stations| self.spine(graph, stations)).collect();
        for offset in ROWS.into_iter().flat_map(|row| [row * self.width, -row * self.width]) {
            let clearance = LEAST_CLEARANCE * offset.abs();
            for spine in &spines {
                let mut row: Vec<(usize, DVec2)> = Vec::new();
                for (place, &[centre, normal]) in spine.iter().enumerate() {
                    let at = centre + normal * offset;
                    let is_needed = offset.abs() <= self.width.max(lattice.spacing_at(at));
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
        Ok(())
    }

    /// Each station with the normal there. An end at the border gets one more beyond, so that the rows run out to it.
    fn spine(&self, graph: &Graph, stations: &[Station]) -> Vec<[DVec2; 2]> {
        let mut points: Vec<DVec2> = stations.iter().map(|station| station.at).collect();
        let is_closed = points[0] == points[points.len() - 1];
        for _ in 0..2 {
            let (end, before) = (points[points.len() - 1], points[points.len() - 2]);
            if !is_closed && !graph.is_clear(end, self.width, &[Kind::Side]) {
                points.push(end + (end - before).normalize() * (ROWS[ROWS.len() - 1] * self.width));
            }
            points.reverse();
        }

        let last = points.len() - 1;
        let direction = |from: usize| (points[from + 1] - points[from]).normalize_or_zero();
        let mut spine = Vec::new();
        for (place, &point) in points.iter().enumerate() {
            let behind = if place == 0 && is_closed { last - 1 } else { place.saturating_sub(1) };
            let ahead = if place == last && is_closed { 0 } else { place.min(last - 1) };
            spine.push([point, (direction(behind) + direction(ahead)).normalize_or_zero().perp()]);
        }
        spine
    }
}
