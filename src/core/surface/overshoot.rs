//! Finds where a surface strays furthest beyond a range of heights.
//!
//! A patch lies within its ordinates, and those of a Powell-Sabin spline lie within its corners' tangent planes at half
//! of each edge. Only patches that these bounds do not clear are searched. The search is exact on quadratics; on other
//! pieces it finds a point of the surface, which need not be the very worst. A range of no width is left by any
//! departure that is more than rounding.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::height_field::Surface;
use crate::core::base::geometry::Tangent;
use crate::core::bezier::{Form, Patch};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

/// Smooth peaks between sites rise a little over the data. More than this share of their range is a wild swing.
const CALM_SHARE: f64 = 0.3;
/// A departure under this share of the heights' size may be rounding, which slivers magnify.
const ROUNDING_SHARE: f64 = 1e-9;
/// The triangles of one task: enough that sharing out the tasks costs nothing.
const RUN: usize = 1 << 14;

/// A point of a surface outside a range of heights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Overshoot {
    /// In the user's coordinates.
    pub point: DVec3,
    /// How far it lies from the nearer end of the range.
    pub excess: f64,
}

impl Surface {
    /// The point furthest outside the `range`, if it is further than a calm surface goes.
    pub(crate) fn overshoot(&self, range: [f64; 2]) -> Option<Overshoot> {
        self.furthest_beyond(range, self.calm_excess(range))
    }

    /// Whether it overshoots both under the range and over it.
    pub(crate) fn overshoots_both_ways(&self, [low, high]: [f64; 2]) -> bool {
        let calm = self.calm_excess([low, high]);
        let sides = [[low, f64::INFINITY], [f64::NEG_INFINITY, high]];
        sides.into_iter().all(|side| self.furthest_beyond(side, calm).is_some())
    }

    fn calm_excess(&self, [low, high]: [f64; 2]) -> f64 {
        CALM_SHARE * (high - low) + ROUNDING_SHARE * self.scale
    }

    /// The point furthest outside the `range`, if it is more than `calm` outside.
    fn furthest_beyond(&self, range: [f64; 2], calm: f64) -> Option<Overshoot> {
        let count = self.triangle_count();
        let extremes: Option<Extremes> = self.patches.tangents().map(Extremes::of);
        let search_run = |run: usize| self.worst_among(run * RUN..count.min((run + 1) * RUN), range, calm, extremes);
        let found = (0..count.div_ceil(RUN)).into_par_iter().filter_map(search_run);
        found.reduce_with(|first, second| if second.excess > first.excess { second } else { first })
    }

    fn worst_among(
        &self,
        triangles: std::ops::Range<usize>,
        [low, high]: [f64; 2],
        calm: f64,
        extremes: Option<Extremes>,
    ) -> Option<Overshoot> {
        let mesh = self.mesh();
        let tangents = self.patches.tangents();
        let mirrored = self.mirrored();
        // It grows with each find, so that few patches are searched even where all are wild.
        let mut allowed = calm;
        let mut worst = None;
        for triangle in triangles.map(TriangleId::new) {
            if let Some(extremes) = extremes
                && extremes.keep_within(mesh, triangle, [low - allowed, high + allowed])
            {
                continue;
            }
            let [floor, ceiling] = match tangents {
                Some(tangents) => tangent_bounds(mesh, tangents, triangle),
                None => ordinate_bounds(&self.patch(triangle)),
            };
            if floor < low - allowed {
                let (at, z) = self.patch(triangle).lowest();
                if low - z > allowed {
                    allowed = low - z;
                    worst = Some(Overshoot { point: mesh.frame.to_user(at).extend(z), excess: allowed });
                }
            }
            if ceiling > high + allowed {
                let (at, depth) = mirrored.patch(triangle).lowest();
                if -depth - high > allowed {
                    allowed = -depth - high;
                    worst = Some(Overshoot { point: mesh.frame.to_user(at).extend(-depth), excess: allowed });
                }
            }
        }
        worst
    }
}

/// Over all the tangent planes of a spline. They clear most small triangles with no look at their own planes.
#[derive(Clone, Copy)]
struct Extremes {
    lowest: f64,
    highest: f64,
    /// The largest size of each component of a gradient.
    steepest: DVec2,
}

