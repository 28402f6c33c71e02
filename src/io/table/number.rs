//! Numbers as people spell them.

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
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
        self.respelt(field)?.parse().ok()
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
pub(super) fn looks_numeric(field: &str) -> bool {
    Decimal::Point.read(field).is_number() || Decimal::Comma.read(field).is_number()
}
