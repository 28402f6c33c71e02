//! A surface's heights on a regular grid, by scan-converting its triangles.

use std::ops::Range;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::Surface;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{Bounds, Triangle, greater, lesser, next};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::Patch;
use crate::core::mesh::TriangleId;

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
        ensure!(counts[0] >= 2 && counts[1] >= 2, BadOption, "a grid needs at least 2 nodes each way");
        let cells = DVec2::from(counts.map(|count| count as f64));
        Self::check_size(cells)?;
        Ok(Self { first: bounds.min, last: bounds.max, step: bounds.size() / (cells - 1.0), counts })
    }

    /// Starts at the lower left corner of the bounds and covers them with square cells of exactly this size.
    pub fn spaced(bounds: Bounds, cell: f64) -> Result<Self> {
        ensure!(cell > 0.0 && cell.is_finite(), BadOption, "the cell size must be a positive number");
        let steps = (bounds.size() / cell - 1e-9).ceil().max(DVec2::ONE);
        Self::check_size(steps + 1.0)?;
        let counts = steps.to_array().map(|steps| steps as usize + 1);
        Ok(Self { first: bounds.min, last: bounds.min + steps * cell, step: DVec2::splat(cell), counts })
    }

    pub fn check_size(counts: DVec2) -> Result<()> {
        let (DVec2 { x, y }, limit) = (counts, limits::GRID_CELLS);
        ensure!(
            x * y <= limit as f64,
            TooLarge,
            "a grid of {x:.0} by {y:.0} is over the limit of {limit} cells; choose a coarser one"
        );
        Ok(())
    }

    #[inline]
    pub fn coordinate(&self, axis: usize, index: usize) -> f64 {
        if index + 1 == self.counts[axis] {
            self.last[axis]
        } else {
            self.first[axis] + self.step[axis] * f64::from(index as u32)
        }
    }

    /// The indices of the nodes between two ends, both included, along an axis.
    #[inline]
    fn between(&self, axis: usize, ends: [f64; 2]) -> Range<usize> {
        let DVec2 { x: low, y: high } = (DVec2::from(ends) - self.first[axis]) / self.step[axis];
        // Casts to 32 bits saturate and truncate, and are much faster than `ceil` and `floor`.
        let first = low as u32 as usize + usize::from(f64::from(low as u32) < low);
        first..((high + 1.0) as u32 as usize).min(self.counts[axis])
    }

    #[inline]
    fn rows_near(&self, triangle: &Triangle, reach: f64) -> Range<usize> {
        let bounds = Bounds::of(triangle.0);
        self.between(1, [bounds.min.y - reach, bounds.max.y + reach])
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
        let reach = mesh.frame.tolerance;
        let local = Nodes { first: mesh.frame.to_mesh(nodes.first), last: mesh.frame.to_mesh(nodes.last), ..nodes };
        let [width, height] = nodes.counts;
        let mut bands: Vec<Vec<TriangleId>> = vec![Vec::new(); height.div_ceil(BAND)];
        for index in mesh.triangle_ids() {
            let rows = local.rows_near(&mesh.triangle(index), reach);
            if !rows.is_empty() {
                bands[rows.start / BAND..=(rows.end - 1) / BAND].iter_mut().for_each(|band| band.push(index));
            }
        }
        let mut values = vec![0.0; width * height];
        values.par_chunks_mut(width * BAND).zip(bands).enumerate().try_for_each(|(band, (values, triangles))| {
            values.fill(f64::NAN);
            let mut band = Band { nodes: local, reach, first_row: band * BAND, values, found: Vec::new() };
            for index in triangles {
                band.fill(self, index);
            }
            values.iter_mut().for_each(|z| *z = self.snapped(*z));
            progress.check()
        })?;
        Ok(Grid { nodes, values })
    }
}

/// Some whole rows of a grid, in the mesh's coordinates.
struct Band<'a> {
    nodes: Nodes,
    /// Nodes this close to a triangle count as on it, unless they are in another.
    reach: f64,
    first_row: usize,
    values: &'a mut [f64],
    /// The cells on one triangle, with their barycentric coordinates. Two short loops run faster than one long one.
    found: Vec<(usize, DVec3)>,
}

impl Band<'_> {
    fn fill(&mut self, surface: &Surface, index: TriangleId) {
        self.find(&surface.mesh().triangle(index));
        // On dense data most triangles hold no node, and need no patch.
        if self.found.is_empty() {
            return;
        }
        match surface.patch(index) {
            Patch::Split(six) => {
                let heights = six.heights();
                self.found.iter().for_each(|&(cell, at)| self.values[cell] = heights.at(at));
            }
            whole => self.found.iter().for_each(|&(cell, at)| self.values[cell] = whole.value(at)),
        }
    }

    fn find(&mut self, triangle: &Triangle) {
        self.found.clear();
        let nodes = self.nodes;
        let (rows, outline) = (nodes.rows_near(triangle, self.reach), Outline::new(triangle, self.reach));
        for row in rows.start.max(self.first_row)..rows.end.min(self.first_row + BAND) {
            let (y, first_cell) = (nodes.coordinate(1, row), (row - self.first_row) * nodes.counts[0]);
            for column in nodes.between(0, outline.span(y)) {
                let (cell, point) = (first_cell + column, DVec2::new(nodes.coordinate(0, column), y));
                let mut at = triangle.barycentric(point);
                if !at.cmpge(DVec3::ZERO).all() {
                    let (nearest, distance) = triangle.nearest(point);
                    if !self.values[cell].is_nan() || distance > self.reach {
                        continue;
                    }
                    at = nearest;
                }
                self.found.push((cell, at));
            }
        }
    }
}

/// A triangle's edges, moved outwards by a reach, as limits on x.
struct Outline {
    /// For each edge: where it starts, its run per rise, and the margins that make it a left and a right limit.
    edges: [(DVec2, f64, [f64; 2]); 3],
    ends: [f64; 2],
}

impl Outline {
    fn new(triangle: &Triangle, reach: f64) -> Self {
        let edge = |edge: usize| {
            let along = triangle.edge(edge);
            let run = Some(along.x / along.y).filter(|run| run.is_finite());
            let margin = run.map_or(f64::INFINITY, |run| reach * (2.0 + run.abs()));
            // Going anticlockwise, the left side runs down.
            let margins = if along.y < 0.0 { [margin, f64::INFINITY] } else { [f64::INFINITY, margin] };
            (triangle.0[next(edge)], run.unwrap_or(0.0), margins)
        };
        let bounds = Bounds::of(triangle.0);
        Self { edges: [edge(0), edge(1), edge(2)], ends: [bounds.min.x - reach, bounds.max.x + reach] }
    }

    /// A range of x that holds all points at height `y` within reach of the triangle.
    #[inline]
    fn span(&self, y: f64) -> [f64; 2] {
        self.edges.iter().fold(self.ends, |[low, high], &(start, run, [left, right])| {
            let x = start.x + (y - start.y) * run;
            [greater(x - left, low), lesser(x + right, high)]
        })
    }
}
