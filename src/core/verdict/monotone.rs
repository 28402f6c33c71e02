//! Monotonicity along a direction: a sign test on one derivative net, and no step down at a join.

use glam::{DVec2, DVec3};

use super::examiner::{Effort, Subject};
use super::finding::{Fault, Finding};
use super::question::length;
use super::search::{BUDGET, Outcome, search};
use super::simplex_search::search_simplex;
use super::tolerance::{Allowance, POLYNOMIAL_SHARE};
use super::{joins, rational};
use crate::core::base::error::Result;
use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::Piece;
use crate::core::bezier::simplex::BezierSimplex;

/// A witness at a corner moves this share of the way inside, which changes its slope little.
const NUDGE: f64 = 1e-3;
/// A hairline is walked in this many steps to a side, which is several for each piece and each of its degrees.
const HAIRLINE_STEPS: u32 = 16;

pub(super) fn on_triangle(subject: &Subject<'_>, direction: DVec2, allowance: Allowance) -> Finding {
    let mut found = joins::judge(subject, allowance, |join| join.judge_step(direction));
    for (_, piece) in subject.patch.pieces() {
        found = found.worse(on_piece(&piece, direction, allowance.height, subject.effort));
    }
    if found == Finding::Proven && falls_in_hairline(subject, direction, allowance) {
        return Finding::Undecided;
    }
    found
}

/// Whether the heights fall in a hairline that was dropped beside the triangle, if the direction runs along it.
///
/// A hairline takes the tangent planes of the border, whose slopes are judged with the pieces. But as those planes
/// twist, a line that stays in the hairline can sink although the border does not.
fn falls_in_hairline(subject: &Subject<'_>, direction: DVec2, allowance: Allowance) -> bool {
    let Subject { surface, triangle, patch, .. } = subject;
    let depth = surface.mesh().frame.hairline_depth;
    if depth == 0.0 {
        return false;
    }
    let excused = allowance.height.max(Allowance::of_test(patch).height);
    for edge in (0..3).filter(|&edge| surface.mesh().is_border_edge(*triangle, edge)) {
        let side = patch.triangle().edge(edge);
        let step = side / f64::from(HAIRLINE_STEPS);
        let leaves_at_once = direction.perp_dot(step).abs() > depth;
        if leaves_at_once {
            continue;
        }
        let outwards = -side.perp().normalize() * depth;
        for index in 0..HAIRLINE_STEPS {
            let share = (f64::from(index) + 0.5) / f64::from(HAIRLINE_STEPS);
            let on_border = patch.sample(CORNERS[next(edge)].lerp(CORNERS[previous(edge)], share));
            let slope = (on_border.gradient + on_border.hessian.times(outwards)).dot(direction);
            if -slope * step.length() > excused {
                return true;
            }
        }
    }
    false
}

fn on_piece(piece: &Piece, direction: DVec2, tolerance: f64, effort: Effort) -> Finding {
    let steps = piece.triangle.direction(direction);
    // The piece's width along the direction, which turns a slope into a height.
    let reach = steps.abs().max_element().recip();
    let fault = |at: DVec3| {
        let value = piece.tangent(at).gradient.dot(direction);
        Fault { point: piece.triangle.point(at), value, direction: Some(direction), depth: -value * reach }
    };
    let outcome = match piece.form.as_polynomial(POLYNOMIAL_SHARE * tolerance) {
        Some(net) => search(&net.derivative(steps), |slope| slope * reach, tolerance * net.degree as f64, BUDGET),
        None => rational::slope(&piece.form, steps * reach, tolerance * rational::DEGREE as f64, effort),
    };
    match outcome {
        Outcome::Proven => Finding::Proven,
        Outcome::Undecided => Finding::Undecided,
        Outcome::Violated { at, near } => {
            // Slopes jump at a crease, so prefer a point inside.
            let inside = [near, at.lerp(near, NUDGE)].into_iter().map(fault).find(|fault| fault.depth > tolerance);
            Finding::Violated(inside.unwrap_or_else(|| fault(at)))
        }
    }
}

/// `direction` has unit length.
pub(super) fn on_simplex(simplex: &BezierSimplex, direction: Vec<f64>) -> Result<Finding<Vec<f64>>> {
    let slopes = simplex.derivative(&direction)?;
    let steps = simplex.direction(&direction).map_or(0.0, |steps| length(&steps));
    let fault = |point: Vec<f64>, values: Vec<f64>| Fault {
        point,
        value: values[0],
        direction: Some(direction),
        depth: -values[0] / steps,
    };
    Ok(search_simplex(
        vec![slopes],
        |values| values[0],
        ROUNDING * simplex.scale() * steps * simplex.degree as f64,
        fault,
    ))
}
