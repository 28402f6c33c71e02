//! The kinds of function that a piece of surface can be.

use glam::DVec3;

use super::blend::Blend;
use super::jet::Jet;
use super::net::Net;
use super::sample::{Sample, sample_polynomial};
use crate::core::base::rounding::largest_size;

/// A function of barycentric coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Polynomial(Net),
    Rational(Rational),
    Blend(Blend),
}

impl Form {
    pub fn value(&self, at: DVec3) -> f64 {
        match self {
            Self::Polynomial(net) => net.value(at),
            Self::Rational(rational) => rational.value(at),
            Self::Blend(blend) => blend.value(at),
        }
    }

    /// The value, with derivatives by v and w in place of x and y.
    pub fn sample(&self, at: DVec3) -> Sample {
        match self {
            Self::Polynomial(net) => sample_polynomial(net, at),
            Self::Rational(rational) => rational.sample(at),
            Self::Blend(blend) => blend.sample(at),
        }
    }

    /// Like [`Self::sample`], but may leave the Hessian at zero where that is cheaper.
    pub fn tangent(&self, at: DVec3) -> Sample {
        match self {
            Self::Blend(blend) => blend.tangent(at),
            form => form.sample(at),
        }
    }

    /// The polynomial that the piece is, within `tolerance`, if it is one.
    pub fn as_polynomial(&self, tolerance: f64) -> Option<Net> {
        match self {
            Self::Polynomial(net) => Some(net.clone()),
            Self::Rational(rational) => rational.as_polynomial(),
            Self::Blend(blend) => blend.as_polynomial(tolerance),
        }
    }

    /// The largest size of any ordinate.
    pub fn magnitude(&self) -> f64 {
        match self {
            Self::Polynomial(net) => largest_size(&net.ordinates),
            Self::Rational(rational) => largest_size(&rational.control_net().ordinates),
            Self::Blend(blend) => blend.magnitude(),
        }
    }

    pub fn corner(&self, corner: usize) -> f64 {
        match self {
            Self::Polynomial(net) => net.corner(corner),
            Self::Rational(rational) => rational.numerator.corner(corner) / rational.denominator.corner(corner),
            Self::Blend(blend) => blend.corner(corner),
        }
    }

    /// The same function with corners 1 and 2 exchanged.
    pub fn reversed(&self) -> Self {
        match self {
            Self::Polynomial(net) => Self::Polynomial(net.reversed()),
            Self::Rational(rational) => Self::Rational(rational.reversed()),
            Self::Blend(blend) => Self::Blend(blend.reversed()),
        }
    }

    /// The ordinates to draw. For a blend, the middle one is the mean of its three.
    pub fn control_net(&self) -> Net {
        match self {
            Self::Polynomial(net) => net.clone(),
            Self::Rational(rational) => rational.control_net(),
            Self::Blend(blend) => blend.mean_cubic(),
        }
    }
}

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
