//! Tells a matrix of heights from a list of points, by the start of the file.

use std::ops::Range;

use super::names::is_header;
use super::number::{looks_numeric, value_of};
use super::records::Delimiter;
use super::sample::{Record, Sample};
use super::survey::is_text;
use crate::core::base::geometry::height_range;

/// With fewer values across the top, a matrix cannot be told from x, y and z.
const LEAST_COLUMNS: usize = 3;
/// The same for a matrix without coordinates, which must also be told from x, y, z and one more value.
const LEAST_BARE_COLUMNS: usize = 5;
/// Hardly a list of points has this many columns without names.
const MANY_COLUMNS: usize = 20;
/// A narrow table with more rows than this to each column is a list.
const MOST_ROWS_PER_COLUMN: usize = 10;
/// Unrelated columns of one range differ by a third of it on average, and neighbours in a matrix by less than this.
const SMOOTH_STEP: f64 = 0.27;
/// Among many columns noise is allowed, but no column of another size.
const ROUGH_STEP: f64 = 0.6;
/// Columns further apart than this many times their own ranges hold different quantities.
const MOST_GAP_IN_RANGES: f64 = 5.0;
/// Steps that differ by no more than this share are equal but for rounding.
const EVEN_TOLERANCE: f64 = 0.02;

/// Where a matrix stands in its file.
pub(super) struct Shape {
    pub delimiter: Delimiter,
    /// The line of the first row of heights.
    pub first_line: usize,
    /// The columns of heights.
    pub columns: Range<usize>,
    /// A bare matrix has none. Otherwise y is in the column before the heights.
    pub top: Option<Top>,
}

/// The row of x.
pub(super) struct Top {
    pub line: usize,
    pub fields: Vec<String>,
    pub corner: String,
}

/// `is_asked_for` says that the user knows it for a matrix.
pub(super) fn find(sample: &Sample, is_asked_for: bool) -> Option<Shape> {
    let is_title = |record: &Record| {
        let words: usize = record.fields.iter().filter(|field| is_text(field)).count();
        record.numbers < 2 || (words > 0 && first_run(record).len() < 2) || words > record.numbers
    };
    let start: usize = sample.records.iter().position(|record| !is_title(record))?;
    let (titles, rest) = sample.records.split_at(start);
    let rows: Vec<&Record> = rest.iter().filter(|record| record.numbers > 0).collect();
    let is_narrow: bool = rows.iter().all(|row| row.numbers <= LEAST_COLUMNS);
    if rows.len() < 2 || (is_narrow && !is_asked_for) {
        return None;
    }
    let header: Option<&Record> = titles.iter().rfind(|title| title.width() + 1 >= rows[0].width());
    let has_names: bool = header.is_some_and(|header| {
        is_header(&header.fields) || (!header.is_comment() && header.width() <= rows[0].width() && !counts(header))
    });
    let has_filled_corner: bool = rows[0].fields.first().is_some_and(|corner| !corner.is_empty());
    if has_names && has_filled_corner && sample.delimiter != Delimiter::Blanks && !is_asked_for {
        return None;
    }
    if let Some(shape) = with_coordinates(sample.delimiter, &rows, is_asked_for) {
        return Some(shape);
    }
    // Headings such as "1000 rpm" show that the first column holds y, and no heights.
    let has_digit = |field: &&String| field.contains(|c: char| c.is_ascii_digit());
    if has_names && header.is_some_and(|header| header.fields.iter().filter(has_digit).count() + 1 >= rows[0].width()) {
        return None;
    }
    let filled_from: usize =
        rows.iter().filter_map(|row| row.fields.iter().position(|field| !field.is_empty())).min()?;
    // R and pandas number the rows under an empty heading.
    let has_row_numbers: bool = header.is_some_and(|header| counts(header) && header.fields[0].is_empty());
    let first: usize = if has_row_numbers { 1 } else { filled_from };
    let columns: Range<usize> = first..rows.iter().map(|row| row.width()).max()?;
    let names_plan: bool = header.is_some_and(|header| is_header(&header.fields));
    let is_named: bool = names_plan || (has_names && header.is_some_and(|header| header.width() == rows[0].width()));
    if !is_asked_for && (is_named || !is_smooth(&rows, &columns)) {
        return None;
    }
    Some(Shape { delimiter: sample.delimiter, first_line: rows[0].line, columns, top: None })
}

