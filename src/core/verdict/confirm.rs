//! A witness counts only if evaluating the surface at its printed point shows what it claims.
//!
//! In a sliver the printed point can fall in another piece, and a bend can be too narrow for any step to find.

use glam::DVec2;

use super::examiner::Subject;
use super::finding::{Fault, Finding};
use super::question::{Measure, Question};
use crate::core::base::geometry::CENTROID;
use crate::core::bezier::Sample;
use crate::core::surface::Surface;

/// Slopes are compared over this share of the domain's size: about the square root of the precision, as is usual.
const STEP_SHARE: f64 = 1e-7;
/// On map coordinates the step is at least this many times their resolution, so that rounding leaves it its direction.
const LEAST_STEP: f64 = 4.0;
/// A witness this many steps inside its piece is evaluated in that piece.
const CLEAR_STEPS: f64 = 4.0;
/// A change this large, as a share of the ordinates, shows through the rounding of any evaluation.
const CLEAR_SHARE: f64 = 1e-13;
/// Evaluation must agree with the claimed value to this share of it.
const AGREEMENT: f64 = 0.1;
/// A witness on the rim of its triangle is also tried these shares of the way to the centroid.
const INWARDS: [f64; 4] = [0.0, 1e-9, 1e-6, 1e-3];

pub(super) fn witness_step(surface: &Surface) -> f64 {
    let bounds = surface.bounds();
    (STEP_SHARE * bounds.size().max_element()).max(LEAST_STEP * bounds.resolution())
}

/// The violation if it stands, and otherwise undecided.
pub(super) fn confirmed(subject: &Subject<'_>, question: &Question, fault: Fault, step: f64) -> Finding {
    let measure = question.property.measure();
    if measure == Measure::Fold || is_clear(subject, measure, &fault, step) {
        return Finding::Violated(fault);
    }
    let centroid = subject.patch.triangle().point(CENTROID);
    for share in INWARDS {
        let moved = Fault { point: fault.point.lerp(centroid, share), ..fault };
        if evaluates_as_claimed(subject.surface, measure, &moved, step) {
            return Finding::Violated(moved);
        }
    }
    Finding::Undecided
}

/// Whether the witness is so plain that it need not be looked up, which costs more than finding it did.
fn is_clear(subject: &Subject<'_>, measure: Measure, fault: &Fault, step: f64) -> bool {
    let triangle = subject.patch.triangle();
    let rounding = CLEAR_SHARE * subject.magnitude();
    let is_continuous = subject.surface.patches.is_smooth_by_construction();
    if measure == Measure::Height && is_continuous {
        let steepest = subject.magnitude() / triangle.thickness();
        return fault.depth > rounding + steepest * step;
    }
    let clearance = subject.patch.clearance(triangle.barycentric(fault.point).max(glam::DVec3::ZERO));
    let change = match measure {
        Measure::Bend(_) => fault.value.abs() * step * clearance,
        _ => fault.depth,
    };
    clearance > CLEAR_STEPS * step && change > rounding
}

fn evaluates_as_claimed(surface: &Surface, measure: Measure, fault: &Fault, step: f64) -> bool {
    let point = surface.mesh().frame.to_user(fault.point);
    let direction = fault.direction.unwrap_or(DVec2::X);
    let Some(here) = surface.sample(point) else { return false };
    let agrees = |found: f64| (found - fault.value).abs() <= AGREEMENT * fault.value.abs();
    if measure == Measure::Height {
        return agrees(here.z);
    }
    // Beyond the border there is nothing to compare with, so the point itself stands in.
    let behind = surface.sample(point - direction * step).unwrap_or(here);
    let ahead = surface.sample(point + direction * step).unwrap_or(here);
    let slope = |sample: Sample| sample.gradient.dot(direction);
    match measure {
        Measure::Bend(sign) => {
            let bends_wrongly = sign * (slope(ahead) - slope(here)) < 0.0 || sign * (slope(here) - slope(behind)) < 0.0;
            bends_wrongly && (agrees(here.hessian.form(direction, direction)) || agrees(slope(ahead) - slope(behind)))
        }
        _ => agrees(slope(here)) || agrees(ahead.z - behind.z),
    }
}
