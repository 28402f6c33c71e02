//! The test that every smooth convex surface must pass before it is returned.

use std::sync::Arc;

use super::data::ConvexData;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::Form;
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use crate::core::verdict::{Property, Question, Verdict};

/// A jump in slope counts as rounding while it moves no ordinate by more than this share of the heights.
const MOST_CREASE: f64 = 1e-10;

/// The surface with the data's base added back, if it is proven convex and its joins are C¹ to rounding.
pub(super) fn proven(mut pieces: StoredPieces, data: &ConvexData<'_>, progress: &Progress) -> Result<Option<Surface>> {
    for form in pieces.forms.iter_mut() {
        if let Form::Polynomial(net) = form {
            for ordinate in net.ordinates.iter_mut() {
                *ordinate += data.base;
            }
        }
    }
    let scale = data.surface_scale();
    let surface = Surface::new(Arc::new(pieces), scale);
    let report = surface.check_with(&Question::new(Property::Convex), progress)?;
    if report.verdict() == Verdict::Proven && surface.has_smooth_joins(MOST_CREASE * scale) {
        Ok(Some(surface))
    } else {
        Ok(None)
    }
}
