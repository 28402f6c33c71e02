//! A surface with one of a triangle's three rational patches in place of their blend.

use std::sync::Arc;

use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::{Patches, Surface};

/// Which rational patch to show alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alone {
    pub triangle: TriangleId,
    /// From 0 to 2.
    pub part: usize,
}

impl Alone {
    pub(super) fn apply(self, surface: &Surface) -> Surface {
        let replaced = Replaced { original: surface.clone(), alone: self };
        Surface { patches: Arc::new(replaced), ..surface.clone() }
    }
}

struct Replaced {
    original: Surface,
    alone: Alone,
}

impl Patches for Replaced {
    fn mesh(&self) -> &Arc<Mesh> {
        self.original.patches.mesh()
    }

    fn patch(&self, index: TriangleId) -> Patch {
        match self.original.patch(index) {
            Patch::Whole(Piece { triangle, form: Form::Blend(blend) }) if index == self.alone.triangle => {
                Patch::Whole(Piece { triangle, form: Form::Rational(blend.part(self.alone.part)) })
            }
            patch => patch,
        }
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }
}