fn with_coordinates(delimiter: Delimiter, rows: &[&Record], is_asked_for: bool) -> Option<Shape> {
    let (top, body) = rows.split_first()?;
    let side: usize = first_run(body[0]).start;
    let mut run: Range<usize> = first_run(top);
    let is_short: bool = run.len() + 1 == body[0].width().saturating_sub(side) && run.start != side + 1;
    let lacks_corner: bool = is_short && run.start == side && body.iter().all(|row| row.width() > top.width());
    let corner: String = if lacks_corner || (is_short && delimiter == Delimiter::Blanks && run.start > side) {
        top.fields[..run.start].join(" ").trim().to_owned()
    } else if run.start == side || run.start == side + 1 {
        run.start = side + 1;
        top.fields[side].clone()
    } else {
        return None;
    };
    let fields: Vec<String> = top.fields.get(run)?.to_vec();
    let columns: Range<usize> = side + 1..side + 1 + fields.len();
    let xs: Vec<f64> = fields.iter().filter_map(|field| value_of(field)).collect();
    let ys: Vec<f64> = column_values(body, side);
    if xs.len() < 2 {
        return None;
    }

    let apart: usize = xs.iter().zip(columns.clone()).filter(|&(&x, column)| stands_apart(x, body, column)).count();
    let is_apart: bool = 2 * apart > xs.len() && (is_asked_for || is_even(&xs) || hold_one_quantity(body, &columns));
    let is_wide: bool = xs.len() > LEAST_COLUMNS;
    let is_ordered: bool = is_monotone(&xs) && is_monotone(&ys);
    let is_likely: bool = match value_of(&corner) {
        // A number in the corner is a filler, or the count of the columns, or else a height or an x.
        Some(number) => {
            let is_filler: bool = number == 0.0 || number == xs.len() as f64;
            let next_row: Vec<f64> = body[0].fields.iter().filter_map(|field| value_of(field)).collect();
            let is_only_even: bool = is_even(&xs)
                && !is_even(&next_row)
                && (is_wide || is_asked_for || (is_even(&ys) && xs[1] - xs[0] > 1.0));
            let is_long: bool = is_asked_for || body.len() >= LEAST_COLUMNS;
            let is_unlike_rows: bool = is_apart && is_long && (is_filler || is_even(&xs) || is_asked_for);
            is_ordered && (is_unlike_rows || (is_filler && is_only_even))
        }
        None if is_asked_for => true,
        None if corner.contains(['\\', '/']) => is_monotone(&xs),
        // pandas heads a list of points with 0, 1 and 2.
        None if xs == [0.0, 1.0, 2.0] && ys.len() > LEAST_COLUMNS && ys.starts_with(&xs) => false,
        None if corner.is_empty() && !lacks_corner && is_wide => is_monotone(&xs) || is_monotone(&ys) && is_apart,
        None => is_ordered && (is_apart || is_even(&xs) || xs.len() >= LEAST_BARE_COLUMNS),
    };
    if !is_likely || (xs.len() < LEAST_COLUMNS && !is_asked_for) {
        return None;
    }
    Some(Shape { delimiter, first_line: top.line + 1, columns, top: Some(Top { line: top.line, fields, corner }) })
}

/// The columns of the first numbers that stand side by side.
fn first_run(record: &Record) -> Range<usize> {
    let start: usize = record.fields.iter().take_while(|field| !looks_numeric(field)).count();
    start..start + record.fields[start..].iter().take_while(|field| looks_numeric(field)).count()
}

/// Whether the headings only count the columns, as V1, V2, V3 do.
fn counts(header: &Record) -> bool {
    let headings = header.fields.iter().filter(|field| !field.is_empty());
    (1_usize..)
        .zip(headings)
        .all(|(count, heading)| heading.trim_start_matches(char::is_alphabetic).parse() == Ok(count))
}

fn column_values(rows: &[&Record], column: usize) -> Vec<f64> {
    rows.iter().filter_map(|row| value_of(row.fields.get(column)?)).collect()
}

/// Whether `x` is further from the values under it than they are from one another.
fn stands_apart(x: f64, body: &[&Record], column: usize) -> bool {
    let [least, greatest] = height_range(column_values(body, column));
    let range: f64 = greatest - least;
    range > 0.0 && (x < least - range || x > greatest + range)
}

/// A control point stands apart from the rest of a survey too, but northings, eastings and heights are far apart.
fn hold_one_quantity(body: &[&Record], columns: &Range<usize>) -> bool {
    let spans: Vec<[f64; 2]> = columns.clone().map(|column| height_range(column_values(body, column))).collect();
    let widest: f64 = spans.iter().map(|[least, greatest]| greatest - least).fold(0.0, f64::max);
    spans.windows(2).all(|pair| (pair[1][0] - pair[0][0]).abs() <= MOST_GAP_IN_RANGES * widest)
}

fn is_monotone(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b)
}

fn is_even(values: &[f64]) -> bool {
    let [first, second, ..] = values else { return false };
    let step: f64 = second - first;
    values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < EVEN_TOLERANCE * step.abs())
}

/// Whether every column is like the next, as no columns of x, y and z are.
fn is_smooth(rows: &[&Record], columns: &Range<usize>) -> bool {
    let is_wide: bool = columns.len() >= MANY_COLUMNS;
    let is_long: bool = rows.len() > MOST_ROWS_PER_COLUMN * columns.len();
    let has_words: bool = rows.iter().any(|row| row.fields.iter().skip(columns.start).any(|field| is_text(field)));
    if columns.len() < LEAST_BARE_COLUMNS || rows.len() < LEAST_COLUMNS || has_words || (is_long && !is_wide) {
        return false;
    }
    let mut values: Vec<f64> = Vec::new();
    let mut largest_step: f64 = 0.0;
    for column in columns.start + 1..columns.end {
        let mut steps: Vec<f64> = Vec::new();
        for row in rows {
            let value = |column: usize| value_of(row.fields.get(column)?);
            if let (Some(left), Some(right)) = (value(column - 1), value(column)) {
                values.extend([left, right]);
                steps.push((right - left).abs());
            }
        }
        largest_step = largest_step.max(steps.iter().sum::<f64>() / steps.len().max(1) as f64);
    }
    let [least, greatest] = height_range(values);
    largest_step <= (greatest - least) * if is_wide { ROUGH_STEP } else { SMOOTH_STEP }
}
