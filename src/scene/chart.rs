//! A plot as plain data.

use crate::core::base::number::{round_step, round_steps, rounded, tick_label};

#[derive(Clone, Debug, Default)]
pub(crate) struct Chart {
    pub x_label: String,
    pub y_label: String,
    /// For x and for y.
    pub logarithmic: [bool; 2],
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
    pub colour: [u8; 4],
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

    pub fn add(&mut self, name: &str, points: Vec<[f64; 2]>, colour: [u8; 4], stroke: Stroke) {
        if points.iter().any(|point| point[1].is_finite()) {
            self.series.push(Series { name: name.to_owned(), points, colour, stroke });
        }
    }

    /// Where a value lies along an axis.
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
        if self.logarithmic[axis] && high - low < 2.2 && low.is_finite() {
            let round = (0..4)
                .flat_map(|decade| [1.0, 2.0, 5.0].map(|factor: f64| low.floor() + f64::from(decade) + factor.log10()));
            return round.filter(|tick| (low..=high).contains(tick)).collect();
        }
        let mut ticks = round_steps(low, high, count);
        if (self.logarithmic[axis] || (axis == 0 && self.counts_along_x))
            && high - low > 1.0
            && round_step((high - low) / count as f64) < 1.0
        {
            ticks.retain(|tick| (tick - tick.round()).abs() < 1e-9);
        }
        ticks
    }

    pub fn tick_label(&self, axis: usize, place: f64, span: f64) -> String {
        if self.logarithmic[axis] { rounded(10f64.powf(place), 2).replace(".0e", "e") } else { tick_label(place, span) }
    }
}
