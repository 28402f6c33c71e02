//! Takes the units off the coordinates of a matrix: `1000 rpm` or R's `X1000` across the top, and `20%` down the side.

use super::number::{looks_numeric, value_of};
use super::records::{Block, Delimiter, is_comment, quoted, rewritten};
use super::sample::filled_width;

/// The top is sought in this many lines, which leaves room for titles.
const SEARCHED_LINES: usize = 20;
/// With fewer headings, such as `x1` and `x2`, the table lists points.
const LEAST_HEADINGS: usize = 3;

/// What stands before and after the number in a field.
#[derive(Clone, Copy, Default, PartialEq)]
struct Unit<'a> {
    before: &'a str,
    after: &'a str,
}

/// The same table line for line with plain coordinates, or nothing if it is no matrix with units.
pub(super) fn removed(text: &str) -> Option<String> {
    for delimiter in [b'\t', b';', b','] {
        let mut records: Vec<(usize, Vec<String>)> = Vec::new();
        let whole = Block::from_line(text, 1, Delimiter::Byte(delimiter));
        // A fault only cuts the search short; reading the table reports it.
        let _ = whole.first_lines(SEARCHED_LINES).visit_records(|line, fields| {
            if filled_width(fields) > LEAST_HEADINGS && !is_comment(fields) {
                records.push((line, fields[..filled_width(fields)].iter().map(|&field| field.to_owned()).collect()));
            }
            Ok(())
        });
        if let [(top_line, top), (_, first_row), ..] = &records[..]
            && let Some(side) = unit_of_side(top, first_row)
        {
            return without_units(text, delimiter, *top_line, side);
        }
    }
    None
}

/// Nothing unless these rows begin a matrix that has a unit on its top or its side.
fn unit_of_side<'a>(top: &[String], first_row: &'a [String]) -> Option<Unit<'a>> {
    let (_, across) = number_and_unit(&top[1])?;
    let (_, side) = number_and_unit(&first_row[0])?;
    let mut xs: Vec<f64> = Vec::new();
    for heading in &top[1..] {
        let (number, unit) = number_and_unit(heading)?;
        if unit != across {
            return None;
        }
        xs.push(value_of(number)?);
    }
    // Headings such as V1, V2 and V3 only count the columns, and P1 names a point.
    let counts: bool = !across.before.is_empty() && xs.windows(2).all(|pair| pair[1] == pair[0] + 1.0) && xs[0] <= 2.0;
    let has_unit: bool = across != Unit::default() || side != Unit::default();
    let has_corner: bool = number_and_unit(&top[0]).is_none();
    if has_unit && has_corner && !counts && side.before.is_empty() { Some(side) } else { None }
}

fn without_units(text: &str, delimiter: u8, top_line: usize, side: Unit<'_>) -> Option<String> {
    let table = rewritten(text, delimiter, |line, fields| {
        let mut row: Vec<String> = Vec::new();
        for (column, &field) in fields.iter().enumerate() {
            let plain: &str = match number_and_unit(field) {
                Some((number, unit)) if line == top_line || (column == 0 && unit == side) => number,
                _ => field,
            };
            row.push(quoted(plain, char::from(delimiter)));
        }
        Ok(row)
    });
    table.ok()
}

fn number_and_unit(field: &str) -> Option<(&str, Unit<'_>)> {
    if looks_numeric(field) {
        return Some((field, Unit::default()));
    }
    let start: usize = field.find(|c: char| c.is_ascii_digit() || c == '-')?;
    let (before, rest) = field.split_at(start);
    let length: usize = rest.find(|c: char| !c.is_ascii_digit() && !"-.,".contains(c)).unwrap_or(rest.len());
    let (number, after) = rest.split_at(length);
    // R writes −5 as X.5, and the dash of T-10 may be no sign.
    let is_doubtful: bool = before.ends_with('.') || (number.starts_with('-') && before.ends_with(char::is_alphabetic));
    if looks_numeric(number) && !is_doubtful { Some((number, Unit { before, after })) } else { None }
}
