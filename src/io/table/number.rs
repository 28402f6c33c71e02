//! Numbers as people spell them, and which mark is the decimal one.

use super::records::{Block, Delimiter, is_comment};
use super::shortened;
use crate::core::base::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    Number(f64),
    Missing,
    Text,
}

impl Cell {
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }
}

/// The decimal mark. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

const MISSING: &[&str] = &[
    "", "na", "n/a", "#n/a", "n.a.", "nan", "-nan", "null", "none", "nodata", "missing", "-", "--", "–", "—", "?", ".",
];

impl Decimal {
    pub(super) fn read(self, field: &str) -> Cell {
        let plain = if self == Self::Point { field.parse::<f64>().ok() } else { None };
        match plain.or_else(|| self.respelt(field)?.parse().ok()) {
            Some(value) if value.is_finite() => Cell::Number(value),
            _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(field)) => Cell::Missing,
            _ => Cell::Text,
        }
    }

    /// The field in Rust's own spelling, if its marks are in sensible places.
    fn respelt(self, field: &str) -> Option<String> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        // Typeset minus signs, and Fortran's D for the exponent.
        let field = field.replace(['−', '–'], "-").replace(['D', 'd'], "e");
        let (sign, digits) = field.split_at(usize::from(field.starts_with(['-', '+'])));
        let (whole, fraction) =
            digits.split_once(mark).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
        let groups: Vec<&str> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
        let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        let grouped =
            (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0') && groups[1..].iter().all(is_group);
        let sensible = (groups.len() == 1 || grouped) && (self == Self::Point || fraction != Some(""));
        sensible.then(|| {
            format!("{sign}{}{}", groups.concat(), fraction.map(|digits| format!(".{digits}")).unwrap_or_default())
        })
    }
}

pub(super) fn looks_numeric(field: &str) -> bool {
    Decimal::Point.read(field).is_number() || Decimal::Comma.read(field).is_number()
}

/// The first field, with its line, of each kind that bears on the decimal mark.
#[derive(Default)]
pub(super) struct Marks {
    only_point: Option<(usize, String)>,
    only_comma: Option<(usize, String)>,
    /// Such as 1,234 and 1.234, which are numbers under either mark.
    doubtful_comma: Option<(usize, String)>,
    doubtful_point: Option<(usize, String)>,
    /// Whether a field such as 1.234,5 shows that thousands are grouped.
    grouped: bool,
}

impl Marks {
    pub fn survey(body: &Block<'_>, columns: &[usize]) -> Result<Self> {
        let mut marks = Self::default();
        if !body.text.contains(if body.delimiter == Delimiter::Byte(b',') { '"' } else { ',' }) {
            return Ok(marks);
        }
        body.for_each(|line, fields| {
            let used = columns.iter().filter_map(|&column| fields.get(column)).filter(|_| !is_comment(fields));
            for field in used.filter(|field| field.contains(['.', ','])) {
                let kind = match (Decimal::Point.read(field).is_number(), Decimal::Comma.read(field).is_number()) {
                    (true, false) => &mut marks.only_point,
                    (false, true) => &mut marks.only_comma,
                    (true, true) if field.contains(',') => &mut marks.doubtful_comma,
                    (true, true) => &mut marks.doubtful_point,
                    (false, false) => continue,
                };
                kind.get_or_insert_with(|| (line, shortened(field)));
                marks.grouped |= field.matches(['.', ',']).count() > 1;
            }
            Ok(())
        })?;
        Ok(marks)
    }

    pub fn decide(self, delimiter: Delimiter) -> Result<Decimal> {
        let ambiguous = |(line, field): (usize, String)| {
            let advice = "say which mark is the decimal one with --decimal point or --decimal comma";
            Err(Error::at_line(
                line,
                format!("the mark in \"{field}\" could be decimal or could group thousands; {advice}"),
            ))
        };
        match (self.only_point, self.only_comma, self.doubtful_comma, self.doubtful_point) {
            (Some(point), Some(comma), ..) => {
                let (first, second) = if point.0 <= comma.0 { (point, comma) } else { (comma, point) };
                let cause = format!(
                    "\"{}\" has another decimal mark than \"{}\" on line {}; use one throughout",
                    second.1, first.1, first.0
                );
                Err(Error::at_line(second.0, cause))
            }
            (Some(_), None, Some(doubtful), _) | (None, Some(_), _, Some(doubtful)) if !self.grouped => {
                ambiguous(doubtful)
            }
            (None, Some(_), ..) => Ok(Decimal::Comma),
            // Semicolons are what spreadsheets write where the comma is decimal.
            (None, None, Some(_), None) if delimiter == Delimiter::Byte(b';') => Ok(Decimal::Comma),
            (None, None, Some(doubtful), _) => ambiguous(doubtful),
            _ => Ok(Decimal::Point),
        }
    }
}
