//! How much of a number may be rounding.

use super::geometry::greater;

/// The share of an ordinate's size that verdicts excuse: 256 units in the last place. An estimated slope, the ordinates
/// made from it and a difference of those each multiply the half unit by which the data were rounded.
pub(crate) const ROUNDING: f64 = 256.0 * f64::EPSILON;

/// The largest absolute value.
#[inline]
pub(crate) fn largest_size(numbers: &[f64]) -> f64 {
    let mut largest = 0.0;
    for number in numbers {
        largest = greater(number.abs(), largest);
    }
    largest
}
