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
        let Sample { z, gradient, hessian } = self.form.sample(at);
        Sample { z, gradient: self.triangle.gradient(gradient), hessian: self.triangle.hessian(hessian) }
    }

    /// Cheaper than [`Self::sample`], and leaves the Hessian at zero.
    pub fn tangent(&self, at: DVec3) -> Sample {
        let Sample { z, gradient, .. } = match &self.form {
            Form::Blend(blend) => blend.tangent(at),
            form => form.sample(at),
        };
        Sample { z, gradient: self.triangle.gradient(gradient), hessian: Symmetric::default() }
    }

    /// The lowest point: exact up to degree 2, and otherwise the result of a search, which proves nothing.
    pub fn lowest(&self) -> (DVec3, f64) {
        if let Form::Polynomial(net) = &self.form
            && net.degree == 2
        {
            return net.quadratic_minimum();
        }
        let mut lowest = Lowest { at: CORNERS[0], z: f64::INFINITY };
        for index in indices(SEARCH_LATTICE) {
            lowest.consider(&self.form, abscissa(index));
        }
        // Step both ways along each edge, and halve the stride when no step leads down.
        let mut stride = 0.5 / SEARCH_LATTICE as f64;
        for _ in 0..SEARCH_ROUNDS {
            let start = lowest.at;
            for corner in 0..3 {
                let step = (CORNERS[corner] - CORNERS[next(corner)]) * stride;
                lowest.consider(&self.form, start + step);
                lowest.consider(&self.form, start - step);
            }
            if lowest.at == start {
                stride /= 2.0;
            }
        }
        (lowest.at, lowest.z)
    }
}

/// The lowest point that a search has seen.
struct Lowest {
    at: DVec3,
    z: f64,
}

impl Lowest {
    /// Moves to `at` if it lies in the triangle and is lower.
    fn consider(&mut self, form: &Form, at: DVec3) {
        if at.min_element() < 0.0 {
            return;
        }
        let z = form.value(at);
        if z < self.z {
            *self = Self { at, z };
        }
    }
}
