//! What counts as zero. A tolerance excuses rounding, and nothing else.
//!
//! Every test is on differences of one patch's ordinates, so its allowance is a height.
//!
//! ```text
//!   defect:  0 ────────── allowance ────────── doubt ──────────►
//!                proven            undecided          violated
//! ```

use super::examiner::Subject;
use crate::core::base::geometry::{CENTROID, Triangle};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::Patch;
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Provenance;

/// A certificate may use this share of a tolerance, and a witness must exceed [`WITNESS_SHARE`] of it. The gap keeps
/// rounding from making one point serve as both.
pub(super) const CERTIFICATE_SHARE: f64 = 0.9;
pub(super) const WITNESS_SHARE: f64 = 1.1;

/// A rational piece is judged as a polynomial if it is within this share of the tolerance of one. Derivatives magnify
/// the difference, so it is well under 1.
pub(super) const POLYNOMIAL_SHARE: f64 = 1.0 / 16.0;

/// How far rounding may have moved a point in plan, as a share of its coordinates. On a slope that is a height.
const COORDINATE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Patches of unknown provenance may have been cut from one this many times higher, but from none above the surface.
const UNKNOWN_GROWTH: f64 = 1e3;
/// Estimators magnify the rounding of uneven data by up to this many times the ratio of the distances involved.
const ESTIMATOR_GAIN: f64 = 4.0;
/// Past this magnification a defect is reported whatever its cause, since the surface does have it.
const MOST_MAGNIFICATION: f64 = 1e5;
/// A height near its own data is out by 4 units in the last place, where a second difference is allowed 256.
const HEIGHT_SHARE: f64 = 1.0 / 64.0;
/// With no allowance for the data, a witness must still clear the rounding of the test itself.
const TEST_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The defect that is excused in one triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// Within the triangle.
    pub height: f64,
    /// At a join, this share of the neighbour's ordinates is excused too.
    pub share: f64,
}

impl Allowance {
    pub const NONE: Self = Self { height: 0.0, share: 0.0 };

    /// The rounding of the ordinates alone, which is quick to find.
    pub fn of_ordinates(subject: &Subject<'_>) -> Self {
        let Subject { surface, triangle, .. } = subject;
        let mut magnitude = subject.magnitude().max(surface.inherited_magnitude(*triangle));
        if matches!(surface.patches.provenance(*triangle), Provenance::Unknown) {
            magnitude = magnitude.max((UNKNOWN_GROWTH * magnitude).min(surface.scale));
        }
        Self { height: ROUNDING * magnitude, share: ROUNDING }
    }

    /// The rounding of the ordinates and of the corners in plan.
    pub fn full(subject: &Subject<'_>) -> Self {
        let Subject { surface, patch, .. } = subject;
        let of_ordinates = Self::of_ordinates(subject);
        Self { height: of_ordinates.height + coordinate_rounding(surface.mesh(), patch), ..of_ordinates }
    }

    /// The most that rounding might explain, which is no proof that it does.
    pub fn doubt(subject: &Subject<'_>) -> Self {
        let Subject { surface, triangle, .. } = subject;
        let full = Self::full(subject);
        let gain = (ESTIMATOR_GAIN * unevenness(surface.mesh(), *triangle)).min(MOST_MAGNIFICATION);
        let mut height = gain * full.height;
        if matches!(surface.patches.provenance(*triangle), Provenance::Unknown) {
            height = height.max(ROUNDING * surface.scale);
        }
        Self { height, ..full }
    }

    /// How far rounding may have moved a height. Unlike a difference of ordinates, it carries it only once.
    pub fn of_height(subject: &Subject<'_>) -> f64 {
        let of_own_data = Self::doubt(subject).height * HEIGHT_SHARE;
        match subject.surface.patches.provenance(subject.triangle) {
            Provenance::Own | Provenance::Coarser(_) => of_own_data,
            Provenance::Whole | Provenance::Unknown => of_own_data.max(Self::full(subject).height),
        }
    }

    /// More than any doubt can be, found without looking around the triangle.
    pub fn beyond_doubt(self, subject: &Subject<'_>) -> f64 {
        let Subject { surface, patch, .. } = subject;
        let Triangle(corners) = patch.triangle();
        let distance = surface.mesh().frame.to_user(corners[0]).abs().max_element();
        let coordinates = COORDINATE_ROUNDING * distance * subject.magnitude() / patch.triangle().thickness();
        (MOST_MAGNIFICATION * (self.height + coordinates)).max(ROUNDING * surface.scale)
    }

    pub fn of_test(patch: &Patch) -> Self {
        Self { height: TEST_ROUNDING * patch.magnitude(), share: TEST_ROUNDING }
    }
}

fn coordinate_rounding(mesh: &Mesh, patch: &Patch) -> f64 {
    let triangle = patch.triangle();
    let mut distance: f64 = 0.0;
    let mut rise: f64 = 0.0;
    for corner in 0..3 {
        distance = distance.max(mesh.frame.to_user(triangle.0[corner]).abs().max_element());
        rise = rise.max((patch.corner(corner) - patch.corner(0)).abs());
    }
    // `max` passes over the NaN of a needle with no slope to speak of.
    let slope = patch.sample(CENTROID).gradient.length().max(rise / triangle.longest_edge());
    COORDINATE_ROUNDING * distance * slope
}

/// The triangle's length over the least thickness of those at its corners. A slope that is estimated across that
/// thickness is carried over that length.
fn unevenness(mesh: &Mesh, triangle: TriangleId) -> f64 {
    /// A hub has too many triangles to visit for each of them.
    const MOST_VISITED: usize = 32;
    let mut thinnest = f64::INFINITY;
    for vertex in mesh.corners(triangle) {
        for (other, _) in mesh.star(vertex).take(MOST_VISITED) {
            thinnest = thinnest.min(mesh.triangle(other).thickness());
        }
    }
    (mesh.triangle(triangle).longest_edge() / thinnest).max(1.0)
}

/// A Hessian's coefficients are second differences of the ordinates times about this.
pub(super) fn hessian_gain(degree: usize) -> f64 {
    (degree * degree.saturating_sub(1) / 2).max(1) as f64
}
