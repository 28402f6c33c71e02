//! A quotient of two Bézier polynomials on a triangle.

use glam::DVec3;

use super::jet::Jet;
use super::net::Net;
use super::sample::{Sample, sample_polynomial};

/// A quotient of nets of one degree. The denominator is positive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rational {
    pub numerator: Net,
    pub denominator: Net,
}

impl Rational {
    pub fn value(&self, at: DVec3) -> f64 {
        self.numerator.value(at) / self.denominator.value(at)
    }

    /// The value, with derivatives by v and w in place of x and y.
    pub fn sample(&self, at: DVec3) -> Sample {
        let numerator = Jet::<6>::from(sample_polynomial(&self.numerator, at));
        let denominator = Jet::<6>::from(sample_polynomial(&self.denominator, at));
        Sample::from(numerator / denominator)
    }

    /// The net of the control points, which the weights do not move.
    pub fn control_net(&self) -> Net {
        Net::from_fn(self.numerator.degree, |at| self.numerator.get(at) / self.denominator.get(at))
    }

    /// The polynomial that the quotient is, if its denominator is constant.
    pub(super) fn as_polynomial(&self) -> Option<Net> {
        let is_constant = self.denominator.ordinates.windows(2).all(|pair| pair[0] == pair[1]);
        if is_constant { Some(self.control_net()) } else { None }
    }

    /// The same function with corners 1 and 2 exchanged.
    pub(super) fn reversed(&self) -> Self {
        Self { numerator: self.numerator.reversed(), denominator: self.denominator.reversed() }
    }
}
