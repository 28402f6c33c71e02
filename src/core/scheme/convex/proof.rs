//! The test that every smooth convex surface must pass before it is returned.

use std::sync::Arc;

use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use crate::core::verdict::{Property, Question, Verdict};

/// A jump in slope counts as rounding while it moves no ordinate by more than this share of the heights.
const MOST_CREASE: f64 = 1e-10;

/// The surface, if it is proven convex and its joins are C¹ to rounding.
pub(super) fn proven(pieces: StoredPieces, scale: f64, progress: &Progress) -> Result<Option<Surface>> {
    let surface = Surface::new(Arc::new(pieces), scale);
    let report = surface.check_with(&Question::new(Property::Convex), progress)?;
    if report.verdict() == Verdict::Proven && surface.has_smooth_joins(MOST_CREASE * scale) {
        Ok(Some(surface))
    } else {
        Ok(None)
    }
}
