//! The verdicts on a model. After a small edit, only the triangles that it touched are judged again.

use std::sync::Arc;

use super::Model;
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::mesh::{Mesh, TriangleId, VertexId};
use crate::core::verdict::{Effort, Question, Report};

/// A report, and how much of an earlier one it keeps.
pub(crate) struct Judged {
    /// `None` if nothing was asked.
    pub report: Option<Arc<Report>>,
    /// The triangles that may differ from the earlier model's, in order. `None` if all were judged afresh.
    pub changed: Option<Vec<TriangleId>>,
}

impl Model {
    /// Answers a question about the surface on show.
    /// Reuses what it can of an `earlier` model and its report; once settled, the report is the same without them.
    pub fn judged(
        &self,
        question: Option<&Question>,
        earlier: Option<(&Model, Option<&Arc<Report>>)>,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Judged> {
        if let Some((model, report)) = earlier
            && report.map(|report| &report.question) == question
            && (effort == Effort::Hasty || report.is_none_or(|report| report.pending.is_empty()))
            && let Some(changed) = self.changed_since(model)
        {
            let report = match report {
                Some(report) if !changed.is_empty() => {
                    Some(Arc::new(self.surface().recheck(report, &changed, effort, progress)?))
                }
                unchanged => unchanged.cloned(),
            };
            return Ok(Judged { report, changed: Some(changed) });
        }
        let Some(question) = question else { return Ok(Judged { report: None, changed: None }) };
        let report = self.surface().check_with_effort(question, effort, progress)?;
        Ok(Judged { report: Some(Arc::new(report)), changed: None })
    }

    /// `None` if the two differ in too many triangles.
    fn changed_since(&self, earlier: &Model) -> Option<Vec<TriangleId>> {
        let is_same = Arc::ptr_eq(&earlier.surface().patches, &self.surface().patches);
        if is_same { Some(Vec::new()) } else { self.changed_triangles(earlier) }
    }
}

/// A change is local if it reaches about one triangle in this many. Beyond that, redoing all in parallel is as quick.
const LOCAL_SHARE: usize = 8;
/// Triangles are listed with repeats, once for each changed vertex that reaches them. This many each are allowed for.
const REPEATS: usize = 6;

impl Model {
    /// The triangles whose patches may differ from `earlier`'s, in order. `None` if that could be most of them.
    pub fn changed_triangles(&self, earlier: &Self) -> Option<Vec<TriangleId>> {
        if !self.is_comparable_with(earlier) {
            return None;
        }
        let mesh = self.surface().patches.mesh();
        let old_mesh = earlier.surface().patches.mesh();
        let cubics = self.fit()?.cubic().zip(earlier.fit()?.cubic());
        let (tangents, old_tangents): (&[Tangent], &[Tangent]) =
            if let Some((new, old)) = self.surface_spline().zip(earlier.surface_spline()) {
                (&new.tangents, &old.tangents)
            } else if let Some((new, old)) = cubics {
                (&new.tangents, &old.tangents)
            } else {
                // Under the other schemes, one site can move any patch.
                return None;
            };

        // Each search stops as soon as it alone has listed too many.
        let most_listed = REPEATS * (mesh.triangles.len() / LOCAL_SHARE);
        let too_many = most_listed + 1;

        let tilted = differences(tangents, old_tangents).map(VertexId::new);
        let mut changed: Vec<TriangleId> = around(mesh, tilted).take(too_many).collect();
        if let Some((new, old)) = cubics {
            changed.extend(differences(&new.pulls, &old.pulls).map(TriangleId::new).take(too_many));
        }
        // Either side of a sharp crease can move while the tangent planes, which are one side's, stay.
        for spline in [self, earlier].into_iter().filter_map(Self::surface_spline) {
            changed.extend(spline.kinks.triangles().take(too_many));
        }
        if !Arc::ptr_eq(mesh, old_mesh) {
            changed.extend(near_reshaped(mesh, old_mesh).take(too_many));
        }
        if changed.len() > most_listed {
            return None;
        }
        changed.sort_unstable();
        changed.dedup();
        Some(changed)
    }

    /// Whether the two surfaces can be compared vertex by vertex and triangle by triangle.
    fn is_comparable_with(&self, earlier: &Self) -> bool {
        if self.is_study() || earlier.is_study() {
            return false;
        }
        if self.surface_level() != earlier.surface_level() || self.surface().scale != earlier.surface().scale {
            return false;
        }
        let mesh = self.surface().patches.mesh();
        let old_mesh = earlier.surface().patches.mesh();
        if self.surface_level() > 0 {
            return Arc::ptr_eq(mesh, old_mesh);
        }
        mesh.frame == old_mesh.frame
            && mesh.points.len() == old_mesh.points.len()
            && mesh.triangles.len() == old_mesh.triangles.len()
    }
}

/// The triangles that changed shape, and those that touch them: a triangle's split depends on its neighbours too.
fn near_reshaped<'a>(mesh: &'a Mesh, old_mesh: &'a Mesh) -> impl Iterator<Item = TriangleId> {
    let moved = differences(&mesh.points, &old_mesh.points).map(VertexId::new);
    let reconnected = differences(&mesh.triangles, &old_mesh.triangles).map(TriangleId::new);
    let reshaped = around(mesh, moved).chain(reconnected);
    around(mesh, reshaped.flat_map(|triangle| mesh.corners(triangle)))
}

/// The places at which two lists differ.
fn differences<'a, T: PartialEq>(new: &'a [T], old: &'a [T]) -> impl Iterator<Item = usize> + 'a {
    new.iter().zip(old).enumerate().filter(|(_, (new, old))| new != old).map(|(index, _)| index)
}

/// The triangles at each of these vertices, with repeats.
fn around(mesh: &Mesh, vertices: impl Iterator<Item = VertexId>) -> impl Iterator<Item = TriangleId> {
    vertices.flat_map(|vertex| mesh.star(vertex).map(|(triangle, _)| triangle))
}
