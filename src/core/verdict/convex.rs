//! Convexity: the Hessian's coefficient matrices are positive semidefinite, and no join bends down.
//!
//! The Hessian is taken in the piece's own edge frame, where rounding stays near ε·max|ordinate| even on slivers.

use glam::{DVec2, DVec3};

use super::finding::{Fault, Finding, Verdict};
use super::joins::{self, Join};
use super::question::{length, unit};
use super::search::{BUDGET, Outcome, search};
use super::simplex_search::search_simplex;
use super::subject::Subject;
use super::tolerance::{Allowance, POLYNOMIAL_SHARE, WITNESS_SHARE, hessian_gain};
use crate::core::base::dense::least_eigenpair;
use crate::core::base::geometry::Symmetric;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Form, Net, Patch, Piece, abscissa, indices, quadratic_hessian};

/// A rational piece is sampled on the lattices of these degrees, the coarse one first because it mostly suffices.
const RATIONAL_SAMPLES: [usize; 2] = [1, 5];
/// After this many halvings a step into a piece is lost to rounding.
const MOST_HALVINGS: i32 = 40;

pub(super) fn on_triangle(subject: &Subject<'_>, allowance: Allowance) -> Finding {
    let within = on_patch(&subject.patch, allowance.height);
    if within.verdict() == Verdict::Violated {
        return within;
    }
    within.worse(joins::judge(subject, allowance, Join::judge_bend))
}

pub(super) fn on_patch(patch: &Patch, tolerance: f64) -> Finding {
    match patch {
        Patch::Whole(piece) => on_piece(piece, tolerance),
        // A quadratic's Hessian is constant, so the piece that bends down most decides for all six.
        Patch::Split(six) => {
            let bends = six.ordinates.map(|ordinates| least_bend(quadratic_hessian(ordinates)));
            let mut worst = 0;
            for piece in 1..6 {
                if bends[piece] < bends[worst] || bends[piece].is_nan() {
                    worst = piece;
                }
            }
            on_piece(&six.piece(worst), tolerance)
        }
    }
}

fn on_piece(piece: &Piece, tolerance: f64) -> Finding {
    if let Form::Polynomial(net) = &piece.form {
        return polynomial(piece, net, tolerance);
    }
    match piece.form.as_polynomial(POLYNOMIAL_SHARE * tolerance) {
        Some(net) => polynomial(piece, &net, tolerance),
        None => refute(piece, tolerance),
    }
}

/// A rational piece has no certificate, but a sample may find a witness.
fn refute(piece: &Piece, tolerance: f64) -> Finding {
    for index in RATIONAL_SAMPLES.into_iter().flat_map(indices) {
        // Drawn in from the edges, where the Hessian jumps.
        let at = abscissa(index.map(|count| 4 * count + 1));
        let bend = piece.form.sample(at).hessian;
        if bend.least_eigenvalue() < -WITNESS_SHARE * tolerance {
            return Finding::Violated(fault(piece, at, bend));
        }
    }
    Finding::Undecided
}

fn least_bend(hessian: DVec3) -> f64 {
    Symmetric::from(hessian).least_eigenvalue()
}

fn polynomial(piece: &Piece, net: &Net, tolerance: f64) -> Finding {
    if net.degree < 2 {
        return Finding::Proven;
    }
    let hessian = net.hessian();
    let tolerance = tolerance * hessian_gain(net.degree);
    match search(&hessian, least_bend, tolerance, BUDGET) {
        Outcome::Proven => Finding::Proven,
        Outcome::Undecided => Finding::Undecided,
        Outcome::Violated { at, near } => {
            // The Hessian jumps at joins, so move the witness inside as far as it stays clear.
            let enough = (least_bend(hessian.value(at)) / 2.0).min(-tolerance);
            let mut inwards = (0..MOST_HALVINGS).map(|halvings| at.lerp(near, 0.5f64.powi(halvings)));
            let at = inwards.find(|&at| least_bend(hessian.value(at)) < enough).unwrap_or(at);
            Finding::Violated(fault(piece, at, hessian.value(at).into()))
        }
    }
}

/// `bend` is the Hessian in the piece's frame.
fn fault(piece: &Piece, at: DVec3, bend: Symmetric) -> Fault {
    let bend_along = |direction: DVec2| {
        let steps = piece.triangle.direction(direction);
        let steps = DVec2::new(steps.y, steps.z);
        bend.form(steps, steps)
    };
    // The steepest bend is the one to show, but on a sliver rounding can lose it. The frame's own is always negative.
    let steepest = piece.triangle.hessian(bend).least_eigenvector();
    let [first_edge, second_edge] = piece.triangle.frame();
    let in_frame = bend.least_eigenvector();
    let safe = (first_edge * in_frame.x + second_edge * in_frame.y).normalize();
    let direction = if bend_along(steepest) < bend_along(safe) { steepest } else { safe };
    Fault {
        point: piece.triangle.point(at),
        value: bend_along(direction),
        direction: Some(direction),
        depth: -bend.least_eigenvalue(),
    }
}

/// The Hessian is taken along the edges from the first vertex, as for triangles.
pub(super) fn on_simplex(simplex: &BezierSimplex) -> Finding<Vec<f64>> {
    let dimension = simplex.dimension();
    let mut lower_triangle = Vec::new();
    for row in 1..=dimension {
        for column in 1..=row {
            lower_triangle.push(simplex.along_edge(0, row).along_edge(0, column));
        }
    }
    let fault = |point: Vec<f64>, entries: Vec<f64>| {
        let (bend, mut steps) = least_eigenpair_of_lower(dimension, &entries);
        steps.insert(0, -steps.iter().sum::<f64>());
        let vector = simplex.point(&steps);
        Fault { point, value: bend / length(&vector).powi(2), direction: Some(unit(&vector)), depth: -bend }
    };
    let least_bend = |entries: &[f64]| least_eigenpair_of_lower(dimension, entries).0;
    search_simplex(lower_triangle, least_bend, ROUNDING * simplex.scale() * hessian_gain(simplex.degree), fault)
}

/// Of the symmetric matrix with this lower triangle, row by row.
fn least_eigenpair_of_lower(size: usize, lower: &[f64]) -> (f64, Vec<f64>) {
    let mut matrix = Vec::with_capacity(size * size);
    for row in 0..size {
        for column in 0..size {
            let (larger, smaller) = (row.max(column), row.min(column));
            matrix.push(lower[larger * (larger + 1) / 2 + smaller]);
        }
    }
    least_eigenpair(size, &matrix)
}
