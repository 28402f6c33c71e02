//! Changes of the options that lead to the fair spline, or away from it.

use glam::DVec2;

use crate::core::scheme::{FitOptions, Keep, Scheme, Smoothing};
use crate::core::verdict::Property;

/// Unit vectors that differ by less than this differ only by rounding.
const SAME_DIRECTION: f64 = 1e-12;

pub(in crate::app) fn set_smoothing(options: &mut FitOptions, smoothing: Option<Smoothing>) {
    options.smooth = smoothing;
    drop_conflicts(options);
}

fn is_same_direction(a: DVec2, b: DVec2) -> bool {
    a.normalize_or_zero().abs_diff_eq(b.normalize_or_zero(), SAME_DIRECTION)
}

/// The directions along which a property is kept: convex, concave, or else monotone.
pub(in crate::app) fn kept_directions(options: &mut FitOptions, property: Property) -> &mut Vec<[f64; 2]> {
    match property {
        Property::Convex => &mut options.convex_along,
        Property::Concave => &mut options.concave_along,
        _ => &mut options.increasing,
    }
}

/// Whether keeping the property along one direction keeps it along the other. A bend is the same both ways.
pub(in crate::app) fn is_equivalent(property: Property, a: DVec2, b: DVec2) -> bool {
    is_same_direction(a, b) || (property != Property::Monotone && is_same_direction(a, -b))
}

/// Takes a unit vector. One that rounding has turned off an axis is put back on it. A bend replaces its opposite.
pub(in crate::app) fn keep_along(options: &mut FitOptions, property: Property, direction: DVec2) {
    let opposite = match property {
        Property::Convex => Some(Property::Concave),
        Property::Concave => Some(Property::Convex),
        _ => None,
    };
    if let Some(opposite) = opposite {
        if Keep::mending(opposite) == Some(options.keep) {
            options.keep = Keep::None;
        }
        kept_directions(options, opposite).retain(|&listed| !is_equivalent(opposite, listed.into(), direction));
    }
    let kept = kept_directions(options, property);
    if !kept.iter().any(|&listed| is_equivalent(property, listed.into(), direction)) {
        let on_axis = |part: f64| if part.abs() < SAME_DIRECTION { 0.0 } else { part };
        kept.push(direction.to_array().map(on_axis));
    }
    drop_conflicts(options);
}

pub(in crate::app) fn release_along(options: &mut FitOptions, property: Property, direction: DVec2) {
    kept_directions(options, property).retain(|&listed| !is_equivalent(property, listed.into(), direction));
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
