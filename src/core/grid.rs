//! A surface's heights on a regular grid, by scan-converting its triangles.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::error::{Result, ensure};
use super::geometry::{Bounds, Triangle, next};
use super::limits;
use super::progress::Progress;
use super::surface::Surface;

/// Rows that one thread fills at a time. Fixed, so that results do not depend on the number of threads.
const BAND: usize = 32;

/// Heights on a regular grid of nodes.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(crate) nodes: Nodes,
    values: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Nodes {
    pub first: DVec2,
    pub last: DVec2,
    pub step: DVec2,
    pub counts: [usize; 2],
}

impl Nodes {
    /// Spans the bounds, ends included.
    pub fn spanning(bounds: Bounds, counts: [usize; 2]) -> Result<Self> {
        ensure!(counts[0] >= 2 && counts[1] >= 2, "a grid needs at least 2 nodes each way");
        let cells = DVec2::from(counts.map(|count| count as f64));
        Self::check_size(cells)?;
        Ok(Self { first: bounds.min, last: bounds.max, step: bounds.size() / (cells - 1.0), counts })
    }

    /// Starts at the lower left corner of the bounds and covers them with square cells of exactly this size.
    pub fn spaced(bounds: Bounds, cell: f64) -> Result<Self> {
        ensure!(cell > 0.0 && cell.is_finite(), "the cell size must be a positive number");
        let steps = (bounds.size() / cell - 1e-9).ceil().max(DVec2::ONE);
        Self::check_size(steps + 1.0)?;
        let counts = steps.to_array().map(|steps| steps as usize + 1);
        Ok(Self { first: bounds.min, last: bounds.min + steps * cell, step: DVec2::splat(cell), counts })
    }

    pub fn check_size(counts: DVec2) -> Result<()> {
        let (DVec2 { x, y }, limit) = (counts, limits::GRID_CELLS);
        ensure!(
            x * y <= limit as f64,
            "a grid of {x:.0} by {y:.0} is over the limit of {limit} cells; choose a coarser one"
        );
        Ok(())
    }

    pub fn coordinate(&self, axis: usize, index: usize) -> f64 {
        if index + 1 == self.counts[axis] { self.last[axis] } else { self.first[axis] + self.step[axis] * index as f64 }
    }

    /// The indices of the nodes in `low..=high` along an axis.
    fn between(&self, axis: usize, low: f64, high: f64) -> std::ops::Range<usize> {
        let position = |coordinate: f64| (coordinate - self.first[axis]) / self.step[axis];
        // Casts saturate and truncate, which is much faster than `ceil` and `floor`.
        let (low, high) = (position(low), position(high));
        let first = low as usize + usize::from((low as usize as f64) < low);
        first..((high + 1.0) as usize).min(self.counts[axis])
    }
}

impl Grid {
    /// The number of nodes along x and along y.
    pub fn shape(&self) -> [usize; 2] {
        self.nodes.counts
    }

    /// The heights, row by row with y increasing. Nodes outside the domain are NaN.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

impl Surface {
    /// The heights on `nx` by `ny` nodes that span the domain's bounding box, ends included.
    pub fn grid(&self, nx: usize, ny: usize) -> Result<Grid> {
        self.grid_on(Nodes::spanning(self.bounds(), [nx, ny])?, &Progress::default())
    }

    pub(crate) fn grid_on(&self, nodes: Nodes, progress: &Progress) -> Result<Grid> {
        progress.stage("Gridding", 0.8)?;
        let mesh = self.mesh();
        let (origin, reach) = (mesh.frame.origin, mesh.frame.tolerance);
        let local = Nodes { first: nodes.first - origin, last: nodes.last - origin, ..nodes };
        let rows_of = |triangle: &Triangle| {
            let bounds = Bounds::of(triangle.0);
            local.between(1, bounds.min.y - reach, bounds.max.y + reach)
        };
        let [width, height] = nodes.counts;
        let mut bands: Vec<Vec<u32>> = vec![Vec::new(); height.div_ceil(BAND)];
        for index in 0..mesh.triangles.len() {
            let rows = rows_of(&mesh.triangle(index));
            if !rows.is_empty() {
                bands[rows.start / BAND..=(rows.end - 1) / BAND].iter_mut().for_each(|band| band.push(index as u32));
            }
        }
        let mut values = vec![0.0; width * height];
        values.par_chunks_mut(width * BAND).zip(bands).enumerate().try_for_each(|(band, (values, triangles))| {
            values.fill(f64::NAN);
            for index in triangles {
                let triangle = mesh.triangle(index as usize);
                let (rows, mut patch) = (rows_of(&triangle), None);
                for row in rows.start.max(band * BAND)..rows.end.min((band + 1) * BAND) {
                    let y = local.coordinate(1, row);
                    let (low, high) = span(&triangle, y, reach);
                    for column in local.between(0, low, high) {
                        let cell = &mut values[(row % BAND) * width + column];
                        let point = DVec2::new(local.coordinate(0, column), y);
                        let mut at = triangle.barycentric(point);
                        if !at.cmpge(DVec3::ZERO).all() {
                            let (nearest, distance) = triangle.nearest(point);
                            if !cell.is_nan() || distance > reach {
                                continue;
                            }
                            at = nearest;
                        }
                        *cell = self.snapped(patch.get_or_insert_with(|| self.patch(index as usize)).value(at));
                    }
                }
            }
            progress.check()
        })?;
        Ok(Grid { nodes, values })
    }
}

/// A range of x that holds all points at height `y` within `reach` of the triangle.
fn span(triangle: &Triangle, y: f64, reach: f64) -> (f64, f64) {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for corner in 0..3 {
        let (a, b) = (triangle.0[corner], triangle.0[next(corner)]);
        if y + reach >= a.y.min(b.y) && y - reach <= a.y.max(b.y) {
            let rise = b.y - a.y;
            let ends = if rise == 0.0 {
                [0.0, 1.0]
            } else {
                [y - reach, y + reach].map(|y| ((y - a.y) / rise).clamp(0.0, 1.0))
            };
            for x in ends.map(|t| a.x + (b.x - a.x) * t) {
                (low, high) = (low.min(x), high.max(x));
            }
        }
    }
    (low - reach, high + reach)
}
