//! Surveyors' point lists, which have a point number before the coordinates and a code of free text after them.

use std::collections::HashSet;

use super::number::{Cell, Decimal, looks_numeric, value_of};

/// Nearly all point numbers differ, though a ring ends on its first one and a point may be shot twice.
const LEAST_DISTINCT_SHARE: f64 = 0.75;
/// Map coordinates are at least this large.
const LEAST_MAP_COORDINATE: f64 = 10_000.0;
/// And they are at least this many times as large as the point numbers.
const LEAST_RATIO_TO_NUMBERS: f64 = 10.0;
/// A point number, x, y and z.
const COLUMNS_OF_FULL_LIST: usize = 4;

/// How much a column looks like point numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbering {
    No,
    /// It counts up, but is as likely to be a coordinate.
    Perhaps,
    Yes,
}

/// The fields in a column, but for empty ones.
pub(super) fn fields(rows: &[Vec<String>], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().filter_map(move |row| row.get(column)).map(String::as_str).filter(|field| !field.is_empty())
}

/// Judges the first of the `columns` that hold numbers.
pub(super) fn numbering(rows: &[Vec<String>], columns: &[usize], header: &[String]) -> Numbering {
    let [first, second, third, ..] = columns[..] else { return Numbering::No };
    let values = |column: usize| -> Vec<f64> { fields(rows, column).filter_map(value_of).collect() };
    let numbers: Vec<f64> = values(first);
    if !fields(rows, first).filter(|field| looks_numeric(field)).all(is_whole) {
        return Numbering::No;
    }
    let plan: [Vec<f64>; 2] = [values(second), values(third)];
    let largest: f64 = numbers.iter().copied().fold(0.0, f64::max);
    let least_coordinate: f64 = LEAST_MAP_COORDINATE.max(LEAST_RATIO_TO_NUMBERS * largest);
    let is_on_map: bool = plan.iter().flatten().all(|value| value.abs() >= least_coordinate);
    let has_fractions: bool = plan.iter().all(|values| values.iter().any(|value| value.fract() != 0.0));
    let is_unnamed: bool = header.get(first).is_none_or(String::is_empty);
    let is_full: bool = columns.len() >= COLUMNS_OF_FULL_LIST;
    if is_on_map && has_fractions && is_full && is_unnamed {
        return Numbering::Yes;
    }

    let labels: Vec<&str> = fields(rows, first).collect();
    let distinct: usize = labels.iter().collect::<HashSet<_>>().len();
    if (distinct as f64) < LEAST_DISTINCT_SHARE * labels.len() as f64 {
        return Numbering::No;
    }
    let has_names: bool = labels.iter().any(|label| label.len() > 1 && is_text(label));
    let steps_of_one: usize = numbers.windows(2).filter(|pair| pair[1] == pair[0] + 1.0).count();
    let counts: bool = 2 * steps_of_one >= numbers.len();
    // Along a profile or a grid's row, x counts up while y stays.
    let is_profile: bool = plan[0].iter().all(|&value| value == plan[0][0]);
    let is_likely: bool = if is_full {
        counts
            || has_names
            || is_on_map
            || (is_unnamed && has_fractions && (numbers.is_sorted() || distinct == labels.len()))
    } else {
        is_on_map || (has_fractions && (has_names || (counts && numbers[0] > 0.0)))
    };
    match (is_likely && !is_profile, counts) {
        (true, _) => Numbering::Yes,
        (false, true) => Numbering::Perhaps,
        (false, false) => Numbering::No,
    }
}

/// The first column after `last_used` that mostly holds words, if no named column follows it.
pub(super) fn code_column(rows: &[Vec<String>], header: &[String], last_used: usize) -> Option<usize> {
    let holds_words = |&column: &usize| {
        let words: usize = fields(rows, column).filter(|field| is_text(field)).count();
        words > 0 && 2 * words >= fields(rows, column).count()
    };
    let first: usize = (last_used + 1).max(header.len().saturating_sub(1));
    (first..rows.iter().map(Vec::len).max()?).find(holds_words)
}

/// Whether a row's fields are in their columns, however many words its code has.
pub(super) fn ends_in_code(fields: &[&str], code_column: usize) -> bool {
    let follows_number: bool = fields.get(code_column - 1).is_some_and(|field| !is_text(field));
    match fields.get(code_column..) {
        None => false,
        Some([] | [_]) => follows_number,
        Some([code, ..]) => follows_number && is_text(code),
    }
}

pub(super) fn is_text(field: &str) -> bool {
    Decimal::Point.read(field) == Cell::Text && !looks_numeric(field)
}

fn is_whole(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit())
}
