//! Decides whether a table's decimal mark is the point or the comma, or refuses to guess.

use super::number::Decimal;
use super::records::{Block, Delimiter, is_comment, shortened};
use crate::core::base::error::{Error, Reread, Result};

/// The decimal mark of the numbers in these columns.
pub(super) fn decimal_mark(body: &Block<'_>, columns: &[usize]) -> Result<Decimal> {
    // Where commas delimit, only a quoted field can hold one. Most tables have none, and need no survey.
    let sign_of_commas: u8 = if body.delimiter == Delimiter::Byte(b',') { b'"' } else { b',' };
    if !body.holds(sign_of_commas) {
        return Ok(Decimal::Point);
    }
    let mut evidence = Evidence::default();
    body.visit_records(|line, fields| {
        if is_comment(fields) {
            return Ok(());
        }
        for field in columns.iter().filter_map(|&column| fields.get(column)) {
            evidence.consider(line, field);
        }
        Ok(())
    })?;
    evidence.decide(body.delimiter)
}

/// A field, as a message quotes it.
struct Example {
    line: usize,
    field: String,
}

/// The first field of each kind that bears on the decimal mark.
#[derive(Default)]
struct Evidence {
    /// Such as 1.5, which is a number only under the point.
    only_point: Option<Example>,
    /// Such as 1,5.
    only_comma: Option<Example>,
    /// Such as 1,234, which is a number under either mark.
    doubtful_comma: Option<Example>,
    /// Such as 1.234.
    doubtful_point: Option<Example>,
    /// Whether a field such as 1.234,5 shows that thousands are grouped.
    is_grouped: bool,
}

impl Evidence {
    fn consider(&mut self, line: usize, field: &str) {
        if !field.contains(['.', ',']) {
            return;
        }
        let under_point: bool = Decimal::Point.read(field).is_number();
        let under_comma: bool = Decimal::Comma.read(field).is_number();
        let first_of_its_kind: &mut Option<Example> = match (under_point, under_comma) {
            (true, false) => &mut self.only_point,
            (false, true) => &mut self.only_comma,
            (true, true) if field.contains(',') => &mut self.doubtful_comma,
            (true, true) => &mut self.doubtful_point,
            (false, false) => return,
        };
        if first_of_its_kind.is_none() {
            *first_of_its_kind = Some(Example { line, field: shortened(field) });
        }
        if field.matches(['.', ',']).count() > 1 {
            self.is_grouped = true;
        }
    }

    fn decide(&self, delimiter: Delimiter) -> Result<Decimal> {
        match (&self.only_point, &self.only_comma) {
            (Some(point), Some(comma)) => Err(mixed_marks(point, comma)),
            (Some(_), None) => self.unless_in_doubt(Decimal::Point, self.doubtful_comma.as_ref()),
            (None, Some(_)) => self.unless_in_doubt(Decimal::Comma, self.doubtful_point.as_ref()),
            (None, None) => {
                let Some(doubtful) = &self.doubtful_comma else { return Ok(Decimal::Point) };
                // Semicolons are what spreadsheets write where the comma is decimal.
                if delimiter == Delimiter::Byte(b';') && self.doubtful_point.is_none() {
                    return Ok(Decimal::Comma);
                }
                Err(ambiguous(doubtful))
            }
        }
    }

    /// A field with the other mark could be a slip, unless the table is known to group thousands.
    fn unless_in_doubt(&self, mark: Decimal, with_other_mark: Option<&Example>) -> Result<Decimal> {
        match with_other_mark {
            Some(doubtful) if !self.is_grouped => Err(ambiguous(doubtful)),
            _ => Ok(mark),
        }
    }
}

fn mixed_marks(point: &Example, comma: &Example) -> Error {
    let (first, second) = if point.line <= comma.line { (point, comma) } else { (comma, point) };
    let cause = format!(
        "\"{}\" has another decimal mark than \"{}\" on line {}; use one throughout",
        second.field, first.field, first.line
    );
    Error::at_line(second.line, cause)
}

fn ambiguous(Example { line, field }: &Example) -> Error {
    Error::at_line(*line, format!("the mark in \"{field}\" could be decimal or could group thousands"))
        .with_remedy(Reread::WithDecimalMark)
}
