//! Products of Bézier polynomials. They are plain convolutions of the coefficients of uⁱvʲwᵏ.

use super::{Net, index, indices};

const FACTORIALS: [f64; 171] = {
    let (mut table, mut n) = ([1.0; 171], 1);
    while n < table.len() {
        table[n] = table[n - 1] * n as f64;
        n += 1;
    }
    table
};

fn multinomial([i, j, k]: [usize; 3]) -> f64 {
    FACTORIALS[i + j + k] / (FACTORIALS[i] * FACTORIALS[j] * FACTORIALS[k])
}

impl Net {
    /// The coefficients of uⁱvʲwᵏ, in a net's storage.
    pub(super) fn monomials(&self) -> Self {
        Self::from_fn(self.degree, |at| self.get(at) * multinomial(at))
    }

    pub(super) fn into_bernstein(mut self) -> Self {
        indices(self.degree).zip(&mut self.ordinates).for_each(|(at, coefficient)| *coefficient /= multinomial(at));
        self
    }

    /// Adds `factor` times `other` times the monomial `power`.
    pub(super) fn add_shifted(&mut self, other: &Self, power: [usize; 3], factor: f64) {
        for k in 0..=other.degree {
            let (length, i) = (other.degree - k + 1, other.degree - k);
            let to = &mut self.ordinates[index([i + power[0], power[1], k + power[2]])..][..length];
            to.iter_mut().zip(&other.ordinates[index([i, 0, k])..]).for_each(|(sum, term)| *sum += factor * term);
        }
    }

    pub(super) fn convolved(&self, other: &Self) -> Self {
        let mut product = Self::from_fn(self.degree + other.degree, |_| 0.0);
        indices(other.degree).for_each(|at| product.add_shifted(self, at, other.get(at)));
        product
    }
}
