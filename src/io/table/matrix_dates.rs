//! Turns the dates across the top of a matrix, or down its side, into days.

use super::dates::{self, DateColumn, Evidence, is_date};
use super::number::{looks_numeric, without_mark};
use super::records::{Block, Delimiter, is_comment, quoted};
use super::sample::{Record, Sample, filled_width};
use crate::core::base::date_spelling::DateOrder;
use crate::core::base::error::Result;
use crate::core::base::note::Note;

/// One heading would make no surface.
const LEAST_HEADINGS: usize = 2;

/// Where a matrix has its dates.
pub(super) struct DatedMatrix {
    delimiter: Delimiter,
    top_line: usize,
    /// The column of the first heading.
    first_heading: usize,
    heading_count: usize,
    has_dates_on_top: bool,
    /// Whether the headings are dates or numbers. Otherwise they have units, or are names.
    pub has_plain_headings: bool,
    /// The column of y, and whether it holds dates.
    side: DateColumn,
    has_dates_on_side: bool,
}

impl DatedMatrix {
    /// Nothing unless a row of dates stands over numbers, or a row of headings with digits over rows that begin with dates.
    pub fn find(sample: &Sample) -> Option<Self> {
        let records: &[Record] = &sample.records;
        let is_dated = |record: &Record| record.dates > 0 && record.numbers + record.dates >= LEAST_HEADINGS;
        let first_dated: usize =
            records.iter().position(|record| is_dated(record) && record.width() > LEAST_HEADINGS)?;
        let mut after_first_date = records[first_dated].fields.iter().skip_while(|field| !is_date(field));
        let has_dates_on_top: bool =
            records[first_dated].dates >= LEAST_HEADINGS && !after_first_date.any(|field| looks_numeric(field));
        let top_index: usize = if has_dates_on_top { first_dated } else { first_dated.checked_sub(1)? };
        let top: &Record = &records[top_index];
        let body = records[top_index + 1..].iter().filter(|record| record.numbers > 0);
        let rows: Vec<Vec<String>> = body.map(|record| record.fields.clone()).collect();
        let index: usize = rows.first()?.iter().position(|field| !field.is_empty())?;
        let width: usize = rows.iter().map(|row| filled_width(row)).max()?;

        let mut date_columns: Vec<DateColumn> = DateColumn::all_in(&rows, width);
        let dated_side: Option<DateColumn> = date_columns.pop();
        let has_dates_on_side: bool = dated_side.is_some();
        let side: DateColumn = dated_side.unwrap_or(DateColumn { index, rest: Vec::new() });
        let has_digit = |field: &String| field.contains(|c: char| c.is_ascii_digit());
        let is_heading = |field: &String| if has_dates_on_top { is_date(field) } else { has_digit(field) };
        // The corner may be 0 or a name such as O2. A first row of points with a slip in its date has no corner.
        let is_corner = |column: usize, field: &String| {
            column == index
                && (field == "0" || (field.starts_with(char::is_alphabetic) && !is_date(field) && top.width() == width))
        };
        let first_heading: usize =
            top.fields.iter().enumerate().position(|(column, field)| is_heading(field) && !is_corner(column, field))?;
        // A column of remarks may follow.
        let headings: Vec<&String> = top.fields[first_heading..].iter().take_while(|field| is_heading(field)).collect();
        let is_matrix: bool = date_columns.is_empty()
            && side.index == index
            && (has_dates_on_top || has_dates_on_side)
            && !top.is_comment()
            && (first_heading > index || top.width() < width)
            && headings.len() >= LEAST_HEADINGS
            && first_heading + headings.len() + 1 >= top.width()
            && first_heading < top.width()
            && (index + 1 + side.rest.len() + headings.len() == width || first_heading == index + 1);
        // Under a header, a row that lacks its date is still a row.
        let has_header: bool = records[..top_index]
            .last()
            .is_some_and(|above| above.numbers == 0 && above.width() == width && !has_dates_on_top && top.numbers > 0);
        if !is_matrix || has_header {
            return None;
        }
        let has_plain_headings: bool = has_dates_on_top || headings.iter().all(|field| looks_numeric(field));
        let (delimiter, top_line) = (sample.delimiter, top.line);
        Some(Self {
            delimiter,
            top_line,
            first_heading,
            heading_count: headings.len(),
            has_dates_on_top,
            has_plain_headings,
            side,
            has_dates_on_side,
        })
    }

    /// For x, y and z.
    pub fn dates(&self) -> [bool; 3] {
        [self.has_dates_on_top, self.has_dates_on_side, false]
    }

    /// The same matrix line for line, with numbers for its dates and without its titles.
    pub fn with_days(&self, text: &str, order: Option<DateOrder>, notes: &mut Vec<Note>) -> Result<String> {
        let rows: Vec<(usize, Vec<String>)> = self.rows(text)?;
        let holds_date = |line: usize, column: usize| {
            if line == self.top_line {
                self.has_dates_on_top && (1..=self.heading_count).contains(&column)
            } else {
                self.has_dates_on_side && column == 0
            }
        };
        let mut evidence = Evidence::default();
        for (line, row) in &rows {
            for (_, field) in row.iter().enumerate().filter(|&(column, _)| holds_date(*line, column)) {
                evidence.consider(*line, field);
            }
        }
        let order: DateOrder = order.map_or_else(|| evidence.decide(notes), Ok)?;

        let delimiter: char = if let Delimiter::Byte(byte) = self.delimiter { byte.into() } else { '\t' };
        let mut lines: Vec<String> = Vec::new();
        for (line, row) in rows {
            let is_remark: bool = line != self.top_line && !row.iter().any(|field| looks_numeric(field));
            let mut cells: Vec<String> = Vec::new();
            for (column, field) in row.iter().enumerate() {
                cells.push(match holds_date(line, column).then(|| dates::days(field, order)) {
                    Some(Some(days)) => without_mark(days),
                    Some(None) if !is_remark => return Err(dates::not_a_date(line, field, "the matrix")),
                    _ => quoted(field, delimiter),
                });
            }
            lines.resize(line - 1, String::new());
            lines.push(cells.join(&delimiter.to_string()));
        }
        Ok(lines.join("\n"))
    }

    /// Each with its line: the corner and the headings, and then y in one field and the heights.
    fn rows(&self, text: &str) -> Result<Vec<(usize, Vec<String>)>> {
        let mut rows: Vec<(usize, Vec<String>)> = Vec::new();
        Block::from_line(text, self.top_line, self.delimiter).visit_records(|line, fields| {
            if is_comment(fields) || filled_width(fields) == 0 {
                return Ok(());
            }
            let (first, others): (String, &[&str]) = if line == self.top_line {
                let (corner, headings) = fields[..filled_width(fields)].split_at(self.first_heading);
                (corner.join(" ").replace(|c: char| c.is_ascii_digit(), "").trim().to_owned(), headings)
            } else {
                let heights: Option<&[&str]> = fields.get(self.side.index + 1 + self.side.rest.len()..);
                (self.side.text(fields).into_owned(), heights.unwrap_or_default())
            };
            rows.push((line, std::iter::once(first).chain(others.iter().map(|&field| field.to_owned())).collect()));
            Ok(())
        })?;
        Ok(rows)
    }
}
