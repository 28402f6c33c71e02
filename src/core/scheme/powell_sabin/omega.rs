//! The paper's ω, which places the vertices that a triadic step puts on the edges: A = ω·V + (1 − ω)·R.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};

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
