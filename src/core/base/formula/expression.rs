//! A formula that has been read: its tree, the constants and functions that it can name, and its value.

use std::f64::consts::{E, PI, TAU};

use super::parser::parse;
use super::tokens::tokens;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::Exact;

pub(super) type Unary = fn(f64) -> f64;
pub(super) type Binary = fn(f64, f64) -> f64;

pub(super) enum Expression {
    Number(f64),
    /// A coordinate, counted from 0.
    Variable(usize),
    Unary(Unary, Box<Self>),
    Binary(Binary, Box<[Self; 2]>),
}

impl Expression {
    pub fn unary(function: Unary, argument: Self) -> Self {
        Self::Unary(function, Box::new(argument))
    }

    pub fn binary(function: Binary, left: Self, right: Self) -> Self {
        Self::Binary(function, Box::new([left, right]))
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(axis) => point[*axis],
            Self::Unary(function, argument) => function(argument.value(point)),
            Self::Binary(function, arguments) => {
                let [left, right] = [arguments[0].value(point), arguments[1].value(point)];
                // `min`, `max` and powers such as x⁰ would pass over an argument that has no value.
                if left.is_nan() || right.is_nan() {
                    return f64::NAN;
                }
                // On paper zero has no sign, but it would turn atan2(-0, -1) into -π. Adding zero drops it.
                function(left + 0.0, right + 0.0)
            }
        }
    }

    pub fn is_constant(&self) -> bool {
        match self {
            Self::Number(_) => true,
            Self::Variable(_) => false,
            Self::Unary(_, argument) => argument.is_constant(),
            Self::Binary(_, arguments) => arguments.iter().all(Self::is_constant),
        }
    }
}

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

/// The constants and functions that a formula can name.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constant(f64),
    OfOne(Unary),
    OfTwo(Binary),
}

const NAMES: &[(&str, Meaning)] = &[
    ("pi", Meaning::Constant(PI)),
    ("π", Meaning::Constant(PI)),
    ("tau", Meaning::Constant(TAU)),
    ("τ", Meaning::Constant(TAU)),
    ("e", Meaning::Constant(E)),
    ("abs", Meaning::OfOne(f64::abs)),
    ("signum", Meaning::OfOne(signum)),
    ("sin", Meaning::OfOne(f64::sin)),
    ("cos", Meaning::OfOne(f64::cos)),
    ("tan", Meaning::OfOne(f64::tan)),
    ("asin", Meaning::OfOne(f64::asin)),
    ("acos", Meaning::OfOne(f64::acos)),
    ("atan", Meaning::OfOne(f64::atan)),
    ("sinh", Meaning::OfOne(f64::sinh)),
    ("cosh", Meaning::OfOne(f64::cosh)),
    ("tanh", Meaning::OfOne(f64::tanh)),
    ("asinh", Meaning::OfOne(f64::asinh)),
    ("acosh", Meaning::OfOne(f64::acosh)),
    ("atanh", Meaning::OfOne(f64::atanh)),
    ("floor", Meaning::OfOne(f64::floor)),
    ("round", Meaning::OfOne(f64::round)),
    ("ceil", Meaning::OfOne(f64::ceil)),
    ("trunc", Meaning::OfOne(f64::trunc)),
    ("fract", Meaning::OfOne(f64::fract)),
    ("exp", Meaning::OfOne(f64::exp)),
    ("sqrt", Meaning::OfOne(f64::sqrt)),
    ("cbrt", Meaning::OfOne(f64::cbrt)),
    ("ln", Meaning::OfOne(f64::ln)),
    ("log2", Meaning::OfOne(f64::log2)),
    ("log10", Meaning::OfOne(f64::log10)),
    ("log", Meaning::OfOne(f64::ln)),
    ("atan2", Meaning::OfTwo(f64::atan2)),
    ("min", Meaning::OfTwo(f64::min)),
    ("max", Meaning::OfTwo(f64::max)),
];

/// Unlike [`f64::signum`], it is zero at zero.
fn signum(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// The longest name with which lower-case text begins, and its length in characters.
pub(super) fn longest_name(text: &[char]) -> Option<(Meaning, usize)> {
    let begins_text = |name: &str| name.chars().eq(text.iter().copied().take(name.chars().count()));
    let (name, meaning) = NAMES.iter().filter(|(name, _)| begins_text(name)).max_by_key(|(name, _)| name.len())?;
    Some((*meaning, name.chars().count()))
}
