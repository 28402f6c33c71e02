//! The height of a surface at a point, with its first and second derivatives.

use glam::{DVec2, DVec3};

use super::net::{Net, quadratic_hessian};
use crate::core::base::geometry::{Symmetric, Triangle};

/// Ordinates that differ by more than this share of their size lose at most four digits in their slopes.
const LEAST_RELIEF: f64 = 1e-4;

/// Height, gradient and Hessian at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub z: f64,
    pub gradient: DVec2,
    pub hessian: Symmetric,
}

impl Sample {
    /// Turns derivatives by a triangle's v and w into those by x and y.
    #[inline]
    pub(super) fn placed_on(self, triangle: &Triangle) -> Self {
        Self { z: self.z, gradient: triangle.gradient(self.gradient), hessian: triangle.hessian(self.hessian) }
    }
}

/// Samples a polynomial, with derivatives by v and w in place of x and y.
///
/// The last two steps of de Casteljau's algorithm pass through a quadratic and a plane, which hold the derivatives.
pub(super) fn sample_polynomial(net: &Net, at: DVec3) -> Sample {
    // Every vertex that is drawn of a spline comes this way.
    if let [a, b, c, d, e, f] = net.ordinates[..] {
        return sample_quadratic([a, b, c, d, e, f], at);
    }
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

/// The same as [`sample_polynomial`] for a quadratic, with no net to build.
#[inline]
pub(super) fn sample_quadratic(ordinates: [f64; 6], at: DVec3) -> Sample {
    let Some(offset) = dominant_offset(&ordinates) else { return last_two_steps(ordinates, 2.0, at) };
    let relief = last_two_steps(ordinates.map(|ordinate| ordinate - offset), 2.0, at);
    Sample { z: relief.z + offset, ..relief }
}

fn sample_as_it_is(net: &Net, at: DVec3) -> Sample {
    let degree = net.degree as f64;
    let reduced = net.reduced(at, 2);
    match reduced.ordinates[..] {
        [a, b, c, d, e, f] => last_two_steps([a, b, c, d, e, f], degree, at),
        [a, b, c] => last_step(DVec3::new(a, b, c), degree, at),
        _ => Sample { z: reduced.ordinates[0], ..Sample::default() },
    }
}

/// `quadratic` is what the earlier steps have left of a polynomial of this degree.
#[inline]
fn last_two_steps(quadratic: [f64; 6], degree: f64, at: DVec3) -> Sample {
    let [base, v, vv, w, vw, ww] = quadratic;
    let plane = DVec3::new(base, v, w) * at.x + DVec3::new(v, vv, vw) * at.y + DVec3::new(w, vw, ww) * at.z;
    let hessian = Symmetric::from(quadratic_hessian(quadratic) * (degree * (degree - 1.0) / 2.0));
    Sample { hessian, ..last_step(plane, degree, at) }
}

#[inline]
fn last_step(plane: DVec3, degree: f64, at: DVec3) -> Sample {
    let gradient = DVec2::new(plane.y - plane.x, plane.z - plane.x) * degree;
    Sample { z: at.dot(plane), gradient, hessian: Symmetric::default() }
}
