//! Polynomials that have the sign of a rational piece's slope or bend, so that Bézier ordinates can bound them.
//!
//! A piece is written as R = C + E/Q, with a cubic C and Q > 0. Then, for derivatives along a and b,
//!
//! ```text
//! Q²·Rₐ  = Q²·Cₐ  + S               S = Eₐ·Q − E·Qₐ
//! Q³·Rₐᵦ = Q³·Cₐᵦ + Sᵦ·Q − 2·S·Qᵦ
//! ```
//!
//! A blend's Q vanishes at the corners, where its Hessian depends on the way there. E vanishes faster, and both have
//! exact zeros for their low terms. So the products start with rows of exact zeros, and the first row after those holds
//! the limit along every way to the corner. Nothing cancels, and the search can bisect the angle there.

use glam::DVec3;

use super::blend::Blend;
use super::form::{Form, Rational};
use super::net::{Net, seen_from};
use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::base::rounding::largest_size;

/// Above this degree of a rational net, its cleared Hessian has thousands of coefficients and is too slow to search.
const HIGHEST_DEGREE: usize = 16;

/// R = C + E/Q, less a constant.
pub(crate) struct Quotient {
    cubic: Net,
    /// E, as coefficients of monomials. Its degree is three more than the denominator's.
    excess: Net,
    /// Q, likewise.
    denominator: Net,
    /// About the largest size of E/Q. Rounding in the products is relative to it.
    pub excess_size: f64,
}

impl Quotient {
    /// `None` for a polynomial, or for a degree that is too high.
    pub fn of(form: &Form) -> Option<Self> {
        match form {
            Form::Blend(blend) => Some(Self::of_blend(&blend.lowered(blend.corner(0)))),
            Form::Rational(rational) if rational.numerator.degree <= HIGHEST_DEGREE => {
                Some(Self::of_rational(rational))
            }
            _ => None,
        }
    }

    fn of_rational(rational: &Rational) -> Self {
        let Rational { numerator, denominator } = rational;
        let offset = numerator.corner(0) / denominator.corner(0);
        let relief = Net::from_fn(numerator.degree, |at| numerator.get(at) - offset * denominator.get(at));
        let heights = Net::from_fn(numerator.degree, |at| relief.get(at) / denominator.get(at));
        Self {
            cubic: constant(3, 0.0),
            excess: relief.monomials().convolved(&constant(3, 1.0).monomials()),
            denominator: denominator.monomials(),
            excess_size: largest_size(&heights.ordinates),
        }
    }

    fn of_blend(blend: &Blend) -> Self {
        let cubic = blend.mean_cubic();
        let is_weighted = blend.pull.weights != [1.0; 3];
        let denominators = [0, 1, 2].map(|corner| blend.part(corner).denominator.monomials());
        let mut excess = constant(if is_weighted { 16 } else { 7 }, 0.0);
        let mut denominator = constant(4, 0.0);
        let mut excess_size: f64 = 0.0;
        for corner in 0..3 {
            let mut term = blend.departure(corner).monomials();
            excess_size = excess_size.max(largest_size(&term.ordinates));
            if is_weighted {
                let from_corner = Net::from_fn(3, |at| cubic.get(at) - blend.corner(corner));
                let pull = blend.pull.weights[corner] - 1.0;
                excess_size = excess_size.max(pull.abs().min(1.0) * largest_size(&from_corner.ordinates));
                term = term.convolved(&constant(3, 1.0).monomials());
                term.add_shifted(&from_corner.monomials(), seen_from(corner, [3, 0, 0]), -pull);
                term = term.convolved(&denominators[next(corner)]).convolved(&denominators[previous(corner)]);
            }
            let share = seen_from(corner, [0, 2, 2]);
            excess.add_shifted(&term, share, 1.0);
            denominator.add_shifted(&constant(0, 1.0), share, 1.0);
        }
        if is_weighted {
            for own in &denominators {
                denominator = denominator.convolved(own);
            }
        }
        Self { cubic, excess, denominator, excess_size }
    }

    /// Q² times the sum of `shift` and the slope along barycentric `steps`.
    pub fn cleared_slope(&self, steps: DVec3, shift: f64) -> Net {
        let slope = self.cubic.derivative(steps);
        let shifted = Net::from_fn(2, |at| slope.get(at) + shift);
        let mut sum = self.excess_slope(steps);
        sum.add_product(&self.denominator.convolved(&self.denominator), &shifted.monomials(), 1.0);
        sum.into_bernstein()
    }

    /// Q³ times the second derivatives by vv, vw and ww, with `shift` added to the first and the last.
    pub fn cleared_hessian(&self, shift: f64) -> Net<DVec3> {
        let steps = [CORNERS[1] - CORNERS[0], CORNERS[2] - CORNERS[0]];
        let slopes = steps.map(|steps| self.excess_slope(steps));
        let cubed = self.denominator.convolved(&self.denominator).convolved(&self.denominator);
        let of_cubic = self.cubic.hessian();
        let entry = |first: usize, second: usize| {
            let shift = if first == second { shift } else { 0.0 };
            let shifted = Net::from_fn(1, |at| of_cubic.get(at)[first + second] + shift);
            let mut sum = cubed.convolved(&shifted);
            sum.add_product(&slopes[first].monomial_derivative(steps[second]), &self.denominator, 1.0);
            sum.add_product(&slopes[first], &self.denominator.monomial_derivative(steps[second]), -2.0);
            sum.into_bernstein()
        };
        let entries = [entry(0, 0), entry(0, 1), entry(1, 1)];
        Net::from_fn(entries[0].degree, |at| DVec3::from(entries.each_ref().map(|entry| entry.get(at))))
    }

    /// S, as coefficients of monomials.
    fn excess_slope(&self, steps: DVec3) -> Net {
        let mut sum = self.excess.monomial_derivative(steps).convolved(&self.denominator);
        sum.add_product(&self.excess, &self.denominator.monomial_derivative(steps), -1.0);
        sum
    }
}

fn constant(degree: usize, value: f64) -> Net {
    Net::from_fn(degree, |_| value)
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::core::bezier::Pull;

    #[test]
    fn cleared_derivatives_are_the_derivatives_times_powers_of_the_denominator() {
        let boundary = [1.0, -0.3, 0.8, 2.0, 0.4, 0.0, 1.1, -0.6, 0.2, 0.5];
        let blend =
            |weights| Blend { boundary, inner: [-1.0, 0.7, 2.0], pull: Pull { weights, lifts: [0.0, 0.9, 0.3] } };
        let weighted = blend([5.0, 1.0, 40.0]);
        for form in [Form::Blend(blend([1.0; 3])), Form::Rational(weighted.part(2)), Form::Blend(weighted)] {
            let quotient = Quotient::of(&form).unwrap();
            for at in [DVec3::new(0.2, 0.45, 0.35), DVec3::new(0.999, 0.0003, 0.0007)] {
                let denominator = quotient.denominator.clone().into_bernstein().value(at);
                let sample = form.sample(at);
                let slope = quotient.cleared_slope(DVec3::new(-1.5, 1.0, 0.5), 0.25).value(at) / denominator.powi(2);
                assert!((slope - 0.25 - sample.gradient.dot(DVec2::new(1.0, 0.5))).abs() < 1e-11);
                let hessian = quotient.cleared_hessian(0.5).value(at) / denominator.powi(3);
                let expected = DVec3::new(sample.hessian.xx + 0.5, sample.hessian.xy, sample.hessian.yy + 0.5);
                assert!(hessian.distance(expected) < 1e-9, "{hessian} is not {expected}");
            }
        }
    }
}
