//! The verdicts on a model. After a small edit, only the triangles that it touched are judged again.

use std::sync::Arc;

use super::state::Model;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::verdict::{Effort, Question, Report};

/// A report, and how much of an earlier one it keeps.
pub(crate) struct Judged {
    pub report: Arc<Report>,
    /// The triangles that may differ from the earlier model's, in order. `None` if all were judged afresh.
    pub changed: Option<Vec<TriangleId>>,
}

impl Model {
    /// Answers a question about the surface on show.
    /// Reuses what it can of an `earlier` model and its report; the report is the same without them.
    pub fn judged(
        &self,
        question: &Question,
        earlier: Option<(&Model, &Arc<Report>)>,
        progress: &Progress,
    ) -> Result<Judged> {
        if let Some((model, report)) = earlier
            && report.question == *question
            && let Some(changed) = self.changed_since(model)
        {
            if changed.is_empty() {
                return Ok(Judged { report: report.clone(), changed: Some(changed) });
            }
            let report = self.surface.recheck(report, &changed, Effort::Full, progress)?;
            return Ok(Judged { report: Arc::new(report), changed: Some(changed) });
        }
        let report = self.surface.check_with(question, progress)?;
        Ok(Judged { report: Arc::new(report), changed: None })
    }

    /// `None` if the two differ in too many triangles.
    fn changed_since(&self, earlier: &Model) -> Option<Vec<TriangleId>> {
        let is_same = Arc::ptr_eq(&earlier.surface.patches, &self.surface.patches);
        if is_same { Some(Vec::new()) } else { self.changed_triangles(earlier) }
    }
}
