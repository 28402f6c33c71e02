//! Convexity: the Hessian's coefficient matrices are positive semidefinite, and no join bends down.
//!
//! The Hessian is taken in the piece's own edge frame, where rounding stays near ε·max|ordinate| even on slivers.

use glam::{DVec2, DVec3};

use super::examiner::{Effort, Subject};
use super::finding::{Fault, Finding, Verdict};
use super::question::{length, unit};
use super::search::{BUDGET, Outcome, search};
use super::simplex_search::search_simplex;
use super::tolerance::{Allowance, CERTIFICATE_SHARE, POLYNOMIAL_SHARE, WITNESS_SHARE, hessian_gain};
use super::{joins, rational};
use crate::core::base::dense::least_eigenpair;
use crate::core::base::error::Result;
use crate::core::base::geometry::{CENTROID, Symmetric, Triangle};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Form, Net, Patch, SixSplit, quadratic_hessian};

/// After this many halvings a step into a piece is lost to rounding.
const MOST_HALVINGS: i32 = 40;

/// With a direction, only the bend along it counts.
pub(super) fn on_triangle(subject: &Subject<'_>, along: Option<DVec2>, allowance: Allowance) -> Finding {
    let within = on_patch(&subject.patch, along, allowance.height, subject.effort);
    if within.verdict() == Verdict::Violated {
        return within;
    }
    within.worse(joins::judge(subject, allowance, |join| join.judge_bend(along)))
}

pub(super) fn on_patch(patch: &Patch, along: Option<DVec2>, tolerance: f64, effort: Effort) -> Finding {
    match patch {
        Patch::Split(six) if along.is_none() => on_sixth(six, most_bent_piece(six), along, tolerance),
        Patch::Split(six) => Finding::worst_of((0..6).map(|piece| on_sixth(six, piece, along, tolerance))),
        Patch::Whole(piece) => Bending::new(piece.triangle, along).judge(&piece.form, tolerance, effort),
    }
}

fn on_sixth(six: &SixSplit, piece: usize, along: Option<DVec2>, tolerance: f64) -> Finding {
    let hessian = quadratic_hessian(six.ordinates[piece]).into();
    Bending::new(six.piece_triangle(piece), along).judge_quadratic(hessian, tolerance)
}

/// A quadratic's Hessian is constant, so the piece that bends down most decides for all six.
fn most_bent_piece(six: &SixSplit) -> usize {
    let bends = six.ordinates.map(|ordinates| Symmetric::from(quadratic_hessian(ordinates)).least_eigenvalue());
    let mut worst = 0;
    for piece in 1..6 {
        if bends[piece] < bends[worst] || bends[piece].is_nan() {
            worst = piece;
        }
    }
    worst
}

/// How one piece bends, along one direction or along all.
struct Bending {
    triangle: Triangle,
    along: Option<DVec2>,
    /// That direction in the piece's frame, of unit length there.
    along_in_frame: Option<DVec2>,
}

impl Bending {
    fn new(triangle: Triangle, along: Option<DVec2>) -> Self {
        Self { triangle, along, along_in_frame: along.map(|direction| in_frame(&triangle, direction).normalize()) }
    }

    /// The least bend that counts, of a Hessian in the piece's frame.
    fn least(&self, hessian: Symmetric) -> f64 {
        match self.along_in_frame {
            Some(steps) => hessian.form(steps, steps),
            None => hessian.least_eigenvalue(),
        }
    }

