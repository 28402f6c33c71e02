//! A surface's heights on a regular grid.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, channel};

use rayon::prelude::*;

use super::height_field::Surface;
pub(crate) use super::nodes::Nodes;
use super::scan::Scan;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;

/// Where the progress bar stands while gridding, which follows the fit.
pub(crate) const PROGRESS_GRIDDING: f32 = 0.8;
/// Bands under way beyond one for each thread, so that no thread waits while a band is written.
const SPARE_BANDS: usize = 2;

/// Heights on a regular grid of nodes. Columns are counted along x and rows along y, both from the least.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(crate) nodes: Nodes,
    pub(super) values: Vec<f64>,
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
        progress.stage("Gridding", PROGRESS_GRIDDING)?;
        let scan = Scan::new(self, nodes);
        // Zeroed memory costs nothing until it is touched, which each thread then does for its own band.
        let mut values = vec![0.0; nodes.counts[0] * nodes.counts[1]];
        values.par_chunks_mut(scan.band_size(0)).enumerate().try_for_each(|(band, values)| {
            scan.fill(band, values);
            progress.check()
        })?;
        Ok(Grid { nodes, values })
    }

    /// Hands `write` the values of [`Self::grid_on`] in order, some rows at a time, while later rows are worked out.
    /// The grid is never whole in memory.
    pub(crate) fn stream_grid(&self, nodes: Nodes, mut write: impl FnMut(&[f64]) -> io::Result<()>) -> io::Result<()> {
        let scan = &Scan::new(self, nodes);
        rayon::in_place_scope_fifo(|scope| {
            let start = |band: usize, mut values: Vec<f64>| {
                let (sender, receiver) = channel();
                scope.spawn_fifo(move |_| {
                    values.resize(scan.band_size(band), 0.0);
                    scan.fill(band, &mut values);
                    // Nobody waits for the band if writing has failed.
                    let _ = sender.send(values);
                });
                receiver
            };
            let mut bands = 0..scan.band_count();
            let first_bands = bands.by_ref().take(rayon::current_num_threads() + SPARE_BANDS);
            let mut started: VecDeque<Receiver<Vec<f64>>> = first_bands.map(|band| start(band, Vec::new())).collect();
            while let Some(oldest) = started.pop_front() {
                let values = work_until_received(&oldest)?;
                write(&values)?;
                if let Some(band) = bands.next() {
                    started.push_back(start(band, values));
                }
            }
            Ok(())
        })
    }
}

/// A caller that is one of the pool's threads must do the work, not only wait for it.
fn work_until_received(receiver: &Receiver<Vec<f64>>) -> io::Result<Vec<f64>> {
    loop {
        if let Ok(values) = receiver.try_recv() {
            return Ok(values);
        }
        if rayon::yield_now() != Some(rayon::Yield::Executed) {
            return receiver.recv().map_err(io::Error::other);
        }
    }
}
