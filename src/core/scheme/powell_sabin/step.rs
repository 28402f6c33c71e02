//! The two kinds of subdivision step, and how many triangles they make.

use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;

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
