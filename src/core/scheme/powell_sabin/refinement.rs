//! A subdivision step: its kind, its ω, and the record of it that the `subdivide` module makes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Triangle;
use crate::core::base::limits;
use crate::core::bezier::Split;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId};

/// What a step does to the mesh. It does not depend on the heights, so edits reuse it.
pub(crate) struct Refinement {
    pub step: Step,
    /// As it was asked for. A dyadic step ignores it.
    pub omega: Omega,
    pub coarse: Arc<Mesh>,
    /// The finer mesh. The coarse vertices come first in it, with the same indices.
    pub mesh: Arc<Mesh>,
    pub(super) splits: PerTriangle<Split>,
    /// Each is relative to its vertex.
    pub(super) ps_triangles: PerVertex<Triangle>,
    /// For each new vertex, a coarse triangle that holds it and its barycentric coordinates there.
    pub(super) parents: Vec<(TriangleId, DVec3)>,
}

/// Larger counts are written as a power of ten, since an `f64` does not hold all their digits.
const MOST_WRITTEN_IN_FULL: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Step {
    /// Cuts a triangle into nine. It works on any mesh.
    Triadic,
    /// Cuts a triangle into four. It needs each Z inside the triangle of its three R.
    Dyadic,
}

impl Step {
    /// Into how many parts it cuts an edge.
    pub fn arity(self) -> usize {
        match self {
            Self::Triadic => 3,
            Self::Dyadic => 2,
        }
    }

    /// The number of triangles after `count` of these steps, or a refusal that gives it.
    pub fn size_after(self, triangles: usize, count: usize) -> Result<usize> {
        // In floating point, where an absurd count cannot wrap around.
        let arity = self.arity() as f64;
        let exponent = 2.0 * count as f64;
        let size = triangles as f64 * arity.powf(exponent);
        let written = if size < MOST_WRITTEN_IN_FULL {
            format!("{size:.0}")
        } else {
            let decades = (triangles as f64).log10() + exponent * arity.log10();
            format!("about 10^{decades:.0}")
        };
        let limit = limits::REFINED_TRIANGLES;
        ensure!(
            size <= limit as f64,
            TooLarge,
            "subdividing would make {written} triangles, over the limit of {limit}; take fewer steps"
        );
        Ok(size as usize)
    }
}

/// The paper's ω, which places the vertices that a triadic step puts on the edges: A = ω·V + (1 − ω)·R.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Omega(pub f64);

impl Default for Omega {
    /// It keeps equilateral triangles equilateral.
    fn default() -> Self {
        Self(1.0 / 3.0)
    }
}

impl Omega {
    /// Nearer 0 or 1, a step makes little but slivers.
    pub const RANGE: RangeInclusive<f64> = 0.01..=0.9;

    pub fn validate(self) -> Result<()> {
        let range = Self::RANGE;
        ensure!(range.contains(&self.0), BadOption, "ω must be from {} to {}", range.start(), range.end());
        Ok(())
    }

    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// 1 − ω: the share of the way from a vertex to each R at which the new vertices stand.
    pub(super) fn reach(self) -> f64 {
        // Subtracting a rounded third would miss two thirds in the last digit.
        if self.is_default() { 2.0 / 3.0 } else { 1.0 - self.0 }
    }
}