impl Extremes {
    const NONE: Self = Self { lowest: f64::INFINITY, highest: f64::NEG_INFINITY, steepest: DVec2::ZERO };

    fn of(tangents: &PerVertex<Tangent>) -> Self {
        let of_one =
            |tangent: &Tangent| Self { lowest: tangent.z, highest: tangent.z, steepest: tangent.gradient.abs() };
        tangents.as_slice().par_iter().map(of_one).reduce(|| Self::NONE, Self::joined)
    }

    #[inline]
    fn joined(self, other: Self) -> Self {
        Self {
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
            steepest: self.steepest.max(other.steepest),
        }
    }

    #[inline]
    fn keep_within(self, mesh: &Mesh, triangle: TriangleId, [floor, ceiling]: [f64; 2]) -> bool {
        let [a, b, c] = mesh.corners(triangle);
        // No edge is longer, along either axis, than two edges together.
        let size = (mesh.points[b] - mesh.points[a]).abs() + (mesh.points[c] - mesh.points[a]).abs();
        let rise = self.steepest.dot(size) / 2.0;
        self.lowest - rise >= floor && self.highest + rise <= ceiling
    }
}

/// The least and greatest heights of the corners' tangent planes, up to the middle of each edge.
#[inline]
fn tangent_bounds(mesh: &Mesh, tangents: &PerVertex<Tangent>, triangle: TriangleId) -> [f64; 2] {
    let [a, b, c] = mesh.corners(triangle);
    let half_ab = (mesh.points[b] - mesh.points[a]) / 2.0;
    let half_bc = (mesh.points[c] - mesh.points[b]) / 2.0;
    let half_ca = -half_ab - half_bc;
    let [a, b, c] = [tangents[a], tangents[b], tangents[c]];
    span(&[a.z, a.at(half_ab), a.at(-half_ca), b.z, b.at(half_bc), b.at(-half_ab), c.z, c.at(half_ca), c.at(-half_bc)])
}

fn ordinate_bounds(patch: &Patch) -> [f64; 2] {
    let form = match patch {
        Patch::Split(six) => return span(six.ordinates.as_flattened()),
        Patch::Whole(piece) => &piece.form,
    };
    match form {
        Form::Polynomial(net) => span(&net.ordinates),
        Form::Rational(rational) => span(&rational.control_net().ordinates),
        // A lift can raise a blend over its ordinates.
        Form::Blend(blend) if blend.pull.lifts != [0.0; 3] => [f64::NEG_INFINITY, f64::INFINITY],
        Form::Blend(blend) => {
            let [least, greatest] = span(&blend.inner);
            let [floor, ceiling] = span(&blend.cubic(least).ordinates);
            [floor, ceiling.max(greatest)]
        }
    }
}

/// The least and the greatest. Plain comparisons are quicker than `min` and `max`, which look out for NaN.
#[inline]
fn span(heights: &[f64]) -> [f64; 2] {
    let mut least = f64::INFINITY;
    let mut greatest = f64::NEG_INFINITY;
    for &z in heights {
        least = if z < least { z } else { least };
        greatest = if z > greatest { z } else { greatest };
    }
    [least, greatest]
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::core::data::sites::Site;
    use crate::core::scheme::{FitOptions, Scheme};
    use crate::core::testing::scattered;

    #[test]
    fn no_sample_strays_further_than_the_point_found() {
        for scheme in [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic] {
            for seed in 0..4 {
                let steep = |at: DVec2| Site { gradient: Some(40.0 * at.perp()), ..Site::new(at.x, at.y, at.x) };
                let sites: Vec<Site> = scattered(20, seed).into_iter().map(steep).collect();
                let surface = Surface::fit(&sites, &FitOptions { scheme: Some(scheme), ..Default::default() }).unwrap();
                let Overshoot { point, excess } = surface.overshoot([0.0, 1.0]).unwrap();
                assert!((surface.value(point.x, point.y).unwrap() - point.z).abs() < 1e-6 * excess);
                for at in scattered(2000, 9) {
                    let z = surface.value(at.x, at.y).unwrap_or(0.0);
                    assert!((z - 1.0).max(-z) <= excess, "{scheme}: {z} at {at}");
                }
                assert_eq!(surface.overshoot([-excess, 1.0 + excess]), None);
            }
        }
    }
}