    fn judge(&self, form: &Form, tolerance: f64, effort: Effort) -> Finding {
        if let Form::Polynomial(net) = form {
            return self.judge_polynomial(net, tolerance);
        }
        if let Some(net) = form.as_polynomial(POLYNOMIAL_SHARE * tolerance) {
            return self.judge_polynomial(&net, tolerance);
        }
        let tolerance = tolerance * hessian_gain(rational::DEGREE);
        match rational::bend(form, |hessian| self.least(hessian.into()), tolerance, effort) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, .. } => Finding::Violated(self.fault(at, form.sample(at).hessian)),
        }
    }

    /// A quadratic has one Hessian, so there is nothing to search. Its centroid is the witness furthest from any join.
    fn judge_quadratic(&self, hessian: Symmetric, tolerance: f64) -> Finding {
        let least = self.least(hessian);
        if least >= -CERTIFICATE_SHARE * tolerance {
            Finding::Proven
        } else if least < -WITNESS_SHARE * tolerance {
            Finding::Violated(self.fault(CENTROID, hessian))
        } else {
            Finding::Undecided
        }
    }

    fn judge_polynomial(&self, net: &Net, tolerance: f64) -> Finding {
        if net.degree < 2 {
            return Finding::Proven;
        }
        let hessian = net.hessian();
        let tolerance = tolerance * hessian_gain(net.degree);
        match search(&hessian, |coefficient| self.least(coefficient.into()), tolerance, BUDGET) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, near } => {
                // The Hessian jumps at joins, so move the witness inside as far as it stays clear.
                let least_at = |at: DVec3| self.least(hessian.value(at).into());
                let enough = (least_at(at) / 2.0).min(-tolerance);
                let mut inwards = (0..MOST_HALVINGS).map(|halvings| at.lerp(near, 0.5f64.powi(halvings)));
                let at = inwards.find(|&at| least_at(at) < enough).unwrap_or(at);
                Finding::Violated(self.fault(at, hessian.value(at).into()))
            }
        }
    }

    /// `hessian` is in the piece's frame.
    fn fault(&self, at: DVec3, hessian: Symmetric) -> Fault {
        let direction = self.along.unwrap_or_else(|| self.worst_direction(hessian));
        Fault {
            point: self.triangle.point(at),
            value: self.bend_along(direction, hessian),
            direction: Some(direction),
            depth: -self.least(hessian),
        }
    }

    /// The steepest bend is the one to show, but on a sliver rounding can lose it. The frame's own is always negative.
    fn worst_direction(&self, hessian: Symmetric) -> DVec2 {
        let triangle = self.triangle;
        let steepest = least_eigenvector(triangle.hessian(hessian));
        let [first_edge, second_edge] = triangle.frame();
        let steps = least_eigenvector(hessian);
        let safe = (first_edge * steps.x + second_edge * steps.y).normalize();
        if self.bend_along(steepest, hessian) < self.bend_along(safe, hessian) { steepest } else { safe }
    }

    fn bend_along(&self, direction: DVec2, hessian: Symmetric) -> f64 {
        let steps = in_frame(&self.triangle, direction);
        hessian.form(steps, steps)
    }
}

/// [`Symmetric::least_eigenvector`] without its trigonometry, which would be the dearest part of a witness.
fn least_eigenvector(matrix: Symmetric) -> DVec2 {
    let half_difference = (matrix.xx - matrix.yy) / 2.0;
    let radius = DVec2::new(half_difference, matrix.xy).length();
    // Either row of the matrix gives the other eigenvector. This takes the one in which nothing cancels.
    let greatest = if half_difference >= 0.0 {
        DVec2::new(radius + half_difference, matrix.xy)
    } else {
        DVec2::new(matrix.xy.abs(), (radius - half_difference).copysign(matrix.xy))
    };
    // The squares may have vanished or overflowed.
    if greatest.length_squared().is_normal() { greatest.normalize().perp() } else { matrix.least_eigenvector() }
}

/// The changes of v and w along a vector.
fn in_frame(triangle: &Triangle, vector: DVec2) -> DVec2 {
    let steps = triangle.direction(vector);
    DVec2::new(steps.y, steps.z)
}

/// `direction` has unit length.
pub(super) fn on_simplex_along(simplex: &BezierSimplex, direction: Vec<f64>) -> Result<Finding<Vec<f64>>> {
    let bends = simplex.derivative(&direction)?.derivative(&direction)?;
    let gain = simplex.direction(&direction).map_or(0.0, |steps| length(&steps)).powi(2);
    let fault = |point: Vec<f64>, values: Vec<f64>| Fault {
        point,
        value: values[0],
        direction: Some(direction),
        depth: -values[0] / gain,
    };
    let tolerance = ROUNDING * simplex.scale() * gain * hessian_gain(simplex.degree);
    Ok(search_simplex(vec![bends], |values| values[0], tolerance, fault))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_eigenvector_is_the_trigonometric_one() {
        let entries = [-3.0, -1.0, -1e-9, -0.0, 0.0, 1e-9, 0.7, 1.0];
        for scale in [1e-200, 1e-155, 1.0, 1e200] {
            for xx in entries {
                for (xy, yy) in entries.into_iter().flat_map(|xy| entries.map(|yy| (xy, yy))) {
                    let matrix = Symmetric::from(DVec3::new(xx, xy, yy) * scale);
                    assert!(least_eigenvector(matrix).distance(matrix.least_eigenvector()) < 1e-15, "{matrix:?}");
                }
            }
        }
    }
}
