//! Rational pieces: a quotient of polynomials, and Chua's blend of three weighted cubics.
//!
//! The three cubics share their boundary ordinates. Cubic i has its own inner ordinate, which makes it join the
//! neighbour across edge i, and a weight ω on corner i, whose height is A:
//!
//! ```text
//! R₁ = (N₁ + (ω − 1)·A·u³ + K·u²) / (1 + (ω − 1)·u³)        R = Σ cᵢRᵢ,   c₁ = v²w² / (u²v² + v²w² + w²u²)
//! ```
//!
//! Neither ω nor the lift K touches the value or the slope of R₁ on edge u = 0, where c₁ is 1.

use glam::DVec3;

use super::jet::Jet;
use super::patch::sample_polynomial;
use super::{Net, Sample, index, seen_from};
use crate::core::base::geometry::{CENTROID, next, previous};

/// The denominator is positive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rational {
    pub numerator: Net,
    pub denominator: Net,
}

impl Rational {
    pub fn value(&self, at: DVec3) -> f64 {
        self.numerator.value(at) / self.denominator.value(at)
    }

    pub fn sample(&self, at: DVec3) -> Sample {
        (Jet::<6>::from(sample_polynomial(&self.numerator, at)) / sample_polynomial(&self.denominator, at).into())
            .into()
    }

    /// The net of the control points, which the weights do not move.
    pub fn control_net(&self) -> Net {
        Net::from_fn(self.numerator.degree, |at| self.numerator.get(at) / self.denominator.get(at))
    }
}

/// How each of the three cubics is pulled up towards its corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pull {
    pub weights: [f64; 3],
    pub lifts: [f64; 3],
}

