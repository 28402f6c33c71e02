//! The triangle under examination.

use std::cell::OnceCell;

use super::question::Question;
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// How much work a triangle may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Full,
    /// Costly certificates are left for later, as while a slider moves.
    Hasty,
}

/// One triangle of a surface, with its patch made once for all the tests.
pub(super) struct Subject<'a> {
    pub surface: &'a Surface,
    pub triangle: TriangleId,
    pub patch: Patch,
    pub effort: Effort,
    magnitude: OnceCell<f64>,
}

impl<'a> Subject<'a> {
    pub fn new(surface: &'a Surface, triangle: TriangleId) -> Self {
        Self::with_effort(surface, triangle, Effort::Full)
    }

    pub fn with_effort(surface: &'a Surface, triangle: TriangleId, effort: Effort) -> Self {
        Self { surface, triangle, patch: surface.patch(triangle), effort, magnitude: OnceCell::new() }
    }

    /// One of the triangle's pieces, to be judged by itself.
    pub fn only(&self, piece: Piece) -> Self {
        Self { patch: Patch::Whole(piece), magnitude: OnceCell::new(), ..*self }
    }

    /// The largest size of any ordinate. Every allowance asks for it.
    pub fn magnitude(&self) -> f64 {
        *self.magnitude.get_or_init(|| self.patch.magnitude())
    }

    /// Whether haste may be all that leaves this triangle undecided.
    pub fn may_wait(&self, question: &Question) -> bool {
        let is_rational = matches!(&self.patch, Patch::Whole(piece) if !matches!(piece.form, Form::Polynomial(_)));
        self.effort == Effort::Hasty && is_rational && question.property.takes_direction()
    }
}
