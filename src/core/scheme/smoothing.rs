//! How closely a fair spline follows its data.

use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits::MAGNITUDE;

/// How much a surface smooths its data, in place of passing through them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Smoothing {
    /// As much as cross-validation finds best.
    Auto,
    /// So much that the root mean square of the residuals is this, in the units of z.
    Noise(f64),
    /// The weight λ of bending against the mean squared residual, on a domain that is scaled to unit area.
    /// It lies from 10⁻¹⁴, which follows every site that the mesh can, to 10, which leaves a plane.
    Stiffness(f64),
}

impl Smoothing {
    pub(crate) const STIFFNESSES: RangeInclusive<f64> = 1e-14..=10.0;

    pub(super) fn validate(self) -> Result<()> {
        match self {
            Self::Auto => {}
            Self::Noise(noise) => {
                ensure!(
                    noise > 0.0 && noise <= MAGNITUDE,
                    BadOption,
                    "the noise must be a positive height, not {noise}"
                );
            }
            Self::Stiffness(stiffness) => {
                let (least, most) = Self::STIFFNESSES.into_inner();
                let is_in_range = Self::STIFFNESSES.contains(&stiffness);
                ensure!(is_in_range, BadOption, "the stiffness must be from {least:e} to {most}, not {stiffness}");
            }
        }
        Ok(())
    }
}

/// Reads `auto`, or a noise.
impl FromStr for Smoothing {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        text.parse().map(Self::Noise).map_err(|_| "expected auto, or the noise in the units of z".to_owned())
    }
}
