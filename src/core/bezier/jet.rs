//! A value with its derivatives by v and w, carried exactly through arithmetic.

use std::ops::{Add, Div, Mul, Sub};

use glam::{DVec2, DVec3};

use super::sample::Sample;
use crate::core::base::geometry::Symmetric;

/// The first `N` of the value and its derivatives by v, w, vv, vw and ww. `N` is 1, 3 or 6.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jet<const N: usize>(pub [f64; N]);

impl<const N: usize> Jet<N> {
    /// Takes the first `N` of what `entry` gives; the others are never asked for.
    #[inline(always)]
    pub fn from_fn(entry: impl Fn(usize) -> f64) -> Self {
        // A plain loop is inlined and unrolled, where `array::from_fn` is not.
        let mut entries = [0.0; N];
        let mut i = 0;
        while i < N {
            entries[i] = entry(i);
            i += 1;
        }
        Self(entries)
    }

    /// u, v and w themselves.
    #[inline(always)]
    pub fn coordinates(at: DVec3) -> [Self; 3] {
        let linear = |entries: [f64; 6]| Self::from_fn(|i| entries[i]);
        [
            linear([at.x, -1.0, -1.0, 0.0, 0.0, 0.0]),
            linear([at.y, 1.0, 0.0, 0.0, 0.0, 0.0]),
            linear([at.z, 0.0, 1.0, 0.0, 0.0, 0.0]),
        ]
    }
}

impl<const N: usize> From<Sample> for Jet<N> {
    fn from(Sample { z, gradient, hessian }: Sample) -> Self {
        Self::from_fn(|i| [z, gradient.x, gradient.y, hessian.xx, hessian.xy, hessian.yy][i])
    }
}

impl<const N: usize> From<Jet<N>> for Sample {
    #[inline]
    fn from(jet: Jet<N>) -> Self {
        let [z, v, w, xx, xy, yy] = Jet::<6>::from_fn(|i| if i < N { jet.0[i] } else { 0.0 }).0;
        Self { z, gradient: DVec2::new(v, w), hessian: Symmetric { xx, xy, yy } }
    }
}

impl<const N: usize> Add for Jet<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] + other.0[i])
    }
}

impl<const N: usize> Add<f64> for Jet<N> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, constant: f64) -> Self {
        self.0[0] += constant;
        self
    }
}

impl<const N: usize> Sub for Jet<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] - other.0[i])
    }
}

impl<const N: usize> Mul<f64> for Jet<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::from_fn(|i| self.0[i] * factor)
    }
}

/// The terms of entry `i` of a product that hold only first derivatives.
///
/// Entries 3 to 5 exist only if `N` is 6. The `% N` keeps the indices in range where that code is never reached.
#[inline(always)]
fn cross_terms<const N: usize>(a: &[f64; N], b: &[f64; N], i: usize) -> f64 {
    match i {
        3 => 2.0 * a[1 % N] * b[1 % N],
        4 => a[1 % N] * b[2 % N] + a[2 % N] * b[1 % N],
        5 => 2.0 * a[2 % N] * b[2 % N],
        _ => 0.0,
    }
}

impl<const N: usize> Mul for Jet<N> {
    type Output = Self;

    /// The product rule.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self::from_fn(|i| if i == 0 { a[0] * b[0] } else { a[i] * b[0] + a[0] * b[i] + cross_terms(&a, &b, i) })
    }
}

impl<const N: usize> Div for Jet<N> {
    type Output = Self;

    /// Solves the product rule for the quotient, entry by entry.
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let b = other.0;
        let mut quotient = [0.0; N];
        let inverse = 1.0 / b[0];
        quotient[0] = self.0[0] * inverse;
        for i in 1..N {
            quotient[i] = (self.0[i] - quotient[0] * b[i] - cross_terms(&quotient, &b, i)) * inverse;
        }
        Self(quotient)
    }
}
