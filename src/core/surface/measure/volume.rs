//! The integrals of a polynomial's positive part and of its negative part over a triangle.
//!
//! Where a net has one sign, the integral is the mean of its ordinates. Elsewhere the triangle is halved until the
//! polynomial is monotone beside one edge. Each line in that direction then meets the zero contour at most once, and is
//! integrated exactly. Across the lines the result is smooth, except where the contour leaves the triangle, so Gauss's
//! rule is applied between those places.
//!
//! ```text
//!        apex
//!        /  \
//!       /----*      The lines run beside the edge opposite the apex.
//!      /--.-' \     The contour leaves at the two stars.
//!     /--/-----\
//!    +--*-------+
//! ```

use std::ops::{Add, Mul};

use smallvec::SmallVec;

use super::quadrature::{GAUSS, Region};
use crate::core::base::geometry::{CORNERS, height_range, next, previous};
use crate::core::base::rounding::largest_size;
use crate::core::bezier::Net;

/// The error allowed in one step, as a share of the largest ordinate over the whole triangle.
const CLOSENESS: f64 = 1e-11;
/// A root is found to this many bits. The error of an integral goes with the square of the root's.
const ROOT_BITS: usize = 24;
/// A range of lines is not halved once it is this narrow.
const NARROWEST: f64 = 1e-6;

/// The Bézier coefficients of a polynomial from 0 to 1.
type Curve = SmallVec<[f64; 10]>;

/// Neither is negative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Volumes {
    pub above: f64,
    pub below: f64,
}

impl Volumes {
    fn from_signed(volume: f64) -> Self {
        Self { above: volume.max(0.0), below: (-volume).max(0.0) }
    }
}

impl Add for Volumes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { above: self.above + other.above, below: self.below + other.below }
    }
}

impl Mul<f64> for Volumes {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { above: self.above * factor, below: self.below * factor }
    }
}

/// Over a triangle whose area is 1.
pub(super) fn of_net(net: &Net) -> Volumes {
    over_region(net, Region::WHOLE, CLOSENESS * largest_size(&net.ordinates))
}

fn over_region(net: &Net, region: Region, tolerance: f64) -> Volumes {
    let share: f64 = region.share();
    let [low, high] = height_range(net.ordinates.iter().copied());
    let may_cross: bool = high.min(-low) * share > tolerance;
    if !may_cross || !region.can_be_halved() {
        let mean: f64 = net.ordinates.iter().sum::<f64>() / net.ordinates.len() as f64;
        return Volumes::from_signed(mean * share);
    }
    let is_monotone_beside =
        |&edge: &usize| has_one_sign(&net.derivative(CORNERS[previous(edge)] - CORNERS[next(edge)]).ordinates);
    if let Some(apex) = (0..3).find(is_monotone_beside) {
        return Lines { net, apex, tolerance: tolerance / share }.over_triangle() * share;
    }
    let [first, second] = net.bisect(region.apex);
    let halves: [Region; 2] = region.halves();
    over_region(&first, halves[0], tolerance) + over_region(&second, halves[1], tolerance)
}

/// The lines beside the edge opposite the apex. Line 0 is the apex, and line 1 is that edge.
struct Lines<'a> {
    net: &'a Net,
    apex: usize,
    tolerance: f64,
}

impl Lines<'_> {
    fn over_triangle(&self) -> Volumes {
        let mut breaks: Vec<f64> = vec![0.0, 1.0];
        for end in [next(self.apex), previous(self.apex)] {
            breaks.extend(roots(&self.net.along([CORNERS[self.apex], CORNERS[end]])));
        }
        breaks.sort_by(f64::total_cmp);
        let mut sum = Volumes::default();
        for pair in breaks.windows(2) {
            sum = sum + self.refined(pair[0], pair[1], self.by_gauss(pair[0], pair[1]));
        }
        sum
    }

    /// Halves a range of lines until that no longer changes its `estimate`.
    fn refined(&self, from: f64, to: f64, estimate: Volumes) -> Volumes {
        let middle: f64 = from.midpoint(to);
        let (first, second) = (self.by_gauss(from, middle), self.by_gauss(middle, to));
        let both: Volumes = first + second;
        let change: f64 = (both.above - estimate.above).abs() + (both.below - estimate.below).abs();
        if change > self.tolerance && to - from > NARROWEST {
            return self.refined(from, middle, first) + self.refined(middle, to, second);
        }
        both
    }

    fn by_gauss(&self, from: f64, to: f64) -> Volumes {
        let mut sum = Volumes::default();
        for (node, weight) in GAUSS {
            let line: f64 = from + (to - from) * node;
            let ends = [next(self.apex), previous(self.apex)].map(|end| CORNERS[self.apex].lerp(CORNERS[end], line));
            // A line's length grows with its distance from the apex.
            sum = sum + along_curve(&self.net.along(ends)) * (2.0 * line * weight * (to - from));
        }
        sum
    }
}

fn along_curve(curve: &[f64]) -> Volumes {
    let mut antiderivative = Curve::from_slice(&[0.0]);
    for (index, coefficient) in curve.iter().enumerate() {
        antiderivative.push(antiderivative[index] + coefficient / curve.len() as f64);
    }
    let mut sum = Volumes::default();
    let mut so_far = 0.0;
    for end in roots(curve).into_iter().chain([1.0]) {
        let up_to_end: f64 = value(&antiderivative, end);
        sum = sum + Volumes::from_signed(up_to_end - so_far);
        so_far = up_to_end;
    }
    sum
}

/// Where a curve changes sign, in order. Between the roots of its derivative it does so at most once.
fn roots(curve: &[f64]) -> Vec<f64> {
    let mut found = Vec::new();
    if has_one_sign(curve) {
        return found;
    }
    let slopes: Curve = curve.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let mut from = 0.0;
    for to in roots(&slopes).into_iter().chain([1.0]) {
        if (value(curve, from) > 0.0) != (value(curve, to) > 0.0) {
            found.push(root_between(curve, from, to));
        }
        from = to;
    }
    found
}

fn root_between(curve: &[f64], mut from: f64, mut to: f64) -> f64 {
    let starts_positive: bool = value(curve, from) > 0.0;
    for _ in 0..ROOT_BITS {
        let middle: f64 = from.midpoint(to);
        if (value(curve, middle) > 0.0) == starts_positive {
            from = middle;
        } else {
            to = middle;
        }
    }
    from.midpoint(to)
}

fn has_one_sign(coefficients: &[f64]) -> bool {
    let [low, high] = height_range(coefficients.iter().copied());
    low >= 0.0 || high <= 0.0
}

/// Horner's rule in Bernstein form.
fn value(curve: &[f64], at: f64) -> f64 {
    let degree: usize = curve.len() - 1;
    let mut sum: f64 = curve[0];
    let mut weight = 1.0;
    for (index, coefficient) in curve.iter().enumerate().skip(1) {
        weight *= at * (degree + 1 - index) as f64 / index as f64;
        sum = sum * (1.0 - at) + weight * coefficient;
    }
    sum
}
