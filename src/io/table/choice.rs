//! The columns that are read.

use super::standard_errors::ErrorColumn;
use crate::core::base::note::Note;

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

/// Columns are counted from 0.
pub(super) struct Choice {
    pub plan: [usize; 2],
    pub z: Option<usize>,
    pub gradient: Option<[usize; 2]>,
    pub error: Option<ErrorColumn>,
    /// Say which columns were taken, where others could have been meant.
    pub notes: Vec<Note>,
    /// The same for a table of points or lines, whose columns no option chooses.
    pub note_on_plan: Option<Note>,
}

impl Choice {
    /// The columns of x, y and any z.
    pub fn coordinates(&self) -> impl Iterator<Item = usize> {
        self.plan.into_iter().chain(self.z)
    }

    pub fn coordinate_count(&self) -> usize {
        if self.z.is_some() { 3 } else { 2 }
    }

    /// The coordinates and any slopes.
    pub fn used(&self) -> Vec<usize> {
        self.coordinates().chain(self.gradient.into_iter().flatten()).collect()
    }
}
