//! A Powell-Sabin spline at each level of a document's subdivision, with the edits made there.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec2;

use super::Model;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::mesh::domain::Mirror;
use crate::core::mesh::{Mesh, VertexId};
use crate::core::scheme::Scheme;
use crate::core::scheme::is_open_to;
use crate::core::scheme::powell_sabin::{Omega, Refinement, Spline, Step};
use crate::document::Content;
use crate::document::subdivision::Subdivision;

/// Where the progress bar stands while subdividing: after the fit and before the proof.
const SUBDIVIDING_PROGRESS: f32 = 0.75;

/// The spline at every level, from `base`. Meshes are taken from `earlier` levels where they still fit.
pub(super) fn subdivide(
    base: Arc<Spline>,
    subdivision: &Subdivision,
    mirror: Mirror,
    earlier: &[Arc<Spline>],
    progress: &Progress,
) -> Result<Vec<Arc<Spline>>> {
    subdivision.validate(base.mesh.triangles.len())?;
    let mut levels = vec![base];
    for (level, &step) in (1..).zip(&subdivision.steps) {
        progress.stage("Subdividing", SUBDIVIDING_PROGRESS)?;
        let coarse = &levels[level - 1];
        let mut spline = coarse.refined(refinement_of(coarse, step, subdivision.omega, earlier.get(level))?);
        apply_edits(&mut spline, subdivision, mirror, level);
        levels.push(Arc::new(spline));
    }
    Ok(levels)
}

/// A fair spline with the edits at level 0. Its vertices are no sites, so those edits cannot be made to the data.
pub(super) fn with_own_edits(fair: &Arc<Spline>, subdivision: &Subdivision, mirror: Mirror) -> Arc<Spline> {
    if subdivision.edits.iter().all(|edit| edit.level > 0) {
        return fair.clone();
    }
    let mut spline = fair.copied();
    apply_edits(&mut spline, subdivision, mirror, 0);
    Arc::new(spline)
}

fn apply_edits(spline: &mut Spline, subdivision: &Subdivision, mirror: Mirror, level: usize) {
    for edit in subdivision.edits.iter().filter(|edit| edit.level == level) {
        // A vertex on a mirror is its own image, and takes the mean of the changes that it is given.
        let mut changes: BTreeMap<VertexId, Vec<DVec2>> = BTreeMap::new();
        for flip in mirror.flips() {
            changes
                .entry(nearest_vertex(&spline.mesh, mirror.image(edit.at, flip)))
                .or_default()
                .push(edit.tilt * flip);
        }
        for (vertex, tilts) in changes {
            spline.edit(vertex, Tangent { z: edit.lift, gradient: tilts.iter().sum::<DVec2>() / tilts.len() as f64 });
        }
    }
}

/// The largest size of the height at any vertex.
pub(super) fn largest_height(spline: &Spline) -> f64 {
    spline.tangents.iter().map(|tangent| tangent.z.abs()).fold(0.0, f64::max)
}

/// The refinement of an `earlier` fine spline, if it took the same step from the same mesh; otherwise a new one.
fn refinement_of(coarse: &Spline, step: Step, omega: Omega, earlier: Option<&Arc<Spline>>) -> Result<Arc<Refinement>> {
    if let Some(known) = earlier.and_then(|fine| fine.refinement.as_ref())
        && known.step == step
        && known.omega == omega
        && Arc::ptr_eq(&known.coarse, &coarse.mesh)
    {
        return Ok(known.clone());
    }
    Ok(Arc::new(Refinement::new(coarse, step, omega)?))
}

/// The vertex nearest to a point in the user's coordinates.
/// Inside the mesh, only the vertices around the point's triangle are tried.
pub(super) fn nearest_vertex(mesh: &Mesh, at: DVec2) -> VertexId {
    let point = mesh.frame.to_mesh(at);
    let distance = |vertex: VertexId| mesh.points[vertex].distance_squared(point);
    let by_distance = |a: &VertexId, b: &VertexId| distance(*a).total_cmp(&distance(*b));
    let nearest: Option<VertexId> = match mesh.locate(point) {
        Some((triangle, _)) => {
            let nearby = mesh.corners(triangle).into_iter().flat_map(|corner| mesh.neighbours(corner));
            nearby.min_by(by_distance)
        }
        None => mesh.vertex_ids().min_by(by_distance),
    };
    nearest.unwrap_or_default()
}

/// Further steps of subdivision, as the commands and the library ask for them.
impl Model {
    pub fn require_spline(&self) -> Result<&Arc<Spline>> {
        self.spline().ok_or_else(|| {
            let message = "only a Powell-Sabin spline through data has control triangles and is subdivided this way";
            let mut error = Error::new(ErrorKind::Unsupported, message);
            // A net has no scheme to change.
            let (Some(fit), Some(scattered)) = (self.fit(), self.content().scattered()) else { return error };
            for scheme in Scheme::ALL {
                let remedy = Remedy::UseScheme(scheme.name());
                if scheme.abilities().subdivides && is_open_to(remedy, &fit.dataset, &scattered.options) {
                    error = error.with_remedy(remedy);
                }
            }
            error
        })
    }

    /// The content with another ω for all its triadic steps.
    pub fn with_omega(&self, omega: Omega) -> Result<Content> {
        self.require_spline()?;
        let mut content = self.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            scattered.subdivision.set_omega(omega)?;
        }
        Ok(content)
    }

    /// The content after `count` more steps.
    pub fn subdivided(&self, step: Step, count: usize) -> Result<Content> {
        self.require_spline()?;
        step.size_after(self.surface().triangle_count(), count)?;
        let mut content = self.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            scattered.subdivision.steps.extend(std::iter::repeat_n(step, count));
        }
        Ok(content)
    }
}
