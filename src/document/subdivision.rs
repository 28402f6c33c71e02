//! The steps of subdivision that a document takes, and the edits made at finer levels.

use std::sync::Arc;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Tangent;
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::mesh::{Mesh, VertexId};
use crate::core::scheme::powell_sabin::{Refinement, Spline, Step};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Subdivision {
    pub steps: Vec<Step>,
    pub edits: Vec<FineEdit>,
}

/// A change of one tangent plane at a finer level. It names its vertex by position and goes to the nearest one, so
/// that it survives any edit of the coarser levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FineEdit {
    /// From 1.
    pub level: usize,
    pub at: DVec2,
    pub lift: f64,
    pub tilt: DVec2,
}

impl Subdivision {
    /// The spline at every level, from `base`. Meshes are taken from `earlier` levels where they still fit.
    pub fn levels(&self, base: Arc<Spline>, earlier: &[Arc<Spline>], progress: &Progress) -> Result<Vec<Arc<Spline>>> {
        self.steps.iter().try_fold(base.mesh.triangles.len(), |triangles, step| step.size_after(triangles, 1))?;
        let is_sound = |edit: &FineEdit| {
            (1..=self.steps.len()).contains(&edit.level)
                && edit.tilt.extend(edit.lift).abs().max_element() <= limits::MAGNITUDE
        };
        ensure!(
            self.edits.iter().all(is_sound),
            BadOption,
            "an edit is out of range, or belongs to a level of subdivision that does not exist"
        );
        let mut levels = vec![base];
        for (level, &step) in (1..).zip(&self.steps) {
            progress.stage("Subdividing", 0.75)?;
            let coarse = &levels[level - 1];
            let known = earlier
                .get(level)
                .and_then(|spline| spline.refinement.clone())
                .filter(|known| known.step == step && Arc::ptr_eq(&known.coarse, &coarse.mesh));
            let mut spline = coarse.refined(known.map_or_else(|| Refinement::new(coarse, step).map(Arc::new), Ok)?);
            for edit in self.edits.iter().filter(|edit| edit.level == level) {
                let tangent = &mut spline.tangents[nearest_vertex(&spline.mesh, edit.at)];
                *tangent = Tangent { z: tangent.z + edit.lift, gradient: tangent.gradient + edit.tilt };
            }
            levels.push(Arc::new(spline));
        }
        Ok(levels)
    }

    pub fn edit(&mut self, level: usize, at: DVec2, change: Tangent) {
        match self.edits.iter_mut().find(|edit| edit.level == level && edit.at == at) {
            Some(edit) => (edit.lift, edit.tilt) = (edit.lift + change.z, edit.tilt + change.gradient),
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

fn nearest_vertex(mesh: &Mesh, at: DVec2) -> VertexId {
    let point = mesh.frame.to_mesh(at);
    let nearer = |a: &VertexId, b: &VertexId| {
        mesh.points[*a].distance_squared(point).total_cmp(&mesh.points[*b].distance_squared(point))
    };
    let inside = mesh.locate(point).and_then(|(triangle, _)| {
        mesh.corners(triangle).into_iter().flat_map(|corner| mesh.neighbours(corner)).min_by(nearer)
    });
    inside.or_else(|| mesh.vertex_ids().min_by(nearer)).unwrap_or_default()
}
