//! Convexity within each piece of a patch.
//!
//! The Hessian is taken in the piece's own edge frame, where rounding stays near ε·max|ordinate| even on slivers.

use glam::DVec3;

use super::search::{BUDGET, Outcome, search};
use super::{Fault, Finding};
use crate::core::base::geometry::Symmetric;
use crate::core::bezier::{Form, Net, Patch, Piece, abscissa, indices, quadratic_hessian};

pub(super) fn judge(patch: &Patch, tolerance: f64) -> Finding {
    match patch {
        Patch::Whole(piece) => judge_piece(piece, tolerance),
        // A quadratic's Hessian is constant, so the piece that bends down most decides for all six.
        Patch::Split(six) => {
            let bends = six.ordinates.map(|ordinates| least_bend(quadratic_hessian(ordinates)));
            let is_worse = |piece: usize, than: usize| bends[piece] < bends[than] || bends[piece].is_nan();
            let worst = (1..6).fold(0, |worst, piece| if is_worse(piece, worst) { piece } else { worst });
            judge_piece(&six.piece(worst), tolerance)
        }
    }
}

fn judge_piece(piece: &Piece, tolerance: f64) -> Finding {
    match &piece.form {
        Form::Polynomial(net) => polynomial(piece, net, tolerance),
        form => form
            .as_polynomial(tolerance / 1000.0)
            .map_or_else(|| refute(piece, tolerance), |net| polynomial(piece, &net, tolerance)),
    }
}

/// A rational piece has no certificate, but a sample may find a witness.
fn refute(piece: &Piece, tolerance: f64) -> Finding {
    let inner_points = |steps: usize| indices(steps).map(|at| abscissa(at.map(|count| 4 * count + 1)));
    let mut bends = inner_points(1).chain(inner_points(5)).map(|at| (at, piece.form.sample(at).hessian));
    let found = bends.find(|(_, bend)| bend.least_eigenvalue() < -1.1 * tolerance);
    found.map_or(Finding::Undecided, |(at, bend)| Finding::Violated(fault(piece, at, bend)))
}

fn least_bend(hessian: DVec3) -> f64 {
    Symmetric::from(hessian).least_eigenvalue()
}

fn polynomial(piece: &Piece, net: &Net, tolerance: f64) -> Finding {
    if net.degree < 2 {
        return Finding::Proven;
    }
    let hessian = net.hessian();
    match search(&hessian, least_bend, tolerance, BUDGET) {
        Outcome::Proven => Finding::Proven,
        Outcome::Undecided => Finding::Undecided,
        Outcome::Violated { at, near } => {
            // The Hessian jumps at joins, so move the witness inside as far as it stays clear.
            let enough = (least_bend(hessian.value(at)) / 2.0).min(-tolerance);
            let mut inwards = (0..40).map(|halvings| at.lerp(near, 0.5f64.powi(halvings)));
            let at = inwards.find(|&at| least_bend(hessian.value(at)) < enough).unwrap_or(at);
            Finding::Violated(fault(piece, at, hessian.value(at).into()))
        }
    }
}

fn fault(piece: &Piece, at: DVec3, bend: Symmetric) -> Fault {
    let along = |direction: glam::DVec2| {
        let steps = piece.triangle.direction(direction);
        let steps = glam::DVec2::new(steps.y, steps.z);
        (direction, bend.form(steps, steps))
    };
    // The steepest bend is the one to show, but on a sliver rounding can lose it. The frame's own is always negative.
    let ([a, b], own) = (piece.triangle.frame(), bend.least_eigenvector());
    let (steepest, safe) =
        (along(piece.triangle.hessian(bend).least_eigenvector()), along((a * own.x + b * own.y).normalize()));
    let (direction, value) = if steepest.1 < safe.1 { steepest } else { safe };
    Fault { point: piece.triangle.point(at), value, direction: Some(direction), depth: -bend.least_eigenvalue() }
}
