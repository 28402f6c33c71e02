//! Positivity of a patch.

use glam::DVec3;

use super::search::{BUDGET, Outcome, search};
use super::{Fault, Finding};
use crate::core::bezier::{Blend, Form, Net, Patch, Piece, Rational, abscissa, indices};

pub(super) fn judge(patch: &Patch, tolerance: f64) -> Finding {
    match patch {
        Patch::Whole(piece) => judge_piece(piece, tolerance),
        Patch::Split(six) => (0..6)
            .filter(|&piece| !six.ordinates[piece].iter().all(|&ordinate| ordinate >= 0.0))
            .map(|piece| judge_piece(&six.piece(piece), tolerance))
            .fold(Finding::Proven, Finding::worse),
    }
}

fn judge_piece(piece: &Piece, tolerance: f64) -> Finding {
    let outcome = match &piece.form {
        Form::Polynomial(net) => polynomial(net, tolerance, BUDGET),
        Form::Rational(rational) => {
            search(&shifted_numerator(rational, 0.9 * tolerance), |ordinate| ordinate, 0.0, BUDGET)
        }
        Form::Blend(own) => blend(own, tolerance, BUDGET),
    };
    match outcome {
        Outcome::Proven => Finding::Proven,
        Outcome::Undecided => Finding::Undecided,
        Outcome::Violated { at, .. } => witness(piece, at, tolerance),
    }
}

/// A witness counts only if the piece itself evaluates below zero there.
fn witness(piece: &Piece, at: DVec3, tolerance: f64) -> Finding {
    let value = piece.form.value(at);
    let fault = Fault { point: piece.triangle.point(at), value, direction: None, depth: -value };
    if value < -tolerance { Finding::Violated(fault) } else { Finding::Undecided }
}

fn polynomial(net: &Net, tolerance: f64, budget: usize) -> Outcome {
    if net.degree != 2 {
        return search(net, |ordinate| ordinate, tolerance, budget);
    }
    match net.quadratic_minimum() {
        (_, least) if least >= -0.9 * tolerance => Outcome::Proven,
        (at, _) => Outcome::Violated { at, near: at },
    }
}

/// Has the sign of the quotient plus `shift`.
fn shifted_numerator(Rational { numerator, denominator }: &Rational, shift: f64) -> Net {
    Net::from_fn(numerator.degree, |at| numerator.get(at) + shift * denominator.get(at))
}

fn numerator(blend: &Blend, part: usize, tolerance: f64, budget: usize) -> Outcome {
    // The denominator is at least this large, and the quotient is what the tolerance is for.
    search(&blend.numerator(part), |ordinate| ordinate, tolerance * blend.pull.weights[part].min(1.0), budget)
}

pub(crate) fn numerator_is_proven(blend: &Blend, part: usize, tolerance: f64) -> bool {
    matches!(numerator(blend, part, tolerance, BUDGET), Outcome::Proven)
}

/// Three non-negative numerators prove a blend. One that is negative proves nothing, since the others may outweigh it.
pub(crate) fn blend(blend: &Blend, tolerance: f64, budget: usize) -> Outcome {
    if blend.boundary.iter().chain(&blend.inner).all(|&ordinate| ordinate >= 0.0) {
        return Outcome::Proven;
    }
    let refute = |at: DVec3| (blend.value(at) < -1.1 * tolerance).then_some(Outcome::Violated { at, near: at });
    let mut all_proven = true;
    for part in 0..3 {
        let outcome = numerator(blend, part, tolerance, budget);
        all_proven &= matches!(outcome, Outcome::Proven);
        if let Outcome::Violated { at, .. } = outcome
            && let Some(refuted) = refute(at)
        {
            return refuted;
        }
    }
    if all_proven {
        return Outcome::Proven;
    }
    let by_whole = || search(&blend.cleared(0.9 * tolerance), |ordinate| ordinate, 0.0, budget);
    indices(6).map(abscissa).find_map(refute).unwrap_or_else(by_whole)
}
