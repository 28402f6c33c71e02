//! Splines on the lines of a table, whose sites are all the crossings of some x with some y.
//!
//! ```text
//!   ●───────●      Each cell has a vertex at its centre, and each of its four triangles is split at its centroid.
//!   │ ╲   ╱ │      Unlike incentres, that looks the same however the cell is stretched. So whatever shape a square
//!   │   ○   │      cell can keep, a graded or a stepped table can keep too.
//!   │ ╱   ╲ │
//!   ●───────●
//! ```
//!
//! With no slope at the crossings, a cell rises along each axis that its corners rise along. So a rising table always
//! has a rising spline, which is found by lowering the slopes where the verdicts ask for it. (Beatson and Ziegler do the
//! same with another element, in "Monotonicity preserving surface interpolation".)

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use super::heights::Height;
use super::layout::Layout;
use crate::core::base::error::Result;
use crate::core::base::geometry::{CENTROID, Tangent, height_range};
use crate::core::base::progress::Progress;
use crate::core::bezier::Split;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{Mesh, PerVertex, SiteId, VertexId};
use crate::core::scheme::powell_sabin::Spline;
use crate::core::surface::Surface;
use crate::core::verdict::{Question, Verdict};

/// Of a triangle from two corners of a cell to its centre. Each R is on the line between two centroids.
const SPLIT: Split = Split { centre: CENTROID, along: [2.0 / 3.0, 1.0 / 3.0, 0.5] };
/// Steps of 1, 2, 5 and 10 are within this of each other, and a lattice follows those well enough.
const GRADED_RATIO: f64 = 10.0;
const TRIANGLES_PER_CELL: usize = 4;
/// Two quadratics rise from end to end as long as neither end is steeper than this many times their chord.
const MOST_OF_CHORD: f64 = 2.0;
/// The shares of its slopes that a crossing keeps, as one of its cells fails again and again.
const DAMPINGS: [f64; 6] = [1.0, 0.8, 0.6, 0.4, 0.2, 0.0];
/// A damped crossing can make the next cell fail. If that has not died down after this many rounds, all slopes go.
const MOST_ROUNDS: usize = 40;
/// How far rounding can carry an ordinate past a bound, as a share of the heights. Evaluation takes that out.
const ORDINATE_ROUNDING: f64 = 8.0 * f64::EPSILON;

pub(super) struct Table<'a> {
    dataset: &'a Dataset,
    /// The x and the y of its lines, rising, in the coordinates of the dataset's mesh.
    lines: [Vec<f64>; 2],
    /// At each crossing, row by row.
    sites: Vec<SiteId>,
}

impl<'a> Table<'a> {
    /// `None` unless the sites fill a table, which is also the domain.
    pub fn of(dataset: &'a Dataset) -> Option<Self> {
        if !dataset.is_on_convex_hull || dataset.sketch.is_drawn() {
            return None;
        }
        let point = |site: SiteId| dataset.mesh.points[dataset.vertex(site)] + 0.0;
        let mut sites: Vec<SiteId> = dataset.used_sites().collect();
        let lines = [0, 1].map(|axis| {
            let mut places: Vec<f64> = sites.iter().map(|&site| point(site)[axis]).collect();
            places.sort_unstable_by(f64::total_cmp);
            places.dedup();
            places
        });
        if lines[0].len().checked_mul(lines[1].len()) != Some(sites.len()) {
            return None;
        }
        sites.sort_by(|&a, &b| point(a).y.total_cmp(&point(b).y).then(point(a).x.total_cmp(&point(b).x)));
        Some(Self { dataset, lines, sites })
    }

    /// Whether its cells differ so much in size that no lattice would suit them all.
    pub fn is_graded(&self) -> bool {
        self.lines.iter().any(|lines| {
            let [least, most] = height_range(lines.windows(2).map(|pair| pair[1] - pair[0]));
            most > GRADED_RATIO * least
        })
    }

    /// The table's mesh with each cell cut into `parts` by `parts`, and its sites pinned.
    pub fn layout(&self, parts: usize) -> Layout {
        let lines = self.lines.each_ref().map(|lines| divided(lines, parts));
        let mut pins = Vec::new();
        for (place, &site) in self.sites.iter().enumerate() {
            let (row, column) = (place / self.lines[0].len(), place % self.lines[0].len());
            pins.push((VertexId::new(parts * (row * lines[0].len() + column)), Height::Site(site)));
        }
        Layout::of_table(Arc::new(self.mesh_on(&lines)), pins, SPLIT)
    }

    /// The crossings come first, row by row, and then the centres.
    fn mesh_on(&self, [xs, ys]: &[Vec<f64>; 2]) -> Mesh {
        let mut points: PerVertex<DVec2> = ys.iter().flat_map(|&y| xs.iter().map(move |&x| DVec2::new(x, y))).collect();
        let mut triangles = Vec::new();
        for corners in cells(xs.len(), ys.len()) {
            let corners = corners.map(VertexId::new);
            let centre = VertexId::new(points.len());
            let middle = points[corners[0]].midpoint(points[corners[2]]);
            points.push(middle);
            triangles.extend((0..TRIANGLES_PER_CELL).map(|side| [corners[side], corners[(side + 1) % 4], centre]));
        }
        Mesh::new(self.dataset.mesh.frame, points, triangles.into())
    }

