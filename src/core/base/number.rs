//! Numbers as text.

use std::fmt;
use std::ops::Range;

/// The powers of ten at which a number is short enough to write without an exponent.
const PLAIN_MAGNITUDES: Range<i32> = -4..8;
/// The significant digits of a tick near zero: enough to tell round steps apart.
const TICK_DIGITS: usize = 4;
/// With [`TICK_DIGITS`], this makes the 16 digits that an `f64` holds.
const MOST_EXTRA_DIGITS: f64 = 12.0;
/// A difference under this share of a step or a span is only rounding.
const ROUNDING_SHARE: f64 = 1e-9;

/// Prints the shortest text that reads back as the same number, and never `-0`.
pub(crate) struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = ryu::Buffer::new();
        // Adding zero turns -0 into 0.
        let text = buffer.format(self.0 + 0.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(text))
    }
}

/// A number rounded for reading, with at least `digits` significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return Exact(value).to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !PLAIN_MAGNITUDES.contains(&magnitude) {
        return format!("{value:.*e}", digits - 1);
    }
    let decimals = (digits as i32 - 1 - magnitude).max(0) as usize;
    let text = format!("{value:.decimals$}");
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// Enough digits to tell apart values that lie within `span` of each other, however far from zero they are.
pub(crate) fn tick_label(value: f64, span: f64) -> String {
    let extra = if span > 0.0 { (value.abs() / span).log10().clamp(0.0, MOST_EXTRA_DIGITS) as usize } else { 0 };
    let shown = if value.abs() < ROUNDING_SHARE * span { 0.0 } else { value };
    let text = rounded(shown, TICK_DIGITS + extra);
    match text.split_once('e') {
        Some((digits, power)) => format!("{}e{power}", digits.trim_end_matches('0').trim_end_matches('.')),
        None => text,
    }
}

/// Round values in `low..=high`, at most about `count` of them.
pub(crate) fn round_steps(low: f64, high: f64, count: usize) -> Vec<f64> {
    let step = round_step((high - low) / count as f64);
    if !(step > 0.0 && step.is_finite()) {
        return vec![low];
    }
    let first = (low / step - ROUNDING_SHARE).ceil();
    let end = high + ROUNDING_SHARE * step;
    (0..=count + 1).map(|k| (first + k as f64) * step).filter(|value| *value <= end).collect()
}

/// The least of 1, 2 and 5 times a power of ten that is not under `step`.
pub(crate) fn round_step(step: f64) -> f64 {
    let power = 10f64.powf(step.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|round| *round >= step).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_text_reads_back_and_has_no_negative_zero() {
        for value in [0.1 + 0.2, 1e-300, -7.0, 6_200_000.125] {
            assert_eq!(Exact(value).to_string().parse::<f64>().unwrap(), value);
        }
        assert_eq!(Exact(-0.0).to_string(), "0");
        assert_eq!(Exact(f64::NAN).to_string(), "NaN");
    }

    #[test]
    fn rounding_keeps_whole_numbers_whole() {
        assert_eq!(rounded(181_072.4, 4), "181072");
        assert_eq!(rounded(-0.012_345, 3), "-0.0123");
        assert_eq!(rounded(2.5e-9, 2), "2.5e-9");
        assert_eq!(round_steps(-0.3, 9.1, 5), [0.0, 2.0, 4.0, 6.0, 8.0]);
    }
}
