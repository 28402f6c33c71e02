//! A surface with one of a triangle's three rational patches in place of their blend.

use std::sync::Arc;

use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::{Patches, Surface};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alone {
    pub triangle: TriangleId,
    pub part: usize,
}

struct Replaced(Surface, Alone);

impl Alone {
    pub(super) fn apply(self, surface: &Surface) -> Surface {
        Surface { patches: Arc::new(Replaced(surface.clone(), self)), ..surface.clone() }
    }
}

impl Patches for Replaced {
    fn mesh(&self) -> &Arc<Mesh> {
        self.0.patches.mesh()
    }

    fn patch(&self, index: TriangleId) -> Patch {
        match self.0.patch(index) {
            Patch::Whole(Piece { triangle, form: Form::Blend(blend) }) if index == self.1.triangle => {
                Patch::Whole(Piece { triangle, form: Form::Rational(blend.part(self.1.part)) })
            }
            patch => patch,
        }
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }
}
