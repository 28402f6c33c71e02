//! Changes of the options that lead to the fair spline, or away from it.

use glam::DVec2;

use crate::core::scheme::{FitOptions, Keep, Scheme, Smoothing};

/// Unit vectors that differ by less than this differ only by rounding.
const SAME_DIRECTION: f64 = 1e-12;

pub(in crate::app) fn set_smoothing(options: &mut FitOptions, smoothing: Option<Smoothing>) {
    options.smooth = smoothing;
    drop_conflicts(options);
}

pub(in crate::app) fn is_same_direction(a: DVec2, b: DVec2) -> bool {
    a.normalize_or_zero().abs_diff_eq(b.normalize_or_zero(), SAME_DIRECTION)
}

pub(in crate::app) fn is_increasing(options: &FitOptions, direction: DVec2) -> bool {
    options.increasing.iter().any(|&listed| is_same_direction(listed.into(), direction))
}

/// Takes a unit vector. One that rounding has turned off an axis is put back on it.
pub(in crate::app) fn add_increasing(options: &mut FitOptions, direction: DVec2) {
    if !is_increasing(options, direction) {
        let on_axis = |part: f64| if part.abs() < SAME_DIRECTION { 0.0 } else { part };
        options.increasing.push(direction.to_array().map(on_axis));
    }
    drop_conflicts(options);
}

pub(in crate::app) fn remove_increasing(options: &mut FitOptions, direction: DVec2) {
    options.increasing.retain(|&listed| !is_same_direction(listed.into(), direction));
    drop_conflicts(options);
}

/// The scheme is left open, so that it is the fair spline for just as long as that is needed.
fn drop_conflicts(options: &mut FitOptions) {
    if options.scheme != Some(Scheme::Fair) {
        options.scheme = None;
    }
    let can_keep = Scheme::Fair.abilities().can_keep(options.keep);
    options.choose_keep(if can_keep { options.keep } else { Keep::None });
}
