//! Where the nodes of a regular grid lie.

use std::ops::Range;

use glam::DVec2;

use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::base::limits;

/// Bounds that pass a whole number of cells by this share of a cell do so by rounding, and get no further node.
const CELL_ROUNDING: f64 = 1e-9;

/// Axis 0 is x, along which columns are counted, and axis 1 is y, along which rows are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nodes {
    pub first: DVec2,
    /// Stored, since adding up steps would miss the edge of the domain by rounding.
    pub last: DVec2,
    pub step: DVec2,
    pub counts: [usize; 2],
}

impl Nodes {
    /// Spans the bounds, ends included.
    pub fn spanning(bounds: Bounds, counts: [usize; 2]) -> Result<Self> {
        ensure!(counts[0] >= 2 && counts[1] >= 2, BadOption, "a grid needs at least 2 nodes each way");
        let size = DVec2::from(counts.map(|count| count as f64));
        Self::check_size(size)?;
        Ok(Self { first: bounds.min, last: bounds.max, step: bounds.size() / (size - 1.0), counts })
    }

    /// Starts at the lower left corner of the bounds and covers them with square cells of exactly this size.
    pub fn spaced(bounds: Bounds, cell: f64) -> Result<Self> {
        Self::stepped(bounds, DVec2::splat(cell))
    }

    /// The same with cells of this width and height.
    pub fn stepped(bounds: Bounds, cell: DVec2) -> Result<Self> {
        ensure!(cell.min_element() > 0.0 && cell.is_finite(), BadOption, "the cell size must be a positive number");
        let steps = (bounds.size() / cell - CELL_ROUNDING).ceil().max(DVec2::ONE);
        Self::check_size(steps + 1.0)?;
        let counts = steps.to_array().map(|steps| steps as usize + 1);
        Ok(Self { first: bounds.min, last: bounds.min + steps * cell, step: cell, counts })
    }

    /// The box from `[x0, x1, y0, y1]`.
    pub fn extent(numbers: &[f64]) -> Result<Bounds> {
        let &[x0, x1, y0, y1] = numbers else {
            return Err(Error::new(ErrorKind::BadOption, "an extent is four numbers: X0,X1,Y0,Y1"));
        };
        let are_finite = numbers.iter().all(|number| number.abs() <= limits::MAGNITUDE);
        ensure!(are_finite && x0 < x1 && y0 < y1, BadOption, "an extent is X0,X1,Y0,Y1, with X0 < X1 and Y0 < Y1");
        Ok(Bounds { min: DVec2::new(x0, y0), max: DVec2::new(x1, y1) })
    }

    /// Refuses too many nodes. The counts are floats, so that their product cannot overflow.
    pub fn check_size(counts: DVec2) -> Result<()> {
        let DVec2 { x, y } = counts;
        let limit = limits::GRID_CELLS;
        ensure!(
            x * y <= limit as f64,
            TooLarge,
            "a grid of {x:.0} by {y:.0} is over the limit of {limit} cells; choose a coarser one"
        );
        Ok(())
    }

    /// The coordinate of a column or a row of the grid.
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
    pub(super) fn between(&self, axis: usize, ends: [f64; 2]) -> Range<usize> {
        let DVec2 { x: low, y: high } = (DVec2::from(ends) - self.first[axis]) / self.step[axis];
        // Casts to 32 bits saturate and truncate, and are much faster than `ceil` and `floor`.
        let low_rounded_down = low as u32;
        let start = low_rounded_down as usize + usize::from(f64::from(low_rounded_down) < low);
        let end = (high + 1.0) as u32 as usize;
        start..end.min(self.counts[axis])
    }

    /// The rows that pass within `reach` of a triangle.
    #[inline]
    pub(super) fn rows_near(&self, triangle: &Triangle, reach: f64) -> Range<usize> {
        let bounds = Bounds::of(triangle.0);
        self.between(1, [bounds.min.y - reach, bounds.max.y + reach])
    }
}