    /// A spline through the table that keeps its bounds and of which all the `promises` are proven, if lowering its slopes gives one.
    pub fn damped_spline(
        &self,
        promises: &[Question],
        [least, greatest]: [f64; 2],
        scale: f64,
        progress: &Progress,
    ) -> Result<Option<Arc<Spline>>> {
        let mesh = Arc::new(self.mesh_on(&self.lines));
        let cells: Vec<[usize; 4]> = cells(self.lines[0].len(), self.lines[1].len()).collect();
        let undamped: Vec<Tangent> = (0..self.sites.len()).map(|crossing| self.tangent(crossing)).collect();
        let rounding = ORDINATE_ROUNDING * scale;
        let last = DAMPINGS.len() - 1;
        let mut failures: Vec<usize> = vec![0; undamped.len()];
        for round in 0..=MOST_ROUNDS {
            if round == MOST_ROUNDS {
                failures.fill(last);
            }
            let mut tangents: PerVertex<Tangent> =
                undamped.iter().zip(&failures).map(|(tangent, &count)| tangent.damped(DAMPINGS[count])).collect();
            for corners in &cells {
                let corners = corners.map(VertexId::new);
                let size = mesh.points[corners[2]] - mesh.points[corners[0]];
                let centre = at_centre(corners.map(|corner| tangents[corner]), size);
                tangents.push(centre);
            }
            let spline = Arc::new(Spline::new(mesh.clone(), tangents).split_alike(Some(SPLIT)));

            let mut failing: BTreeSet<usize> = BTreeSet::new();
            for question in promises {
                let report = Surface::new(spline.clone(), scale).check_with(question, progress)?;
                for triangle in mesh.triangle_ids().filter(|&own| report.verdict_on(own) != Verdict::Proven) {
                    failing.extend(cells[triangle.index() / TRIANGLES_PER_CELL]);
                }
            }
            for triangle in mesh.triangle_ids() {
                let six = spline.six_split(triangle);
                if !six.ordinates.as_flattened().iter().all(|z| (least - rounding..=greatest + rounding).contains(z)) {
                    failing.extend(cells[triangle.index() / TRIANGLES_PER_CELL]);
                }
            }
            if failing.is_empty() {
                return Ok(Some(spline));
            }
            if failing.iter().all(|&crossing| failures[crossing] == last) {
                break;
            }
            for crossing in failing {
                failures[crossing] = last.min(failures[crossing] + 1);
            }
        }
        Ok(None)
    }

    fn tangent(&self, crossing: usize) -> Tangent {
        let columns = self.lines[0].len();
        let (row, column) = (crossing / columns, crossing % columns);
        let height = |row: usize, column: usize| self.dataset.sites[self.sites[row * columns + column]].z;
        let along_x = calm_slope(&self.lines[0], column, |other| height(row, other));
        let along_y = calm_slope(&self.lines[1], row, |other| height(other, column));
        Tangent { z: height(row, column), gradient: DVec2::new(along_x, along_y) }
    }
}

/// The corners of each cell, anticlockwise from the least, as places among the crossings.
fn cells(columns: usize, rows: usize) -> impl Iterator<Item = [usize; 4]> {
    let firsts = (0..rows - 1).flat_map(move |row| (0..columns - 1).map(move |column| row * columns + column));
    firsts.map(move |first| [first, first + 1, first + 1 + columns, first + columns])
}

fn divided(lines: &[f64], parts: usize) -> Vec<f64> {
    let mut finer = Vec::new();
    for pair in lines.windows(2) {
        finer.extend((0..parts).map(|part| pair[0] + (pair[1] - pair[0]) * (part as f64 / parts as f64)));
    }
    finer.extend(lines.last());
    finer
}

/// The slope of the parabola through three neighbouring heights, held to what the chords at `place` allow.
fn calm_slope(lines: &[f64], place: usize, height: impl Fn(usize) -> f64) -> f64 {
    let chord = |from: usize| (height(from + 1) - height(from)) / (lines[from + 1] - lines[from]);
    let last_chord = lines.len() - 2;
    if last_chord == 0 {
        return chord(0);
    }
    let first = place.saturating_sub(1).min(last_chord - 1);
    let bend = (chord(first + 1) - chord(first)) / (lines[first + 2] - lines[first]);
    let mut slope = chord(first) + bend * ((lines[place] - lines[first]) + (lines[place] - lines[first + 1]));
    for beside in [place.saturating_sub(1), place.min(last_chord)] {
        let most = MOST_OF_CHORD * chord(beside);
        slope = slope.clamp(most.min(0.0), most.max(0.0));
    }
    slope
}

/// The centre of the cell's tensor product of quadratic splines, with no twist. It is exact for quadratics.
fn at_centre(corners: [Tangent; 4], size: DVec2) -> Tangent {
    let inwards = [DVec2::ONE, DVec2::new(-1.0, 1.0), DVec2::NEG_ONE, DVec2::new(1.0, -1.0)];
    // Measured from one corner, a level cell stays exactly level.
    let mut rise = 0.0;
    let mut gradient = DVec2::ZERO;
    for (corner, inwards) in corners.into_iter().zip(inwards) {
        let above_first = corner.z - corners[0].z;
        rise += (above_first + corner.gradient.dot(inwards * size / 4.0)) / 4.0;
        gradient -= inwards * above_first / size + corner.gradient / 4.0;
    }
    Tangent { z: corners[0].z + rise, gradient }
}
