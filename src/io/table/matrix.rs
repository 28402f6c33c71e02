//! Reads a matrix of heights, with x across the top and y down the side, or with no coordinates at all.

use super::columns::Columns;
use super::marks::decimal_mark;
use super::matrix_shape::{self, Shape};
use super::number::{Cell, Decimal, looks_numeric};
use super::records::{Block, Delimiter, is_comment, shortened};
use super::sample::{Sample, filled_width};
use crate::core::base::error::{Error, ErrorKind, Remedy, Reread, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

pub(super) struct Matrix<'a> {
    text: &'a str,
    shape: Shape,
    decimal: Decimal,
}

impl<'a> Matrix<'a> {
    /// Nothing if the table is a list of points.
    pub fn find(text: &'a str, sample: &Sample, columns: &Columns) -> Result<Option<Self>> {
        let Some(is_asked_for) = columns.asks_for_matrix()? else { return Ok(None) };
        // Blanks would let the cells after an empty one slide over.
        let by_tabs: Option<Shape> = sample.by_tabs(text).and_then(|tabbed| matrix_shape::find(&tabbed, is_asked_for));
        let Some(shape) = by_tabs.or_else(|| matrix_shape::find(sample, is_asked_for)) else {
            if is_asked_for {
                return Err(Error::new(
                    ErrorKind::Malformed,
                    "a matrix needs two rows of two heights, and plain numbers for any x across its top",
                ));
            }
            return Ok(None);
        };
        let first_line: usize = shape.top.as_ref().map_or(shape.first_line, |top| top.line);
        let all_columns: Vec<usize> = (0..shape.columns.end).collect();
        let decimal: Decimal = match columns.decimal {
            Some(decimal) => decimal,
            None => decimal_mark(&Block::from_line(text, first_line, shape.delimiter), &all_columns)?,
        };
        Ok(Some(Self { text, shape, decimal }))
    }

    /// From a corner such as `load\rpm`, which names the side and then the top.
    pub fn names(&self) -> Option<[String; 3]> {
        let (y, x) = self.shape.top.as_ref()?.corner.split_once('\\')?;
        Some([x, y, "z"].map(|name| shortened(name.trim())))
    }

    pub fn has_coordinates(&self) -> bool {
        self.shape.top.is_some()
    }

    pub fn sites(&self, notes: &mut Vec<Note>) -> Result<Vec<Site>> {
        let xs: Vec<f64> = self.xs()?;
        let mut sites: Vec<Site> = Vec::new();
        let mut row_count: usize = 0;
        let mut remarks: Vec<String> = Vec::new();
        Block::from_line(self.text, self.shape.first_line, self.shape.delimiter).visit_records(|line, fields| {
            if is_comment(fields) || filled_width(fields) == 0 {
                return Ok(());
            }
            let Some(y) = self.y_of(line, fields, row_count)? else {
                remarks.push(format!("line {line}"));
                return Ok(());
            };
            self.check_width(line, fields)?;
            for (&x, field) in xs.iter().zip(fields.iter().skip(self.shape.columns.start)) {
                match self.decimal.read(field) {
                    Cell::Number(z) => sites.push(Site { line: Some(line as u32), ..Site::new(x, y, z) }),
                    Cell::Missing => {}
                    Cell::Text => return Err(not_a_number(line, field)),
                }
            }
            ensure!(sites.len() <= limits::SITES, TooLarge, "the matrix is over the limit of {} sites", limits::SITES);
            row_count += 1;
            Ok(())
        })?;

        notes.push(self.note(row_count));
        let missing: usize = row_count * xs.len() - sites.len();
        if missing > 0 {
            notes.push(Note::new(format!("{missing} of the matrix's {} cells have no value", row_count * xs.len())));
        }
        if !remarks.is_empty() {
            notes.push(Note::new(format!("left out as no row of the matrix: {}", abridged_list(remarks.into_iter()))));
        }
        Ok(sites)
    }

    fn xs(&self) -> Result<Vec<f64>> {
        let Some(top) = &self.shape.top else {
            return Ok((0..self.shape.columns.len()).map(|column| column as f64).collect());
        };
        top.fields.iter().map(|field| self.number(top.line, field)).collect()
    }

    /// Nothing for a line that is no row.
    fn y_of(&self, line: usize, fields: &[&str], row: usize) -> Result<Option<f64>> {
        let columns = &self.shape.columns;
        let mut cells = fields.iter().take(columns.end).skip(columns.start);
        if self.shape.top.is_none() {
            let is_row: bool = cells.clone().any(|field| looks_numeric(field))
                || cells.all(|field| self.decimal.read(field) == Cell::Missing);
            return Ok(if is_row { Some(row as f64) } else { None });
        }
        let side: &str = fields.get(columns.start - 1).copied().unwrap_or_default();
        if !looks_numeric(side) && !cells.any(|field| looks_numeric(field)) {
            return Ok(None);
        }
        self.number(line, side).map(Some)
    }

    /// Remarks may stand to the right, but no further number.
    fn check_width(&self, line: usize, fields: &[&str]) -> Result<()> {
        let width: usize = self.shape.columns.end;
        let is_long: bool = fields.get(width).is_some_and(|field| looks_numeric(field));
        let is_short: bool = self.shape.delimiter == Delimiter::Blanks && fields.len() < width;
        if !is_long && !is_short {
            return Ok(());
        }
        let error = Error::at_line(line, format!("there are {} fields where the matrix has {width}", fields.len()));
        Err(error.with_remedy(Remedy::MarkMissing).with_remedy(Reread::AsPointsForBadRow))
    }

    fn number(&self, line: usize, field: &str) -> Result<f64> {
        match self.decimal.read(field) {
            Cell::Number(value) => Ok(value),
            Cell::Missing | Cell::Text => Err(not_a_number(line, field)),
        }
    }

    fn note(&self, rows: usize) -> Note {
        let columns: usize = self.shape.columns.len();
        let coordinates: String = match &self.shape.top {
            Some(top) => format!("with x across the top, on line {}, and y down the side", top.line),
            None => format!(
                "with no coordinates, so x counts the columns from 0 to {} and y the rows from 0 at the top to {}",
                columns.saturating_sub(1),
                rows.saturating_sub(1)
            ),
        };
        Note::new(format!("read a matrix of {rows} rows and {columns} columns, {coordinates}"))
            .with_remedy(Reread::AsPoints)
    }
}

fn not_a_number(line: usize, field: &str) -> Error {
    Error::at_line(line, format!("\"{}\" in the matrix is not a number", shortened(field)))
        .with_remedy(Reread::AsPointsForBadCell)
}
