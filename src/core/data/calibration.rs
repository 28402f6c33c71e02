//! What is measured at the first fit and then kept, so that editing one site cannot change the whole surface.

use serde::{Deserialize, Serialize};

use super::gradient::{self, Estimator};
use super::sites::Site;
use crate::core::base::error::{Result, ensure};
use crate::core::mesh::{Mesh, PerVertex, SiteId};

/// The scale moves by this factor. It is a power of two, which rounds nothing, and large, so that it seldom moves.
const SCALE_STEP: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Calibration {
    pub estimator: Estimator,
    /// The size of the heights, to which tolerances are relative.
    pub scale: f64,
    /// Whether the vertices are ordered within the domain's box, and not that of all the sites. The order decides which
    /// neighbours a kernel takes, so a document that was saved without this keeps its surface only without it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub orders_by_domain: bool,
}

impl Calibration {
    /// `heights` are those from which slopes are estimated.
    pub(super) fn measure(
        sites: &[Site],
        mesh: &Mesh,
        heights: &PerVertex<f64>,
        site_of_vertex: &PerVertex<SiteId>,
        orders_by_domain: bool,
    ) -> Self {
        let largest = mesh.used_vertices().map(|vertex| sites[site_of_vertex[vertex]].z.abs()).fold(0.0, f64::max);
        let scale = if largest > 0.0 { largest } else { 1.0 };
        Self { estimator: gradient::choose(mesh, heights), scale, orders_by_domain }
    }

    /// A calibration from a document can hold anything.
    pub(super) fn validate(&self) -> Result<()> {
        let is_in_range = (0.0..=1.0).contains(&self.estimator.damping) && self.scale > 0.0;
        ensure!(is_in_range, BadOption, "the damping must be from 0 to 1, and the scale positive");
        Ok(())
    }

    /// The kept scale, moved by factors of four to within a factor of two of the `largest` height.
    pub fn scale_for(&self, largest: f64) -> f64 {
        let steps = (largest / self.scale).log(SCALE_STEP).round();
        let stepped = self.scale * SCALE_STEP.powf(steps);
        if stepped.is_finite() { stepped } else { largest }
    }
}
