//! Chua's blend of three weighted cubics.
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

use super::form::Rational;
use super::jet::Jet;
use super::net::{Net, index, seen_from};
use super::sample::{Sample, dominant_offset};
use crate::core::base::geometry::{CENTROID, next, previous};
use crate::core::base::rounding::largest_size;

/// This near a corner, the squares of two coordinates are too small to divide by, and the blend equals its cubic.
const LEAST_TOTAL_SHARE: f64 = 1e-60;
/// The Hessian at a corner is taken this far towards the centroid: about √ε, which balances rounding against distance.
const CORNER_OFFSET: f64 = 1e-7;

/// How each of the three cubics is pulled up towards its corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pull {
    /// ω at each corner.
    pub weights: [f64; 3],
    /// K at each corner.
    pub lifts: [f64; 3],
}

impl Pull {
    pub fn by_weight(weight: f64) -> Self {
        Self { weights: [weight; 3], lifts: [0.0; 3] }
    }
}

/// Three weighted cubics with the same boundary, blended into one function.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blend {
    /// A cubic's ordinates, with zero in the middle.
    pub boundary: [f64; 10],
    /// The middle ordinate of each cubic.
    pub inner: [f64; 3],
    pub pull: Pull,
}

/// Where the inner ordinate of a cubic is stored.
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

    /// The numerator of one of the three patches.
    pub fn numerator(&self, corner: usize) -> Net {
        let mut net = self.cubic(self.inner[corner]);
        let lift = self.pull.lifts[corner];
        net.ordinates[index(seen_from(corner, [3, 0, 0]))] = self.pull.weights[corner] * self.corner(corner) + lift;
        net.ordinates[index(seen_from(corner, [2, 1, 0]))] += lift / 3.0;
        net.ordinates[index(seen_from(corner, [2, 0, 1]))] += lift / 3.0;
        net
    }

    /// The boundary ordinates around the mean of the three inner ones.
    pub fn mean_cubic(&self) -> Net {
        self.cubic(self.mean_inner())
    }

    fn mean_inner(&self) -> f64 {
        self.inner.iter().sum::<f64>() / 3.0
    }

    /// How one of the three cubics, with its lift but without its weight, differs from the mean cubic.
    pub(super) fn departure(&self, corner: usize) -> Net {
        let lift = self.pull.lifts[corner];
        let mut net = Net::from_fn(3, |at| [0.0, 0.0, lift / 3.0, lift][at[corner]]);
        net.ordinates[MIDDLE] = self.inner[corner] - self.mean_inner();
        net
    }

    /// The sum of the distances of the three inner ordinates from their mean. `None` if there is a weight or a lift.
    pub fn inner_spread(&self) -> Option<f64> {
        if self.pull != Pull::by_weight(1.0) {
            return None;
        }
        Some(self.inner.iter().map(|inner| (inner - self.mean_inner()).abs()).sum())
    }

    /// The same function with corners 1 and 2 exchanged.
    pub(super) fn reversed(&self) -> Self {
        let exchanged = |[a, b, c]: [f64; 3]| [a, c, b];
        let boundary = self.cubic(0.0).reversed();
        Self {
            boundary: std::array::from_fn(|slot| boundary.ordinates[slot]),
            inner: exchanged(self.inner),
            pull: Pull { weights: exchanged(self.pull.weights), lifts: exchanged(self.pull.lifts) },
        }
    }

    /// One of the three patches.
    pub fn part(&self, corner: usize) -> Rational {
        let denominator = Net::from_fn(3, |at| if at[corner] == 3 { self.pull.weights[corner] } else { 1.0 });
        Rational { numerator: self.numerator(corner), denominator }
    }

    /// The cubic that the blend is, if its three patches agree within `tolerance`.
    pub fn as_polynomial(&self, tolerance: f64) -> Option<Net> {
        let net = self.mean_cubic();
        let agrees = |corner: usize| {
            let spread = net.ordinates.iter().map(|b| (b - self.corner(corner)).abs()).fold(0.0, f64::max);
            let pulled = (self.pull.weights[corner] - 1.0).abs() * spread + self.pull.lifts[corner].abs();
            (self.inner[corner] - net.ordinates[MIDDLE]).abs() + pulled <= tolerance
        };
        if (0..3).all(agrees) { Some(net) } else { None }
    }

    /// A polynomial with the sign of R + `shift`, away from the corners: R + `shift` times all its denominators.
    pub fn cleared(&self, shift: f64) -> Net {
        let parts = [0, 1, 2].map(|corner| self.part(corner));
        let is_weighted = self.pull.weights != [1.0; 3];
        let terms: [Net; 3] = [0, 1, 2].map(|corner| cleared_part(&parts, corner, shift, is_weighted));
        // Each term is multiplied by the numerator of its cᵢ, a monomial of degree 4.
        let mut sum = Net::from_fn(terms[0].degree + 4, |_| 0.0);
        for (corner, term) in terms.iter().enumerate() {
            sum.add_shifted(term, seen_from(corner, [0, 2, 2]), 1.0);
        }
        sum.into_bernstein()
    }

    pub fn value(&self, at: DVec3) -> f64 {
        self.jet::<1>(at).0[0]
    }

    /// The value and the gradient; the Hessian is left at zero.
    pub fn tangent(&self, at: DVec3) -> Sample {
        self.sample_to_order::<3>(at)
    }

    pub fn sample(&self, at: DVec3) -> Sample {
        let sample = self.sample_to_order::<6>(at);
        if at.max_element() < 1.0 {
            return sample;
        }
        // At a corner the Hessian depends on the way there; this is its limit from the centroid.
        let nearby = Sample::from(self.jet::<6>(at.lerp(CENTROID, CORNER_OFFSET)));
        Sample { hessian: nearby.hessian, ..sample }
    }

    /// Takes out an offset that would drown the derivatives.
    fn sample_to_order<const N: usize>(&self, at: DVec3) -> Sample {
        let mut ordinates = self.boundary;
        ordinates[MIDDLE] = self.inner[0];
        let Some(offset) = dominant_offset(&ordinates) else { return self.jet::<N>(at).into() };
        let relief: Sample = self.lowered(offset).jet::<N>(at).into();
        Sample { z: relief.z + offset, ..relief }
    }

    /// The same function, less a constant.
    pub fn lowered(&self, by: f64) -> Self {
        let mut boundary = self.boundary.map(|ordinate| ordinate - by);
        boundary[MIDDLE] = 0.0;
        Self { boundary, inner: self.inner.map(|ordinate| ordinate - by), pull: self.pull }
    }

    /// The largest size of any ordinate.
    pub fn magnitude(&self) -> f64 {
        largest_size(&self.boundary).max(largest_size(&self.inner))
    }

    /// Blends each patch's difference from the boundary cubic. At a corner the blend is 0/0, but the differences that
    /// it weighs vanish to second order, so nothing cancels on the way there and the limit is the cubic.
    fn jet<const N: usize>(&self, at: DVec3) -> Jet<N> {
        let b = &self.boundary;
        let coordinates = Jet::<N>::coordinates(at);
        let [u, v, w] = coordinates;
        let squares = [u * u, v * v, w * w];
        let [uu, vv, ww] = squares;
        let cubic = uu * (u * b[0] + v * (3.0 * b[1]) + w * (3.0 * b[4]))
            + vv * (v * b[3] + u * (3.0 * b[2]) + w * (3.0 * b[6]))
            + ww * (w * b[9] + u * (3.0 * b[7]) + v * (3.0 * b[8]));
        let shares = [vv * ww, ww * uu, uu * vv];
        let total = shares[0] + shares[1] + shares[2];
        if total.0[0] < LEAST_TOTAL_SHARE {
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

/// The monomials of one patch plus `shift`, times the denominators of all three. Without weights, those are all 1.
fn cleared_part(parts: &[Rational; 3], corner: usize, shift: f64, is_weighted: bool) -> Net {
    let Rational { numerator, denominator } = &parts[corner];
    let shifted = Net::from_fn(3, |at| numerator.get(at) + shift * denominator.get(at));
    let mut product = shifted.monomials();
    if is_weighted {
        for other in [next(corner), previous(corner)] {
            product = product.convolved(&parts[other].denominator.monomials());
        }
    }
    product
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
