//! The constants and functions that a formula can name.

use std::f64::consts::{E, PI, TAU};

use super::expression::{Binary, Unary};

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
    ("signum", Meaning::OfOne(f64::signum)),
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

/// The longest name with which lower-case text begins, and its length in characters.
pub(super) fn longest_name(text: &[char]) -> Option<(Meaning, usize)> {
    let begins_text = |name: &str| name.chars().eq(text.iter().copied().take(name.chars().count()));
    let (name, meaning) = NAMES.iter().filter(|(name, _)| begins_text(name)).max_by_key(|(name, _)| name.len())?;
    Some((*meaning, name.chars().count()))
}
