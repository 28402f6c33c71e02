//! The scale of y, as the user asks for it.

use std::str::FromStr;

use crate::core::base::error::{Result, ensure};
use crate::core::base::note::Note;
use crate::core::base::number::Exact;
use crate::document::Scattered;

/// A factor is at most this, or its inverse, so that scaled coordinates cannot overflow.
const LARGEST_FACTOR: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum YScale {
    Auto,
    Factor(f64),
}

impl FromStr for YScale {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        if text == "auto" {
            return Ok(Self::Auto);
        }
        text.parse().map(Self::Factor).map_err(|_| "expected a positive number or auto")
    }
}

/// The nearest power of two, by which scaling rounds nothing. A note says so if that is another number.
pub(crate) fn power_of_two(factor: f64, notes: &mut Vec<Note>) -> Result<f64> {
    let least = LARGEST_FACTOR.recip();
    ensure!(
        (least..=LARGEST_FACTOR).contains(&factor),
        BadOption,
        "the scale of y must be positive, within a factor of {LARGEST_FACTOR:e} of 1, not {}",
        Exact(factor)
    );
    let scale = factor.log2().round().exp2();
    if scale != factor {
        notes.push(Note::new(format!(
            "the scale of y was rounded from {} to {}, a power of two",
            Exact(factor),
            Exact(scale)
        )));
    }
    Ok(scale)
}

/// Drops the user's scale. Unless the data have chosen one already, the calibration goes too, so that they can.
pub(crate) fn leave_to_data(scattered: &mut Scattered, notes: &mut Vec<Note>) {
    scattered.domain.y_scale = None;
    let Some(calibration) = scattered.calibration else { return };
    if calibration.has_older_slopes() {
        notes.push(Note::new("the slopes were estimated again, so that the data could choose the scale of y"));
    }
    if calibration.y_scale.is_none() {
        scattered.calibration = None;
    }
}
