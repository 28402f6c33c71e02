//! The plot of cross-validated error against smoothing.

use super::chart::{Chart, GAP, Stroke};
use super::theme::{PROVEN, Theme};
use crate::core::scheme::fair::Trial;
use crate::model::Model;

/// Errors beyond this many times that of the stiffest surface are left out, since they would flatten the rest.
const MOST_OVER_STIFFEST: f64 = 3.0;

/// The `trials` are in increasing stiffness. The upright rule is the stiffness in force.
pub(crate) fn of(trials: &[Trial], model: &Model, theme: Theme) -> Chart {
    let mut chart = Chart::new("smoothing", "RMS error");
    chart.logarithmic = [true, true];
    chart.upright = model.misfit().map(|misfit| misfit.stiffness);

    let ceiling = trials.last().map_or(0.0, |stiffest| MOST_OVER_STIFFEST * stiffest.predicted_error);
    let mut curve: Vec<[f64; 2]> = Vec::new();
    for trial in trials {
        curve.push([trial.stiffness, if trial.predicted_error <= ceiling { trial.predicted_error } else { GAP }]);
    }
    let auto: Option<[f64; 2]> = model.automatic_stiffness().and_then(|stiffness| point_at(&curve, stiffness));
    let keeps_shape = model.content().scattered().is_some_and(|scattered| scattered.options.is_constrained());
    let name = if keeps_shape { "Predicted, no shape" } else { "Cross-validated" };
    chart.add(name, curve, theme.section(), Stroke::Solid);
    chart.add("Chosen by Auto", Vec::from_iter(auto), PROVEN, Stroke::Dots);
    chart
}

/// The point of a curve as it is drawn on logarithmic axes.
fn point_at(curve: &[[f64; 2]], x: f64) -> Option<[f64; 2]> {
    let after = curve.partition_point(|point| point[0] < x).min(curve.len().checked_sub(1)?);
    let [right_x, right_y] = curve[after];
    let [left_x, left_y] = curve[after.saturating_sub(1)];
    if after == 0 || !left_y.is_finite() {
        return Some([x, right_y]);
    }
    let share = (x / left_x).ln() / (right_x / left_x).ln();
    Some([x, left_y * (right_y / left_y).powf(share)])
}
