//! Monotonicity along a direction: a sign test on one derivative net.

use glam::DVec2;

use super::search::{BUDGET, Outcome, search};
use super::{Fault, Finding};
use crate::core::bezier::{Piece, abscissa, indices};

pub(super) fn judge(piece: &Piece, direction: DVec2, tolerance: f64) -> Finding {
    let steps = piece.triangle.direction(direction);
    let reach = steps.abs().max_element().recip();
    let fault = |at: glam::DVec3| {
        let value = piece.tangent(at).gradient.dot(direction);
        Fault { point: piece.triangle.point(at), value, direction: Some(direction), depth: -value * reach }
    };
    let Some(net) = piece.form.as_polynomial(tolerance / 1000.0) else {
        // A rational piece has no certificate, but a sample may find a witness.
        let mut faults = indices(8).map(abscissa).map(fault);
        return faults.find(|fault| fault.depth > tolerance).map_or(Finding::Undecided, Finding::Violated);
    };
    match search(&net.derivative(steps), |slope| slope * reach, tolerance, BUDGET) {
        Outcome::Proven => Finding::Proven,
        Outcome::Undecided => Finding::Undecided,
        // Slopes jump at a crease, so prefer a point inside.
        Outcome::Violated { at, near } => Finding::Violated(
            [near, at.lerp(near, 1e-3)]
                .into_iter()
                .map(fault)
                .find(|fault| fault.depth > tolerance)
                .unwrap_or_else(|| fault(at)),
        ),
    }
}
