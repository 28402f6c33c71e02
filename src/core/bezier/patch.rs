//! The surface over one triangle of a mesh.

use glam::{DVec2, DVec3};

use super::{Blend, Net, Pull, Rational, SixSplit, abscissa, indices};
use crate::core::base::geometry::{CORNERS, Symmetric, Triangle, next};

/// Height, gradient and Hessian at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub z: f64,
    pub gradient: DVec2,
    pub hessian: Symmetric,
}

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

    /// The polynomial that the piece is, within `tolerance`, if it is one.
    pub fn as_polynomial(&self, tolerance: f64) -> Option<Net> {
        match self {
            Self::Polynomial(net) => Some(net.clone()),
            Self::Rational(rational) => {
                rational.denominator.ordinates.windows(2).all(|pair| pair[0] == pair[1]).then(|| rational.control_net())
            }
            Self::Blend(blend) => blend.as_polynomial(tolerance),
        }
    }

    /// The same function with corners 1 and 2 exchanged.
    pub fn reversed(&self) -> Self {
        let reversed = |net: &Net| Net::from_fn(net.degree, |[i, j, k]| net.get([i, k, j]));
        let exchanged = |[a, b, c]: [f64; 3]| [a, c, b];
        match self {
            Self::Polynomial(net) => Self::Polynomial(reversed(net)),
            Self::Rational(own) => Self::Rational(Rational {
                numerator: reversed(&own.numerator),
                denominator: reversed(&own.denominator),
            }),
            Self::Blend(own) => {
                let (boundary, pull) = (
                    reversed(&own.cubic(0.0)),
                    Pull { weights: exchanged(own.pull.weights), lifts: exchanged(own.pull.lifts) },
                );
                Self::Blend(Blend {
                    boundary: std::array::from_fn(|slot| boundary.ordinates[slot]),
                    inner: exchanged(own.inner),
                    pull,
                })
            }
        }
    }

    /// The ordinates to draw. For a blend, the middle one is the mean of its three.
    pub fn control_net(&self) -> Net {
        match self {
            Self::Polynomial(net) => net.clone(),
            Self::Rational(rational) => rational.control_net(),
            Self::Blend(blend) => blend.cubic(blend.inner.iter().sum::<f64>() / 3.0),
        }
    }
}

pub(super) fn sample_polynomial(net: &Net, at: DVec3) -> Sample {
    let degree = net.degree as f64;
    let mut net = net.reduced(at, 2);
    let mut hessian = Symmetric::default();
    if net.degree == 2 {
        hessian = (net.hessian().ordinates[0] * (degree * (degree - 1.0) / 2.0)).into();
        net.step(at);
    }
    match net.ordinates[..] {
        [a, b, c] => Sample { z: at.dot(DVec3::new(a, b, c)), gradient: DVec2::new(b - a, c - a) * degree, hessian },
        _ => Sample { z: net.ordinates[0], ..Sample::default() },
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub triangle: Triangle,
    pub form: Form,
}

impl Piece {
    pub fn sample(&self, at: DVec3) -> Sample {
        let Sample { z, gradient, hessian } = self.form.sample(at);
        Sample { z, gradient: self.triangle.gradient(gradient), hessian: self.triangle.hessian(hessian) }
    }

    /// Cheaper than [`Self::sample`], and leaves the Hessian at zero.
    pub fn tangent(&self, at: DVec3) -> Sample {
        let Sample { z, gradient, .. } =
            if let Form::Blend(blend) = &self.form { blend.tangent(at) } else { self.form.sample(at) };
        Sample { z, gradient: self.triangle.gradient(gradient), hessian: Symmetric::default() }
    }

    /// The lowest point: exact up to degree 2, and otherwise the result of a search, which proves nothing.
    pub fn lowest(&self) -> (DVec3, f64) {
        const LATTICE: usize = 8;
        if let Form::Polynomial(net @ Net { degree: 2, .. }) = &self.form {
            return net.quadratic_minimum();
        }
        let lower = |best: (DVec3, f64), at: DVec3| {
            Some((at, self.form.value(at))).filter(|new| new.1 < best.1).unwrap_or(best)
        };
        let mut best = indices(LATTICE).map(abscissa).fold((CORNERS[0], f64::INFINITY), lower);
        let mut stride = 0.5 / LATTICE as f64;
        for _ in 0..24 {
            let start = best.0;
            let moves = (0..3).map(|corner| (CORNERS[corner] - CORNERS[next(corner)]) * stride);
            let around = moves.flat_map(|step| [start + step, start - step]).filter(|at| at.min_element() >= 0.0);
            best = around.fold(best, lower);
            if best.0 == start {
                stride /= 2.0;
            }
        }
        best
    }
}

pub(crate) enum Patch {
    Whole(Piece),
    Split(SixSplit),
}

impl Patch {
    /// The pieces, each with its corners in barycentric coordinates of the patch.
    pub fn pieces(&self) -> impl Iterator<Item = ([DVec3; 3], Piece)> {
        let count = if matches!(self, Self::Split(_)) { 6 } else { 1 };
        (0..count).map(|index| match self {
            Self::Whole(piece) => (CORNERS, piece.clone()),
            Self::Split(six) => (six.split.piece(index), six.piece(index)),
        })
    }

    pub fn value(&self, at: DVec3) -> f64 {
        match self {
            Self::Whole(piece) => piece.form.value(at),
            Self::Split(six) => six.value(at),
        }
    }

    pub fn sample(&self, at: DVec3) -> Sample {
        match self {
            Self::Whole(piece) => piece.sample(at),
            Self::Split(six) => {
                let (piece, at) = six.split.locate(at);
                six.piece(piece).sample(at)
            }
        }
    }

    /// The position and height of the lowest point, as [`Piece::lowest`] finds it.
    pub fn lowest(&self) -> (DVec2, f64) {
        let each = self.pieces().map(|(_, piece)| {
            let (at, z) = piece.lowest();
            (piece.triangle.point(at), z)
        });
        each.fold((DVec2::ZERO, f64::INFINITY), |best, other| if other.1 < best.1 { other } else { best })
    }
}
