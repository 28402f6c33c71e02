//! A surface's heights on a regular grid.

use super::height_field::Surface;
pub(crate) use super::nodes::Nodes;
use super::scan;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;

/// Heights on a regular grid of nodes. Columns are counted along x and rows along y, both from the least.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(crate) nodes: Nodes,
    values: Vec<f64>,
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

    /// The height at a node, or `None` if there is no such node or it lies outside the domain.
    pub fn value(&self, column: usize, row: usize) -> Option<f64> {
        let [columns, rows] = self.shape();
        if column >= columns || row >= rows {
            return None;
        }
        let z = self.values[row * columns + column];
        if z.is_nan() { None } else { Some(z) }
    }

    /// The x coordinate of a column. Past the last column the spacing continues.
    pub fn x(&self, column: usize) -> f64 {
        self.coordinate(0, column)
    }

    /// The y coordinate of a row. Past the last row the spacing continues.
    pub fn y(&self, row: usize) -> f64 {
        self.coordinate(1, row)
    }

    /// The distance between neighbouring nodes along x and along y.
    pub fn step(&self) -> [f64; 2] {
        self.nodes.step.into()
    }

    fn coordinate(&self, axis: usize, index: usize) -> f64 {
        if index < self.nodes.counts[axis] {
            self.nodes.coordinate(axis, index)
        } else {
            self.nodes.first[axis] + self.nodes.step[axis] * index as f64
        }
    }
}

impl Surface {
    /// The heights on `nx` by `ny` nodes that span the domain's bounding box, ends included.
    pub fn grid(&self, nx: usize, ny: usize) -> Result<Grid> {
        self.grid_on(Nodes::spanning(self.bounds(), [nx, ny])?, &Progress::default())
    }

    pub(crate) fn grid_on(&self, nodes: Nodes, progress: &Progress) -> Result<Grid> {
        progress.stage("Gridding", 0.8)?;
        Ok(Grid { nodes, values: scan::heights(self, nodes, progress)? })
    }
}
