//! A table's delimiter, header, width and first row, as the start of the file shows them.

use super::dates::DateColumn;
use super::header::{Top, find_top};
use super::names::{DATES, LABELS, column_named, plain_name};
use super::number::{looks_numeric, value_of};
use super::records::{Delimiter, shortened};
use super::sample::{Record, Sample, counts_rows, filled_width, may_hold_data};
use super::survey::{self, Numbering, is_text};
use crate::core::base::date_spelling::of_digits;
use crate::core::base::error::{Error, ErrorKind, Result};

pub(super) struct Layout {
    pub delimiter: Delimiter,
    /// The line on which the body begins.
    pub first_line: usize,
    /// Empty if there is none.
    pub header: Vec<String>,
    /// The number of columns.
    pub width: usize,
    /// The first rows.
    pub sample: Vec<Vec<String>>,
    /// Whether the first column of numbers holds point numbers.
    pub numbering: Numbering,
    pub date_columns: Vec<DateColumn>,
    /// Lines above the body that have the numbers of a row.
    pub passed_over: Vec<usize>,
}

impl Layout {
    /// `needed` is how many numbers make a row.
    pub fn detect(text: &str, sample: &Sample, needed: usize) -> Result<Self> {
        let delimiter: Delimiter = sample.delimiter;
        let Some(first_row) = sample.records.iter().position(|record| record.is_row(needed)) else {
            return Err(no_rows(text, needed));
        };
        let usual_width: usize = most_common(sample.rows(needed).map(Record::width));
        let Top { mut header, body } = find_top(sample, first_row, usual_width);
        let above = sample.records[..body].iter().filter(|record| record.is_row(needed) && record.fields != header);
        let passed_over: Vec<usize> = above.map(|record| record.line).collect();
        let body: &[Record] = &sample.records[body..];
        let rows: Vec<Vec<String>> =
            body.iter().filter(|record| record.numbers > 0).map(|record| record.fields.clone()).collect();

        // R writes row numbers with no name over them.
        if filled_width(&header) + 1 == usual_width && delimiter != Delimiter::Byte(b',') && counts_rows(&rows) {
            header.insert(0, String::new());
        }
        let widest: usize = body.iter().map(Record::width).max().unwrap_or(usual_width);
        let width: usize = if !header.is_empty() {
            header.len()
        } else if matches!(delimiter, Delimiter::Byte(b',') | Delimiter::Blanks) {
            // A comma or a blank inside a number could have made the extra fields of a wider row.
            most_common(rows.iter().map(Vec::len)).min(widest)
        } else {
            widest
        };
        let first_line: usize = body[0].line;
        let date_columns: Vec<DateColumn> = DateColumn::all_in(&rows, width);
        let mut layout = Self {
            delimiter,
            first_line,
            header,
            width,
            sample: rows,
            date_columns,
            numbering: Numbering::No,
            passed_over,
        };
        layout.numbering = survey::numbering(&layout.sample, &layout.columns_of_numbers(), &layout.header);
        Ok(layout)
    }

    /// The sample's fields in a column, but for empty ones.
    pub fn fields(&self, column: usize) -> impl Iterator<Item = &str> {
        survey::fields(&self.sample, column)
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.date_column(column).is_none() && self.fields(column).any(looks_numeric)
    }

    pub fn date_column(&self, column: usize) -> Option<&DateColumn> {
        self.date_columns.iter().find(|dates| dates.index == column)
    }

    /// How to read a chosen column as dates, if it holds them. Under a name such as "date", 20240301 is one too.
    pub fn as_dates(&self, column: usize) -> Option<DateColumn> {
        let is_digits = |field: &str| value_of(field).is_none_or(|number| of_digits(number).is_some());
        if self.is_named(column, DATES) && self.holds_numbers(column) && self.fields(column).all(is_digits) {
            return Some(DateColumn { index: column, rest: Vec::new() });
        }
        self.date_column(column).cloned()
    }

    /// Whether a column has one of these names, perhaps with a unit.
    pub fn is_named(&self, column: usize, names: &[&str]) -> bool {
        self.header.get(column..=column).is_some_and(|heading| column_named(heading, names).is_some())
    }

    pub fn columns_of_numbers(&self) -> Vec<usize> {
        (0..self.width).filter(|&column| self.holds_numbers(column)).collect()
    }

    /// Whether a column only tells the rows apart.
    pub fn is_label(&self, column: usize) -> bool {
        let counts: bool = column == 0 && !self.header.is_empty() && counts_rows(&self.sample);
        counts || self.is_named_as_label(column) || self.holds_point_numbers(column)
    }

    pub fn is_named_as_label(&self, column: usize) -> bool {
        self.header.get(column).is_some_and(|name| LABELS.contains(&plain_name(name).as_str()))
    }

    pub fn holds_point_numbers(&self, column: usize) -> bool {
        self.numbering == Numbering::Yes && (0..self.width).find(|&first| self.holds_numbers(first)) == Some(column)
    }

    /// What the header calls a column, if anything.
    pub fn name_of(&self, column: usize) -> Option<&str> {
        let name: &str = self.header.get(column)?;
        if name.is_empty() { None } else { Some(name) }
    }

    /// What a message calls a column.
    pub fn column_name(&self, column: usize) -> String {
        match self.name_of(column) {
            Some(name) => format!("column \"{}\"", shortened(name)),
            None => format!("column {}", column + 1),
        }
    }

    /// Refuses a row whose fields may have slid into other columns. `used` is how many columns hold coordinates.
    pub fn check_width(&self, line: usize, fields: &[&str], used: usize) -> Result<()> {
        let width: usize = self.width;
        if fields.len() == width {
            return Ok(());
        }
        let found: usize = filled_width(fields);
        let advice: &str = if found > width {
            if self.is_remark(&fields[width..]) {
                return Ok(());
            }
            "a number or a name may hold the delimiter"
        } else if self.delimiter == Delimiter::Blanks && found < width && width > used {
            "write NA for a missing value"
        } else {
            return Ok(());
        };
        Err(Error::at_line(line, format!("there are {found} fields where the table has {width}; {advice}")))
    }

    /// Whether fields to the right of the table are beyond an empty column, or are words in a spreadsheet's cell.
    fn is_remark(&self, beyond: &[&str]) -> bool {
        beyond[0].is_empty() || (self.delimiter == Delimiter::Byte(b'\t') && is_text(beyond[0]))
    }
}

/// The largest, if several are equally common, and 0 if there are none.
fn most_common(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    let longest_run = values.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    longest_run.map_or(0, |run| run[0])
}

fn no_rows(text: &str, needed: usize) -> Error {
    let wanted = if needed == 2 { "x and y" } else { "x, y and z" };
    for (number, line) in (1..).zip(text.lines()) {
        if may_hold_data(line) {
            return Error::at_line(number, format!("expected numbers for {wanted}, but found \"{}\"", shortened(line)));
        }
    }
    Error::new(ErrorKind::Malformed, format!("there are no rows of numbers; expected a table of {wanted}"))
}