impl Pull {
    pub fn by_weight(weight: f64) -> Self {
        Self { weights: [weight; 3], lifts: [0.0; 3] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blend {
    /// A cubic's ordinates, with zero in the middle.
    pub boundary: [f64; 10],
    pub inner: [f64; 3],
    pub pull: Pull,
}

const MIDDLE: usize = index([1, 1, 1]);

impl Blend {
    #[inline]
    pub fn corner(&self, corner: usize) -> f64 {
        self.boundary[index(seen_from(corner, [3, 0, 0]))]
    }

    /// The boundary ordinates around a given inner one.
    pub fn cubic(&self, inner: f64) -> Net {
        let mut net = Net::new(3, &self.boundary);
        net.ordinates[MIDDLE] = inner;
        net
    }

    pub fn numerator(&self, corner: usize) -> Net {
        let (mut net, lift) = (self.cubic(self.inner[corner]), self.pull.lifts[corner]);
        net.ordinates[index(seen_from(corner, [3, 0, 0]))] = self.pull.weights[corner] * self.corner(corner) + lift;
        net.ordinates[index(seen_from(corner, [2, 1, 0]))] += lift / 3.0;
        net.ordinates[index(seen_from(corner, [2, 0, 1]))] += lift / 3.0;
        net
    }

    /// One of the three patches.
    pub fn part(&self, corner: usize) -> Rational {
        let denominator = Net::from_fn(3, |at| if at[corner] == 3 { self.pull.weights[corner] } else { 1.0 });
        Rational { numerator: self.numerator(corner), denominator }
    }

    /// The cubic that the blend is, if its three patches agree within `tolerance`.
    pub fn as_polynomial(&self, tolerance: f64) -> Option<Net> {
        let net = self.cubic(self.inner.iter().sum::<f64>() / 3.0);
        let agrees = |corner: usize| {
            let spread = net.ordinates.iter().map(|b| (b - self.corner(corner)).abs()).fold(0.0, f64::max);
            let pulled = (self.pull.weights[corner] - 1.0).abs() * spread + self.pull.lifts[corner].abs();
            (self.inner[corner] - net.ordinates[MIDDLE]).abs() + pulled <= tolerance
        };
        (0..3).all(agrees).then_some(net)
    }

    /// A polynomial with the sign of R + `shift`, away from the corners: R + `shift` times all its denominators.
    pub fn cleared(&self, shift: f64) -> Net {
        let parts = [0, 1, 2].map(|corner| self.part(corner));
        let is_weighted = self.pull.weights != [1.0; 3];
        let terms = [0, 1, 2].map(|corner| {
            let Rational { numerator, denominator } = &parts[corner];
            let shifted = Net::from_fn(3, |at| numerator.get(at) + shift * denominator.get(at));
            let others = [next(corner), previous(corner)].into_iter().filter(|_| is_weighted);
            let monomials = others
                .fold(shifted.monomials(), |product, other| product.convolved(&parts[other].denominator.monomials()));
            (seen_from(corner, [0, 2, 2]), monomials)
        });
        let mut sum = Net::from_fn(terms[0].1.degree + 4, |_| 0.0);
        terms.iter().for_each(|(power, monomials)| sum.add_shifted(monomials, *power, 1.0));
        sum.into_bernstein()
    }

    pub fn value(&self, at: DVec3) -> f64 {
        self.jet::<1>(at).0[0]
    }

    /// The value and the gradient; the Hessian is left at zero.
    pub fn tangent(&self, at: DVec3) -> Sample {
        self.jet::<3>(at).into()
    }

    pub fn sample(&self, at: DVec3) -> Sample {
        let sample: Sample = self.jet::<6>(at).into();
        // At a corner the Hessian depends on the way there; this is its limit from the centroid.
        if at.max_element() < 1.0 {
            sample
        } else {
            Sample { hessian: Sample::from(self.jet::<6>(at.lerp(CENTROID, 1e-7))).hessian, ..sample }
        }
    }

    /// Blends each patch's difference from the boundary cubic. At a corner the blend is 0/0, but the differences that
    /// it weighs vanish to second order, so nothing cancels on the way there and the limit is the cubic.
    fn jet<const N: usize>(&self, at: DVec3) -> Jet<N> {
        let (b, coordinates @ [u, v, w]) = (&self.boundary, Jet::<N>::coordinates(at));
        let squares @ [uu, vv, ww] = [u * u, v * v, w * w];
        let cubic = uu * (u * b[0] + v * (3.0 * b[1]) + w * (3.0 * b[4]))
            + vv * (v * b[3] + u * (3.0 * b[2]) + w * (3.0 * b[6]))
            + ww * (w * b[9] + u * (3.0 * b[7]) + v * (3.0 * b[8]));
        let shares = [vv * ww, ww * uu, uu * vv];
        let total = shares[0] + shares[1] + shares[2];
        if total.0[0] < 1e-60 {
            return cubic;
        }
        let bubble = u * v * w * 6.0;
        let mut sum = Jet([0.0; N]);
        for corner in 0..3 {
            let mut difference = bubble * self.inner[corner] + squares[corner] * self.pull.lifts[corner];
            if self.pull.weights[corner] != 1.0 {
                let pull = squares[corner] * coordinates[corner] * (self.pull.weights[corner] - 1.0);
                difference = (difference - pull * (cubic + -self.corner(corner))) / (pull + 1.0);
            }
            sum = sum + shares[corner] * difference;
        }
        cubic + sum / total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blend() -> Blend {
        let boundary = [1.0, -0.3, 0.8, 2.0, 0.4, 0.0, 1.1, -0.6, 0.2, 0.5];
        Blend { boundary, inner: [-1.0, 0.7, 2.0], pull: Pull { weights: [5.0, 1.0, 40.0], lifts: [0.0, 0.9, 0.3] } }
    }

    #[test]
    fn the_blend_is_the_convex_combination_of_its_parts() {
        let (blend, at) = (blend(), DVec3::new(0.2, 0.45, 0.35));
        let shares = DVec3::new(at.y * at.z, at.z * at.x, at.x * at.y).powf(2.0);
        let parts = [0, 1, 2].map(|corner| blend.part(corner));
        let direct = shares.dot(parts.each_ref().map(|part| part.value(at)).into()) / shares.element_sum();
        assert!((blend.value(at) - direct).abs() < 1e-14);
        let denominators: f64 = parts.iter().map(|part| part.denominator.value(at)).product();
        assert!((blend.cleared(0.25).value(at) - (direct + 0.25) * denominators * shares.element_sum()).abs() < 1e-13);
    }

    #[test]
    fn derivatives_match_differences() {
        let (blend, at, h) = (blend(), DVec3::new(0.2, 0.45, 0.35), 1e-6);
        for sample in [&(|at| blend.sample(at)) as &dyn Fn(DVec3) -> Sample, &|at| blend.part(2).sample(at)] {
            for step in [glam::DVec2::X, glam::DVec2::Y] {
                let [before, after] = [-h, h].map(|t| sample(at + DVec3::new(-1.0, step.x, step.y) * t));
                assert!(((after.z - before.z) / (2.0 * h) - sample(at).gradient.dot(step)).abs() < 1e-7);
                let bend = glam::DVec2::from(glam::DVec2::AXES.map(|axis| sample(at).hessian.form(axis, step)));
                assert!(((after.gradient - before.gradient) / (2.0 * h)).distance(bend) < 1e-6);
            }
        }
    }
}
