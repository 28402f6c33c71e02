//! Positivity of a patch.

use glam::DVec3;

use super::search::{BUDGET, Outcome, search};
use super::{Fault, Finding};
use crate::core::bezier::{Form, Net, Patch, Piece};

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
