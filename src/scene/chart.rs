//! A plot as plain data.

use super::theme::Colour;
use crate::core::base::date;
use crate::core::base::number::{round_step, round_steps, rounded, tick_label};

/// A y that breaks a line.
pub(crate) const GAP: f64 = f64::NAN;

/// A logarithmic axis that spans fewer decades than this gets ticks between the powers of ten too.
const FEW_DECADES: f64 = 2.2;
/// Such an axis reaches into at most this many decades.
const MOST_DECADES_TOUCHED: u32 = 4;
/// The ticks in one decade: round, and about evenly spaced.
const ROUND_FACTORS: [f64; 3] = [1.0, 2.0, 5.0];
/// A tick this near a whole number differs from it only by rounding.
const WHOLE_TOLERANCE: f64 = 1e-9;
/// Enough digits for any tick of a logarithmic axis.
const LOGARITHMIC_DIGITS: usize = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Chart {
    pub x_label: String,
    pub y_label: String,
    /// For x and for y.
    pub logarithmic: [bool; 2],
    /// Whether x and y are dates.
    pub dates: [bool; 2],
    /// Whether only whole numbers make sense as x.
    pub counts_along_x: bool,
    pub series: Vec<Series>,
    /// A rule at this y.
    pub level: Option<f64>,
    /// A rule at this x.
    pub upright: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Empty to leave it out of the legend.
    pub name: String,
    /// A y that is not finite breaks the line.
    pub points: Vec<[f64; 2]>,
    pub colour: Colour,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Solid,
    Thin,
    Dashed,
    Dots,
    Rings,
}

impl Chart {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self { x_label: x_label.to_owned(), y_label: y_label.to_owned(), ..Self::default() }
    }

    /// A series with nothing to draw is left out, and so stays out of the legend.
    pub fn add(&mut self, name: &str, points: Vec<[f64; 2]>, colour: Colour, stroke: Stroke) {
        if points.iter().any(|point| point[1].is_finite()) {
            self.series.push(Series { name: name.to_owned(), points, colour, stroke });
        }
    }

    /// Where a value lies along an axis: 0 is x and 1 is y.
    pub fn placed(&self, axis: usize, value: f64) -> f64 {
        if self.logarithmic[axis] { value.log10() } else { value }
    }

    /// The unbroken stretches of a series, placed on the axes.
    pub fn runs(&self, series: &Series) -> Vec<Vec<[f64; 2]>> {
        let placed: Vec<[f64; 2]> =
            series.points.iter().map(|&[x, y]| [self.placed(0, x), self.placed(1, y)]).collect();
        placed
            .split(|point| !(point[0] + point[1]).is_finite())
            .filter(|run| !run.is_empty())
            .map(<[_]>::to_vec)
            .collect()
    }

    /// Round places in a range of an axis, at most about `count` of them.
    pub fn ticks(&self, axis: usize, [low, high]: [f64; 2], count: usize) -> Vec<f64> {
        if self.dates[axis] {
            // Dates are about twice as wide as numbers.
            return date::round_dates(low, high, if axis == 0 { count.div_ceil(2) + 1 } else { count });
        }
        let span = high - low;
        if self.logarithmic[axis] && span < FEW_DECADES && low.is_finite() {
            return ticks_within_decades(low, high);
        }
        let mut ticks = round_steps(low, high, count);
        let wants_whole_places = self.logarithmic[axis] || (axis == 0 && self.counts_along_x);
        if wants_whole_places && span > 1.0 && round_step(span / count as f64) < 1.0 {
            ticks.retain(|tick| (tick - tick.round()).abs() < WHOLE_TOLERANCE);
        }
        ticks
    }

    /// The text at a `place` on an axis whose places cover `span`.
    pub fn tick_label(&self, axis: usize, place: f64, span: f64) -> String {
        if self.dates[axis] {
            return date::text(place);
        }
        if !self.logarithmic[axis] {
            return tick_label(place, span);
        }
        let value = 10f64.powf(place);
        rounded(value, LOGARITHMIC_DIGITS).replace(".0e", "e")
    }
}

/// The logarithms of 1, 2, 5, 10, 20 and so on, from `low` to `high`.
fn ticks_within_decades(low: f64, high: f64) -> Vec<f64> {
    let mut ticks = Vec::new();
    for decade in 0..MOST_DECADES_TOUCHED {
        for factor in ROUND_FACTORS {
            let tick = low.floor() + f64::from(decade) + factor.log10();
            if (low..=high).contains(&tick) {
                ticks.push(tick);
            }
        }
    }
    ticks
}
