//! Fills a grid by scan-converting the surface's triangles, so that no node has to be located.
//!
//! Nodes well inside a split patch are evaluated along their rows by its [`Fan`]. All others go by their barycentric
//! coordinates: those near an edge, and those whose height is so near zero or a bound that rounding could cross it.
//! A node that is just outside every triangle takes its height from the nearest point of any.

use std::ops::Range;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::height_field::Surface;
use super::nodes::Nodes;
use super::outline::{Outline, Span};
use super::snap::Snap;
use crate::core::base::geometry::{Triangle, greater, lesser};
use crate::core::bezier::{Fan, Patch, Sample};
use crate::core::mesh::{Mesh, TriangleId};

/// Rows that one thread fills at a time. Fixed, so that results do not depend on the number of threads.
const BAND_ROWS: usize = 64;
/// The triangles are sorted into bands in this many parts at once. Each part costs a list for every band.
const PARTS: usize = 4;

/// A grid that is ready to be filled, in bands of whole rows and in any order.
pub(super) struct Scan<'a> {
    surface: &'a Surface,
    /// In the mesh's coordinates.
    nodes: Nodes,
    /// The x of each column.
    xs: Vec<f64>,
    /// For each part of the mesh and each band, the triangles that come near the band's rows.
    triangles: Vec<Vec<Vec<TriangleId>>>,
}

impl<'a> Scan<'a> {
    /// The nodes are in the user's coordinates.
    pub fn new(surface: &'a Surface, nodes: Nodes) -> Self {
        let frame = surface.mesh().frame;
        let nodes = Nodes { first: frame.to_mesh(nodes.first), last: frame.to_mesh(nodes.last), ..nodes };
        let xs = (0..nodes.counts[0]).map(|column| nodes.coordinate(0, column)).collect();
        let triangles =
            (0..PARTS).into_par_iter().map(|part| triangles_by_band(surface.mesh(), part, &nodes)).collect();
        Self { surface, nodes, xs, triangles }
    }

    pub fn band_count(&self) -> usize {
        self.nodes.counts[1].div_ceil(BAND_ROWS)
    }

    /// The number of nodes in a band. Only the last can have fewer than the first.
    pub fn band_size(&self, band: usize) -> usize {
        self.rows_of(band).len() * self.xs.len()
    }

    /// Writes the height at each node of a band, row by row, and NaN outside the domain.
    pub fn fill(&self, band: usize, values: &mut [f64]) {
        values.fill(f64::NAN);
        let rows = self.rows_of(band);
        let mut filling = Band { scan: self, rows, values, runs: Vec::new(), found: Vec::new(), misses: Vec::new() };
        for part in &self.triangles {
            for &triangle in &part[band] {
                filling.fill(triangle);
            }
        }
        filling.fill_from_nearest();
    }

    fn rows_of(&self, band: usize) -> Range<usize> {
        band * BAND_ROWS..self.nodes.counts[1].min((band + 1) * BAND_ROWS)
    }
}

fn triangles_by_band(mesh: &Mesh, part: usize, nodes: &Nodes) -> Vec<Vec<TriangleId>> {
    let mut bands = vec![Vec::new(); nodes.counts[1].div_ceil(BAND_ROWS)];
    let count = mesh.triangles.len();
    for triangle in (count * part / PARTS..count * (part + 1) / PARTS).map(TriangleId::new) {
        let rows = nodes.rows_near(&mesh.triangle(triangle), mesh.frame.reach);
        if rows.is_empty() {
            continue;
        }
        for band in &mut bands[rows.start / BAND_ROWS..=(rows.end - 1) / BAND_ROWS] {
            band.push(triangle);
        }
    }
    bands
}

/// Neighbouring nodes of one row.
#[derive(Clone)]
struct Run {
    y: f64,
    /// The cell of the band at which the row begins.
    first_cell: usize,
    columns: Range<usize>,
}

/// A node that is outside a triangle, but within reach of it.
struct Miss {
    cell: usize,
    point: DVec2,
    triangle: TriangleId,
    distance: f64,
    /// The nearest point of the triangle.
    at: DVec3,
}

/// A band that is being filled.
struct Band<'a> {
    scan: &'a Scan<'a>,
    rows: Range<usize>,
    values: &'a mut [f64],
    /// The nodes well inside the triangle at hand.
    runs: Vec<Run>,
    /// Its cells that go by their barycentric coordinates. Two short loops run faster than one long one.
    found: Vec<(usize, DVec3)>,
    misses: Vec<Miss>,
}

