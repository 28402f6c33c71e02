//! Moves the heights of a rounded table a little, so that they are strictly convex with a margin.
//!
//! Each height is lowered to the lower hull, by at most the largest gap G. A paraboloid that rises by R is added, which
//! leaves no flat stretch and so no forced crease. A constant then centres the moves, so that none is over (G + R)/2.
//! No convex surface comes nearer to all the data than G/2.

use glam::DVec2;

use super::data::{ConvexData, heights_of, upright_tangents};
use super::lower_hull::LowerHull;
use super::sides::lower_along_sides;
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::number::round_step;
use crate::core::base::rounding::ROUNDING;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{Mesh, PerVertex};

/// A paraboloid that rises by this share of the relief cannot be seen, and is ample beside rounding.
const MODEST_RISE: f64 = 1e-4;
/// The last rise tried takes this share of all that the limit allows.
const WIDEST_RISE: f64 = 0.95;
/// A limit of this share of the largest gap leaves a fair rise. It is under 1, so that a table's last digit qualifies.
const LEAST_SHARE_OF_GAP: f64 = 0.75;
/// The least limit suggested, as a share of the relief. Less seldom rounds a crease provably.
const LEAST_SHARE_OF_RELIEF: f64 = 1e-6;
/// The least limit suggested, in roundings of the largest height.
const LEAST_ROUNDINGS: f64 = 10.0;

pub(super) struct Easing<'a> {
    dataset: &'a Dataset,
    concave: bool,
    /// The size of the heights as they were given.
    scale: f64,
    /// The lowest upright height.
    base: f64,
    /// The highest less the lowest.
    relief: f64,
    /// Upright, and measured from the base.
    tangents: PerVertex<Tangent>,
    /// How far each site lies above the lower hull.
    gaps: PerVertex<f64>,
    largest_gap: f64,
}

/// Convex data near those that were given.
pub(super) struct Eased<'a> {
    pub data: ConvexData<'a>,
    pub largest_move: f64,
}

impl<'a> Easing<'a> {
    pub fn new(dataset: &'a Dataset, concave: bool, scale: f64) -> Self {
        let mut tangents = upright_tangents(dataset, concave);
        let base = tangents.iter().map(|tangent| tangent.z).fold(f64::INFINITY, f64::min);
        for tangent in tangents.iter_mut() {
            tangent.z -= base;
        }
        let heights = heights_of(&tangents);
        let relief = heights.iter().copied().fold(0.0, f64::max);
        let gaps = gaps_to_hull(&dataset.mesh, &heights);
        let largest_gap = gaps.iter().copied().fold(0.0, f64::max);
        Self { dataset, concave, scale, base, relief, tangents, gaps, largest_gap }
    }

    /// The rises to try, the least first, at which no height moves by more than `limit`. Empty if it is too small.
    pub fn rises(&self, limit: f64) -> Vec<f64> {
        let room = 2.0 * (limit - ROUNDING * self.scale) - self.largest_gap;
        if room <= 0.0 {
            return Vec::new();
        }
        let usual = limit.min(room) / 2.0;
        let mut rises = vec![usual, WIDEST_RISE * room];
        // A generous limit is no reason to move far.
        let modest = self.largest_gap.max(MODEST_RISE * self.relief);
        if modest < usual {
            rises.insert(0, modest);
        }
        rises
    }

    /// The least round limit over `too_small` that is worth trying.
    pub fn round_limit_over(&self, too_small: f64) -> f64 {
        let least = (LEAST_SHARE_OF_GAP * self.largest_gap)
            .max(LEAST_SHARE_OF_RELIEF * self.relief)
            .max(LEAST_ROUNDINGS * ROUNDING * self.scale)
            .max(2.0 * too_small);
        let round = round_step(least);
        // The product 5 × 1e-6 is not the number that a user types as 5e-6.
        format!("{round:.0e}").parse().unwrap_or(round)
    }

    /// The lower hull plus a paraboloid that rises by `rise` from the middle of the bounding box to its corners.
    pub fn eased(&self, rise: f64) -> Result<Eased<'a>> {
        let mesh = &self.dataset.mesh;
        let bounds = mesh.bounds();
        let middle = bounds.min.midpoint(bounds.max);
        let half_size = bounds.size() / 2.0;
        let centring = (self.largest_gap - rise) / 2.0;

        let mut tangents = self.tangents.clone();
        let mut largest_move: f64 = 0.0;
        for vertex in mesh.vertex_ids() {
            let in_box: DVec2 = (mesh.points[vertex] - middle) / half_size;
            let change = centring - self.gaps[vertex] + rise * in_box.length_squared() / 2.0;
            tangents[vertex].z += change;
            tangents[vertex].gradient += rise * in_box / half_size;
            largest_move = largest_move.max(change.abs());
        }
        let data = ConvexData::moved(self.dataset, tangents, self.base, self.concave, self.relief + rise)?;
        Ok(Eased { data, largest_move })
    }
}

/// How far each site lies above the lower hull.
fn gaps_to_hull(mesh: &Mesh, heights: &PerVertex<f64>) -> PerVertex<f64> {
    let mut lowered = heights.clone();
    lower_along_sides(mesh, &mut lowered);
    let mut hull = LowerHull::new(&mesh.points, &lowered);
    mesh.vertex_ids().map(|vertex| heights[vertex] - lowered[vertex] + hull.height_above(vertex)).collect()
}
