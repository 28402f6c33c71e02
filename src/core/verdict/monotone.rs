//! Monotonicity along a direction: a sign test on one derivative net, and no step down at a join.

use glam::{DVec2, DVec3};

use super::finding::{Fault, Finding};
use super::joins;
use super::question::length;
use super::search::{BUDGET, Outcome, search};
use super::simplex_search::search_simplex;
use super::subject::Subject;
use super::tolerance::{Allowance, POLYNOMIAL_SHARE};
use crate::core::base::error::Result;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Piece, abscissa, indices};

/// A rational piece is sampled on the lattice of this degree.
const RATIONAL_SAMPLES: usize = 8;
/// A witness at a corner moves this share of the way inside, which changes its slope little.
const NUDGE: f64 = 1e-3;

pub(super) fn on_triangle(subject: &Subject<'_>, direction: DVec2, allowance: Allowance) -> Finding {
    let mut found = joins::judge(subject, allowance, |join| join.judge_step(direction));
    for (_, piece) in subject.patch.pieces() {
        found = found.worse(on_piece(&piece, direction, allowance.height));
    }
    found
}

fn on_piece(piece: &Piece, direction: DVec2, tolerance: f64) -> Finding {
    let steps = piece.triangle.direction(direction);
    // The piece's width along the direction, which turns a slope into a height.
    let reach = steps.abs().max_element().recip();
    let fault = |at: DVec3| {
        let value = piece.tangent(at).gradient.dot(direction);
        Fault { point: piece.triangle.point(at), value, direction: Some(direction), depth: -value * reach }
    };
    let Some(net) = piece.form.as_polynomial(POLYNOMIAL_SHARE * tolerance) else {
        // A rational piece has no certificate, but a sample may find a witness.
        let mut faults = indices(RATIONAL_SAMPLES).map(abscissa).map(fault);
        return faults.find(|fault| fault.depth > tolerance).map_or(Finding::Undecided, Finding::Violated);
    };
    match search(&net.derivative(steps), |slope| slope * reach, tolerance * net.degree as f64, BUDGET) {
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
