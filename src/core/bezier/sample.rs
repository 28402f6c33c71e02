//! The height of a surface at a point, with its first and second derivatives.

use glam::{DVec2, DVec3};

use super::net::Net;
use crate::core::base::geometry::Symmetric;

/// Height, gradient and Hessian at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub z: f64,
    pub gradient: DVec2,
    pub hessian: Symmetric,
}

/// Samples a polynomial, with derivatives by v and w in place of x and y.
///
/// The last two steps of de Casteljau's algorithm pass through a quadratic and a plane, which hold the derivatives.
pub(super) fn sample_polynomial(net: &Net, at: DVec3) -> Sample {
    let degree = net.degree as f64;
    let mut net = net.reduced(at, 2);
    let mut hessian = Symmetric::default();
    if net.degree == 2 {
        let factor = degree * (degree - 1.0) / 2.0;
        hessian = Symmetric::from(net.hessian().ordinates[0] * factor);
        net.step(at);
    }
    let [a, b, c] = net.ordinates[..] else {
        // The polynomial is a constant.
        return Sample { z: net.ordinates[0], ..Sample::default() };
    };
    Sample { z: at.dot(DVec3::new(a, b, c)), gradient: DVec2::new(b - a, c - a) * degree, hessian }
}
