//! Heights that rounding alone has carried across zero or a bound.
//!
//! Evaluation and the verdict on positivity both ask here, so a surface that is proven positive never gives a negative
//! number, and a dip that evaluation shows is never excused.

use super::height_field::{Provenance, Surface};
use crate::core::base::geometry::{greater, lesser};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::Patch;
use crate::core::mesh::TriangleId;

/// A height that was found the quick way is off by fewer than this many times the rounding that verdicts excuse.
const ROUNDINGS_IN_QUICK_HEIGHT: f64 = 4096.0;

/// What counts as rounding in the heights of one patch.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Snap {
    /// Heights down to minus this count as zero.
    pub excused_dip: f64,
    rounding: f64,
    range: [f64; 2],
}

impl Snap {
    #[inline]
    pub fn apply(&self, z: f64) -> f64 {
        let signed = if z >= -self.excused_dip { greater(z, 0.0) } else { z };
        let bounded = lesser(greater(signed, self.range[0]), self.range[1]);
        if (bounded - z).abs() <= self.rounding { bounded } else { z }
    }

    /// Tells whether a height that was found the quick way is surely on the right side of zero and of the bounds.
    #[inline]
    pub(super) fn safe_heights(&self) -> impl Fn(f64) -> bool + use<> {
        let error = ROUNDINGS_IN_QUICK_HEIGHT * self.rounding;
        let (least, greatest) = (self.range[0] + error, self.range[1] - error);
        move |z| lesser(z.abs() - error, lesser(z - least, greatest - z)) >= 0.0
    }
}

impl Surface {
    /// `patch` is the triangle's.
    pub(crate) fn snap(&self, triangle: TriangleId, patch: &Patch) -> Snap {
        let rounding = ROUNDING * self.magnitude(triangle, patch);
        // A corner is a datum and no result of rounding, however little it lies under zero.
        let has_negative_corner = (0..3).any(|corner| patch.corner(corner) < 0.0);
        Snap { excused_dip: if has_negative_corner { 0.0 } else { rounding }, rounding, range: self.range }
    }

    /// The size of the numbers that the triangle's ordinates are known to have come from.
    pub(crate) fn magnitude(&self, triangle: TriangleId, patch: &Patch) -> f64 {
        patch.magnitude().max(self.inherited_magnitude(triangle))
    }

    /// The same, leaving out the ordinates themselves.
    pub(crate) fn inherited_magnitude(&self, triangle: TriangleId) -> f64 {
        match self.patches.provenance(triangle) {
            Provenance::Own | Provenance::Unknown => 0.0,
            Provenance::Coarser(magnitude) => magnitude,
            Provenance::Whole => self.scale,
        }
    }

    /// The lowest height on a triangle, as [`Patch::lowest`] finds it.
    #[cfg(test)]
    pub(crate) fn lowest_on(&self, triangle: TriangleId) -> f64 {
        let patch = self.patch(triangle);
        self.snap(triangle, &patch).apply(patch.lowest().1)
    }
}
