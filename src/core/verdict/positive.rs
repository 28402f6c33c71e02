//! Positivity: a sign test on the ordinates. Rational pieces are tested through their numerators.

use glam::DVec3;

use super::examiner::Subject;
use super::finding::{Fault, Finding};
use super::search::{BUDGET, Outcome, search};
use super::simplex_search::search_simplex;
use super::tolerance::{CERTIFICATE_SHARE, WITNESS_SHARE};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Blend, Form, Net, Patch, Piece, Rational, abscissa, indices};

/// A blend is sampled on the lattice of this degree before its costly cleared polynomial is searched.
const BLEND_SAMPLES: usize = 6;

pub(super) fn on_triangle(subject: &Subject<'_>) -> Finding {
    let Subject { surface, triangle, patch, .. } = subject;
    let finding = on_patch(patch, surface.snap(*triangle, patch).excused_dip);
    finding.worse(Finding::worst_of((0..3).map(|corner| on_corner(patch, corner))))
}

/// A search can round a slightly negative corner away, or stop at a dip that is too slight to confirm.
fn on_corner(patch: &Patch, corner: usize) -> Finding {
    let value = patch.corner(corner);
    if value < 0.0 {
        Finding::Violated(Fault { point: patch.triangle().0[corner], value, direction: None, depth: -value })
    } else {
        Finding::Proven
    }
}

pub(super) fn on_simplex(simplex: &BezierSimplex) -> Finding<Vec<f64>> {
    let fault =
        |point: Vec<f64>, values: Vec<f64>| Fault { point, value: values[0], direction: None, depth: -values[0] };
    let has_negative_corner = simplex.vertices.iter().any(|vertex| simplex.value(vertex).is_some_and(|z| z < 0.0));
    let tolerance = if has_negative_corner { 0.0 } else { ROUNDING * simplex.scale() };
    search_simplex(vec![simplex.clone()], |values| values[0], tolerance, fault)
}

pub(super) fn on_patch(patch: &Patch, tolerance: f64) -> Finding {
    match patch {
        Patch::Whole(piece) => on_piece(piece, tolerance),
        Patch::Split(six) => {
            let mut worst = Finding::Proven;
            for (piece, ordinates) in six.ordinates.iter().enumerate() {
                if !are_non_negative(ordinates) {
                    worst = worst.worse(on_piece(&six.piece(piece), tolerance));
                }
            }
            worst
        }
    }
}

fn are_non_negative(ordinates: &[f64]) -> bool {
    ordinates.iter().all(|&ordinate| ordinate >= 0.0)
}

fn on_piece(piece: &Piece, tolerance: f64) -> Finding {
    let outcome = match &piece.form {
        Form::Polynomial(net) => polynomial(net, tolerance),
        Form::Rational(rational) => quotient(rational, tolerance),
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
    if value < -tolerance {
        Finding::Violated(Fault { point: piece.triangle.point(at), value, direction: None, depth: -value })
    } else {
        Finding::Undecided
    }
}

fn polynomial(net: &Net, tolerance: f64) -> Outcome {
    if net.degree != 2 {
        return search(net, |ordinate| ordinate, tolerance, BUDGET);
    }
    let (at, least) = net.quadratic_minimum();
    if least >= -CERTIFICATE_SHARE * tolerance { Outcome::Proven } else { Outcome::Violated { at, near: at } }
}

fn quotient(Rational { numerator, denominator }: &Rational, tolerance: f64) -> Outcome {
    // This has the sign of the quotient plus the shift.
    let shift = CERTIFICATE_SHARE * tolerance;
    let shifted = Net::from_fn(numerator.degree, |at| numerator.get(at) + shift * denominator.get(at));
    search(&shifted, |ordinate| ordinate, 0.0, BUDGET)
}

fn numerator(blend: &Blend, part: usize, tolerance: f64, budget: usize) -> Outcome {
    // The tolerance is for the quotient, whose denominator is at least this.
    let least_denominator = blend.pull.weights[part].min(1.0);
    search(&blend.numerator(part), |ordinate| ordinate, tolerance * least_denominator, budget)
}

pub(crate) fn numerator_is_proven(blend: &Blend, part: usize, tolerance: f64) -> bool {
    matches!(numerator(blend, part, tolerance, BUDGET), Outcome::Proven)
}

/// Three non-negative numerators prove a blend. One that is negative proves nothing, since the others may outweigh it.
pub(crate) fn blend(blend: &Blend, tolerance: f64, budget: usize) -> Outcome {
    if are_non_negative(&blend.boundary) && are_non_negative(&blend.inner) {
        return Outcome::Proven;
    }
    let is_negative = |at: DVec3| blend.value(at) < -WITNESS_SHARE * tolerance;
    let mut all_proven = true;
    for part in 0..3 {
        match numerator(blend, part, tolerance, budget) {
            Outcome::Proven => {}
            Outcome::Violated { at, .. } if is_negative(at) => return Outcome::Violated { at, near: at },
            _ => all_proven = false,
        }
    }
    if all_proven {
        return Outcome::Proven;
    }
    if let Some(at) = indices(BLEND_SAMPLES).map(abscissa).find(|&at| is_negative(at)) {
        return Outcome::Violated { at, near: at };
    }
    search(&blend.cleared(CERTIFICATE_SHARE * tolerance), |ordinate| ordinate, 0.0, budget)
}