impl Band<'_> {
    fn fill(&mut self, triangle: TriangleId) {
        let surface = self.scan.surface;
        let shape = surface.mesh().triangle(triangle);
        self.find_nodes(triangle, &shape);
        // On dense data most triangles hold no node, and need no patch.
        if self.runs.is_empty() && self.found.is_empty() {
            return;
        }
        let patch = surface.patch(triangle);
        let snap = surface.snap(triangle, &patch);
        if let Patch::Split(six) = &patch
            && let Some(fan) = &Fan::new(six)
        {
            self.evaluate_runs(fan, snap, &shape);
        } else {
            for index in 0..self.runs.len() {
                self.find_one_by_one(self.runs[index].clone(), triangle, &shape);
            }
        }
        if !self.found.is_empty() {
            self.evaluate_found(&patch, snap);
        }
    }

    fn find_nodes(&mut self, triangle: TriangleId, shape: &Triangle) {
        self.runs.clear();
        self.found.clear();
        let nodes = &self.scan.nodes;
        let reach = self.scan.surface.mesh().frame.reach;
        let rows = nodes.rows_near(shape, reach);
        let outline = Outline::new(shape, nodes, reach);
        for row in rows.start.max(self.rows.start)..rows.end.min(self.rows.end) {
            let y = nodes.coordinate(1, row);
            let first_cell = (row - self.rows.start) * nodes.counts[0];
            match outline.span(y) {
                Span::Clear(columns) => {
                    // Whether a run is empty cannot be predicted, so it is always pushed, and cut off again if it is.
                    let count = self.runs.len() + usize::from(!columns.is_empty());
                    self.runs.push(Run { y, first_cell, columns });
                    self.runs.truncate(count);
                }
                Span::Doubtful(columns) => self.find_one_by_one(Run { y, first_cell, columns }, triangle, shape),
            }
        }
    }

    fn find_one_by_one(&mut self, run: Run, triangle: TriangleId, shape: &Triangle) {
        for column in run.columns {
            let cell = run.first_cell + column;
            let point = DVec2::new(self.scan.xs[column], run.y);
            let at = shape.barycentric(point);
            if at.cmpge(DVec3::ZERO).all() {
                self.found.push((cell, at));
            } else if self.values[cell].is_nan() {
                let (at, distance) = shape.nearest(point);
                if distance <= self.scan.surface.mesh().frame.reach {
                    self.misses.push(Miss { cell, point, triangle, distance, at });
                }
            }
        }
    }

    /// Fills the nodes that are in no triangle, but within reach of some.
    fn fill_from_nearest(mut self) {
        let mut misses = std::mem::take(&mut self.misses);
        misses.retain(|miss| self.values[miss.cell].is_nan());
        misses.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        for miss in misses {
            if self.values[miss.cell].is_nan() {
                self.values[miss.cell] = self.height_outside(&miss);
            }
        }
    }

    /// The same as [`Surface::sample_in_mesh`] gives, which would first index the whole mesh.
    fn height_outside(&self, miss: &Miss) -> f64 {
        let surface = self.scan.surface;
        let patch = surface.patch(miss.triangle);
        let level = if let Patch::Split(six) = &patch { six.level() } else { None };
        let z = surface.snap(miss.triangle, &patch).apply(level.unwrap_or_else(|| patch.value(miss.at)));
        let tolerance = surface.mesh().frame.tolerance;
        if miss.distance <= tolerance {
            return z;
        }
        if patch.triangle().thickness() < tolerance {
            return surface.sample_in_mesh(miss.point).map_or(f64::NAN, |sample| sample.z);
        }
        let on_border = Sample { z, ..patch.sample(miss.at) };
        surface.continued(on_border, miss.point - patch.triangle().point(miss.at)).z
    }

    fn evaluate_runs(&mut self, fan: &Fan, snap: Snap, shape: &Triangle) {
        let (mut lowest, mut highest) = (f64::INFINITY, f64::NEG_INFINITY);
        for run in &self.runs {
            let height_at = fan.along_row(run.y);
            let cells = &mut self.values[run.first_cell..][run.columns.clone()];
            for (cell, &x) in cells.iter_mut().zip(&self.scan.xs[run.columns.clone()]) {
                *cell = height_at(x);
                lowest = lesser(lowest, *cell);
                highest = greater(highest, *cell);
            }
        }

        let is_safe = snap.safe_heights();
        if is_safe(lowest) && is_safe(highest) && (lowest < 0.0) == (highest < 0.0) {
            return;
        }
        for run in &self.runs {
            for column in run.columns.clone() {
                let cell = run.first_cell + column;
                if !is_safe(self.values[cell]) {
                    self.found.push((cell, shape.nearest(DVec2::new(self.scan.xs[column], run.y)).0));
                }
            }
        }
    }

    fn evaluate_found(&mut self, patch: &Patch, snap: Snap) {
        let Patch::Split(six) = patch else {
            for &(cell, at) in &self.found {
                self.values[cell] = snap.apply(patch.value(at));
            }
            return;
        };
        let heights = six.heights();
        let level = six.level();
        for &(cell, at) in &self.found {
            self.values[cell] = snap.apply(level.unwrap_or_else(|| heights.at(at)));
        }
    }
}
