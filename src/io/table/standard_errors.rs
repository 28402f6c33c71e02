//! The optional column of the heights' standard errors.

use super::layout::Layout;
use super::names::{STANDARD_ERRORS, plain_name};
use super::number::{Cell, Decimal};
use super::quote::shortened;
use super::records::Block;
use crate::core::base::error::{Error, Result};
use crate::core::base::limits::MAGNITUDE;
use crate::core::data::sites::Site;

/// In place of a column, this asks that none be read.
pub(crate) const NO_COLUMN: &str = "none";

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
