//! The steps of subdivision that a document takes, and the edits made at finer levels.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Tangent;
use crate::core::base::limits;
use crate::core::scheme::powell_sabin::{Omega, Step};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Subdivision {
    pub steps: Vec<Step>,
    /// For every triadic step.
    #[serde(skip_serializing_if = "Omega::is_default")]
    pub omega: Omega,
    pub edits: Vec<FineEdit>,
}

/// A change of one tangent plane at a finer level. It names its vertex by position and goes to the nearest one, so
/// that it survives any edit of the coarser levels. Whoever slides sites must move that position with them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FineEdit {
    /// Level 0 is for the fair spline. Under other schemes, edits there are made to the sites themselves.
    pub level: usize,
    /// In the user's coordinates.
    pub at: DVec2,
    /// Added to the height.
    pub lift: f64,
    /// Added to the gradient.
    pub tilt: DVec2,
}

impl Subdivision {
    /// Refuses steps that would make too many triangles of `base_triangles`, and edits that are out of range.
    pub fn validate(&self, base_triangles: usize) -> Result<()> {
        self.omega.validate()?;
        let mut triangles = base_triangles;
        for step in &self.steps {
            triangles = step.size_after(triangles, 1)?;
        }
        for edit in &self.edits {
            let level_exists = edit.level <= self.steps.len();
            let size = edit.tilt.extend(edit.lift).abs().max_element();
            ensure!(
                level_exists && size <= limits::MAGNITUDE,
                BadOption,
                "an edit is out of range, or belongs to a level of subdivision that does not exist"
            );
        }
        Ok(())
    }

    /// Whether ω can change and leave the surface as it is. It moves the vertices that carry fine edits.
    pub fn omega_is_free(&self) -> bool {
        let first_triadic = self.steps.iter().position(|&step| step == Step::Triadic);
        first_triadic.is_none_or(|level| self.edits_finer_than(level) == 0)
    }

    pub fn set_omega(&mut self, omega: Omega) -> Result<()> {
        omega.validate()?;
        ensure!(
            omega == self.omega || self.omega_is_free(),
            Unsupported,
            "another ω would move the vertices that carry edits at finer levels, and so change the surface"
        );
        self.omega = omega;
        Ok(())
    }

    /// Adds a change to the tangent plane of the vertex at a point.
    pub fn edit(&mut self, level: usize, at: DVec2, change: Tangent) {
        match self.edits.iter_mut().find(|edit| edit.level == level && edit.at == at) {
            Some(edit) => {
                edit.lift += change.z;
                edit.tilt += change.gradient;
            }
            None => self.edits.push(FineEdit { level, at, lift: change.z, tilt: change.gradient }),
        }
    }

    pub fn edits_finer_than(&self, level: usize) -> usize {
        self.edits.iter().filter(|edit| edit.level > level).count()
    }

    /// Drops the finest level with its edits.
    pub fn remove_finest(&mut self) {
        self.steps.pop();
        self.edits.retain(|edit| edit.level <= self.steps.len());
    }
}
