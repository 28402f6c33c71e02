//! Products of Bézier polynomials. They are plain convolutions of the coefficients of uⁱvʲwᵏ.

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
        for at in indices(other.degree) {
            product.add_shifted(self, at, other.get(at));
        }
        product
    }
}
