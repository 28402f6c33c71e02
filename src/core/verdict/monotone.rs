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
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::Piece;
use crate::core::bezier::simplex::BezierSimplex;

/// A witness at a corner moves this share of the way inside, which changes its slope little.
const NUDGE: f64 = 1e-3;

pub(super) fn on_triangle(subject: &Subject<'_>, direction: DVec2, allowance: Allowance) -> Finding {
    let mut found = joins::judge(subject, allowance, |join| join.judge_step(direction));
    for (_, piece) in subject.patch.pieces() {
        found = found.worse(on_piece(&piece, direction, allowance.height, subject.effort));
    }
    found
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
