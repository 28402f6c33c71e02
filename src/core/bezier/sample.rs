//! The height of a surface at a point, with its first and second derivatives.

use glam::{DVec2, DVec3};

use super::net::Net;
use crate::core::base::geometry::Symmetric;

/// Ordinates that differ by more than this share of their size lose at most four digits in their slopes.
const LEAST_RELIEF: f64 = 1e-4;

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
    let Some(offset) = dominant_offset(&net.ordinates) else { return sample_as_it_is(net, at) };
    let relief = sample_as_it_is(&Net::from_fn(net.degree, |index| net.get(index) - offset), at);
    Sample { z: relief.z + offset, ..relief }
}

/// The first ordinate, if all are so near it that its rounding would drown the slopes. Subtracting it is then exact.
#[inline]
pub(super) fn dominant_offset(ordinates: &[f64]) -> Option<f64> {
    let offset = ordinates[0];
    let is_near = |ordinate: &f64| (ordinate - offset).abs() < LEAST_RELIEF * offset.abs();
    if ordinates.iter().all(is_near) { Some(offset) } else { None }
}

fn sample_as_it_is(net: &Net, at: DVec3) -> Sample {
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
