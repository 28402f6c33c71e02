//! One smooth piece of surface: a function on a triangle of the plane.

use glam::DVec3;

use super::form::Form;
use super::net::{abscissa, indices};
use super::sample::Sample;
use crate::core::base::geometry::{CORNERS, Symmetric, Triangle, next};

/// The search for the lowest point starts on a lattice with this many steps to an edge: enough for the dips of a quartic.
const SEARCH_LATTICE: usize = 8;
/// Each round of the search moves or halves its stride, so this many place the point to about five digits.
const SEARCH_ROUNDS: usize = 24;

/// A form, and the triangle whose barycentric coordinates it takes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub triangle: Triangle,
    pub form: Form,
}

impl Piece {
    /// The height, with its derivatives by x and y.
    pub fn sample(&self, at: DVec3) -> Sample {
        self.form.sample(at).placed_on(&self.triangle)
    }

    /// Cheaper than [`Self::sample`], and leaves the Hessian at zero.
    pub fn tangent(&self, at: DVec3) -> Sample {
        let Sample { z, gradient, .. } = self.form.tangent(at);
        Sample { z, gradient: self.triangle.gradient(gradient), hessian: Symmetric::default() }
    }

    /// The lowest point: exact up to degree 2, and otherwise the result of a search, which proves nothing.
    pub fn lowest(&self) -> (DVec3, f64) {
        if let Form::Polynomial(net) = &self.form
            && net.degree == 2
        {
            return net.quadratic_minimum();
        }
        let on_lattice = indices(SEARCH_LATTICE).map(abscissa).map(|at| (at, self.form.value(at)));
        let start = on_lattice.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((CORNERS[0], f64::INFINITY));
        descend(|at| self.form.value(at), start, 0.5 / SEARCH_LATTICE as f64)
    }
}

/// Searches a triangle for a lower value than that at the start. It steps both ways along each edge, and halves the
/// stride when no step leads down.
pub(crate) fn descend(value_at: impl Fn(DVec3) -> f64, start: (DVec3, f64), mut stride: f64) -> (DVec3, f64) {
    let (mut lowest, mut least) = start;
    for _ in 0..SEARCH_ROUNDS {
        let centre = lowest;
        for corner in 0..3 {
            let step = (CORNERS[corner] - CORNERS[next(corner)]) * stride;
            for at in [centre + step, centre - step] {
                let value = if at.min_element() < 0.0 { f64::INFINITY } else { value_at(at) };
                if value < least {
                    (lowest, least) = (at, value);
                }
            }
        }
        if lowest == centre {
            stride /= 2.0;
        }
    }
    (lowest, least)
}
