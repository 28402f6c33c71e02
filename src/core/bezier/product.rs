//! Products of Bézier polynomials. They are plain convolutions of the coefficients of uⁱvʲwᵏ.

use glam::DVec3;

use super::net::{Net, index, indices};

/// 0! to 170!, the last that an `f64` holds.
const FACTORIALS: [f64; 171] = {
    let mut table = [1.0; 171];
    let mut n = 1;
    while n < table.len() {
        table[n] = table[n - 1] * n as f64;
        n += 1;
    }
    table
};

/// The factor of uⁱvʲwᵏ in its Bernstein polynomial.
fn multinomial([i, j, k]: [usize; 3]) -> f64 {
    FACTORIALS[i + j + k] / (FACTORIALS[i] * FACTORIALS[j] * FACTORIALS[k])
}

impl Net {
    /// The coefficients of uⁱvʲwᵏ, in a net's storage.
    pub(super) fn monomials(&self) -> Self {
        Self::from_fn(self.degree, |at| self.get(at) * multinomial(at))
    }

    /// Undoes [`Self::monomials`].
    pub(super) fn into_bernstein(mut self) -> Self {
        for (at, coefficient) in indices(self.degree).zip(&mut self.ordinates) {
            *coefficient /= multinomial(at);
        }
        self
    }

    /// Adds `factor` times `other` times the monomial `power`.
    pub(super) fn add_shifted(&mut self, other: &Self, power: [usize; 3], factor: f64) {
        for k in 0..=other.degree {
            // A row of constant k stays a row when it is shifted.
            let i = other.degree - k;
            let terms = &other.ordinates[index([i, 0, k])..][..=i];
            let sums = &mut self.ordinates[index([i + power[0], power[1], k + power[2]])..][..=i];
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += factor * term;
            }
        }
    }

    /// The product of two polynomials, all three as coefficients of monomials.
    pub(super) fn convolved(&self, other: &Self) -> Self {
        let mut product = Self::from_fn(self.degree + other.degree, |_| 0.0);
        product.add_product(self, other, 1.0);
        product
    }

    /// Adds `factor` times a product. It is quickest with the higher degree first.
    pub(super) fn add_product(&mut self, first: &Self, second: &Self, factor: f64) {
        for (at, &coefficient) in indices(second.degree).zip(&second.ordinates) {
            if coefficient != 0.0 {
                self.add_shifted(first, at, factor * coefficient);
            }
        }
    }

    /// The derivative along barycentric `steps`, both as coefficients of monomials.
    pub(super) fn monomial_derivative(&self, steps: DVec3) -> Self {
        Self::from_fn(self.degree - 1, |[i, j, k]| {
            let powers = DVec3::new(i as f64, j as f64, k as f64) + 1.0;
            let higher = DVec3::new(self.get([i + 1, j, k]), self.get([i, j + 1, k]), self.get([i, j, k + 1]));
            steps.dot(powers * higher)
        })
    }
}
