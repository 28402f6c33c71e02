//! The columns that are read, among them the optional one of the heights' standard errors.

use super::dates::DateColumn;
use super::layout::Layout;
use super::names::{STANDARD_ERRORS, plain_name};
use super::number::{Cell, Decimal};
use super::records::{Block, shortened};
use crate::core::base::error::{Error, Result};
use crate::core::base::limits::MAGNITUDE;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

/// In place of a column, this asks that none be read.
pub(crate) const NO_COLUMN: &str = "none";

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

/// Columns are counted from 0.
pub(super) struct Choice {
    pub plan: [usize; 2],
    pub z: Option<usize>,
    /// For each of x, y and z that is read from dates.
    pub dates: [Option<DateColumn>; 3],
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

    pub fn has_dates(&self) -> [bool; 3] {
        self.dates.each_ref().map(Option::is_some)
    }

    /// The columns that are read as numbers.
    pub fn of_numbers(&self) -> Vec<usize> {
        let is_dated = |column: &usize| self.dates.iter().flatten().any(|dates| dates.index == *column);
        self.used().into_iter().filter(|column| !is_dated(column)).collect()
    }

    /// The coordinates and any slopes.
    pub fn used(&self) -> Vec<usize> {
        self.coordinates().chain(self.gradient.into_iter().flatten()).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct ErrorColumn {
    /// Counted from 0.
    pub index: usize,
    /// Whether the user chose it. One that was only recognised never keeps a table from opening.
    pub was_asked_for: bool,
}

impl ErrorColumn {
    /// The first column that is not `taken` and whose name can mean nothing else.
    pub fn recognised(layout: &Layout, taken: &[usize]) -> Option<Self> {
        let is_named = |index: &usize| STANDARD_ERRORS.contains(&plain_name(&layout.header[*index]).as_str());
        let index: usize = (0..layout.header.len()).filter(|index| !taken.contains(index)).find(is_named)?;
        Some(Self { index, was_asked_for: false })
    }

    /// A positive number for each of the `sites`, which were read from the `body` and are in its order.
    pub fn read(self, body: &Block<'_>, layout: &Layout, decimal: Decimal, sites: &[Site]) -> Result<Vec<f64>> {
        let mut errors: Vec<f64> = Vec::with_capacity(sites.len());
        body.visit_records(|line, fields| {
            let next_line: Option<u32> = sites.get(errors.len()).and_then(|site| site.line);
            if next_line != Some(line as u32) {
                return Ok(());
            }
            let field: &str = fields.get(self.index).copied().unwrap_or_default();
            let fault: String = match decimal.read(field) {
                Cell::Number(error) if error > 0.0 && error <= MAGNITUDE => {
                    errors.push(error);
                    return Ok(());
                }
                Cell::Number(error) if error > 0.0 => format!("must be at most {MAGNITUDE:e}"),
                Cell::Missing => "is missing".to_owned(),
                Cell::Number(_) | Cell::Text => format!("must be a positive number, not \"{}\"", shortened(field)),
            };
            Err(Error::at_line(line, format!("the standard error in {} {fault}", layout.column_name(self.index))))
        })?;
        Ok(errors)
    }
}
