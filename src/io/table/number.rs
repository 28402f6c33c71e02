//! Numbers as people spell them.

use super::degrees;

/// What a field holds.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

/// How people and programs write that a value is missing.
const MISSING: &[&str] = &[
    "", "na", "n/a", "#n/a", "n.a.", "nan", "-nan", "null", "none", "nodata", "missing", "-", "--", "–", "—", "?", ".",
];
/// Spaces of every width, and apostrophes, which group thousands under either decimal mark.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
/// Writers print a code for "no value" above this size with as few as six digits.
const HUGE_CODE: f64 = 1e20;
/// Six digits agree to this share.
const HUGE_CODE_TOLERANCE: f64 = 1e-5;

impl Decimal {
    #[inline]
    pub(super) fn read(self, field: &str) -> Cell {
        match self.parse(field) {
            Some(value) if value.is_finite() => Cell::Number(value),
            _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(field)) => Cell::Missing,
            _ => Cell::Text,
        }
    }

    #[inline]
    fn parse(self, field: &str) -> Option<f64> {
        // Nearly every field is in Rust's own spelling already, and needs no copy.
        if self == Self::Point
            && let Ok(value) = field.parse()
        {
            return Some(value);
        }
        let number: Option<f64> = self.respelt(field).and_then(|respelt| respelt.parse().ok());
        number.or_else(|| degrees::parse(field, if self == Self::Point { '.' } else { ',' }))
    }

    /// The field in Rust's own spelling, if its marks are in sensible places.
    fn respelt(self, field: &str) -> Option<String> {
        let (decimal_mark, other_mark) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        // No number has two decimal marks. A row that is split by the wrong delimiter does, and is spared the copies.
        if field.matches(decimal_mark).nth(1).is_some() {
            return None;
        }
        // Typeset minus signs, and Fortran's D for the exponent.
        let field: String = field.replace(['−', '–'], "-").replace(['D', 'd'], "e");
        let sign_length: usize = if field.starts_with(['-', '+']) { 1 } else { 0 };
        let (sign, digits) = field.split_at(sign_length);
        let (whole, fraction) = match digits.split_once(decimal_mark) {
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (digits, None),
        };
        let groups: Vec<&str> = whole.split(|c: char| c == other_mark || GROUP_MARKS.contains(&c)).collect();
        if groups.len() > 1 && !are_thousands(&groups) {
            return None;
        }
        match fraction {
            // A comma after a number is a delimiter.
            Some("") if self == Self::Comma => None,
            Some(fraction) => Some(format!("{sign}{}.{fraction}", groups.concat())),
            None => Some(format!("{sign}{}", groups.concat())),
        }
    }
}

/// Whether the first group has one to three characters and no leading zero, and the others have three digits each.
fn are_thousands(groups: &[&str]) -> bool {
    let is_full = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0') && groups[1..].iter().all(is_full)
}

/// Whether the field is a number under either decimal mark.
pub(crate) fn looks_numeric(field: &str) -> bool {
    value_of(field).is_some()
}

/// The number under whichever mark gives one. It serves to judge a layout before the mark is known.
pub(super) fn value_of(field: &str) -> Option<f64> {
    [Decimal::Point, Decimal::Comma].into_iter().find_map(|mark| match mark.read(field) {
        Cell::Number(value) => Some(value),
        Cell::Missing | Cell::Text => None,
    })
}

/// A spelling that reads the same under either mark: 1.125 as `1125e-3`.
pub(crate) fn without_mark(value: f64) -> String {
    let plain: String = value.to_string();
    let Some((whole, fraction)) = plain.split_once('.') else { return plain };
    format!("{whole}{fraction}e-{}", fraction.len())
}

/// Whether z is a code for "no value", though either may have been through single precision. GDAL prints a
/// grid's code in double precision in the header, and in single precision in the body.
pub(crate) fn matches_code(z: f64, code: f64) -> bool {
    let is_rounded: bool = code.abs() > HUGE_CODE && (z / code - 1.0).abs() < HUGE_CODE_TOLERANCE;
    z == code || is_rounded || ((code as f32).is_normal() && z as f32 == code as f32)
}
