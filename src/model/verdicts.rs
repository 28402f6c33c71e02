//! The verdicts on a model. After a small edit, only the triangles that it touched are judged again.

use std::sync::Arc;

use super::Model;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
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
