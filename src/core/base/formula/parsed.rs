//! A formula that has been read, and its values.

use super::expression::Expression;
use super::parser::parse;
use super::tokens::tokens;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::Exact;

/// In characters. It also bounds how deeply the parser and the evaluation recurse.
pub(super) const LONGEST: usize = 400;

pub(crate) struct Formula(Expression);

impl Formula {
    /// The coordinates are x, y and z, or x1, x2 and so on, up to `dimension`.
    pub fn parse(text: &str, dimension: usize) -> Result<Self> {
        ensure!(text.chars().count() <= LONGEST, TooLarge, "a formula may be {LONGEST} characters long at most");
        ensure!(!text.trim().is_empty(), Malformed, "the formula is empty");
        let reading = tokens(text, dimension).and_then(|tokens| parse(&tokens));
        reading.map(Self).map_err(|fault| fault.in_formula(text))
    }

    /// Refuses a point at which the value is not finite.
    pub fn value(&self, point: &[f64]) -> Result<f64> {
        let value = self.0.value(point);
        if value.is_finite() {
            return Ok(value);
        }
        let coordinates: Vec<String> = point.iter().map(|&x| Exact(x).to_string()).collect();
        Err(Error::new(ErrorKind::Unsupported, format!("the formula has no value at ({})", coordinates.join(", "))))
    }

    /// Whether the value is not even infinite, as with the root of a negative number.
    pub fn is_undefined_at(&self, point: &[f64]) -> bool {
        self.0.value(point).is_nan()
    }
}
