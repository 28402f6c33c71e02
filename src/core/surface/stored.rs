//! Surfaces whose pieces are stored rather than made on demand.

use std::sync::Arc;

use super::height_field::{Patches, Provenance};
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::{Mesh, PerTriangle, TriangleId};

/// One piece to a triangle. Nothing is assumed about the joins, so verdicts examine them.
pub(crate) struct StoredPieces {
    pub mesh: Arc<Mesh>,
    pub forms: PerTriangle<Form>,
}

impl Patches for StoredPieces {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        Patch::Whole(Piece { triangle: self.mesh.triangle(triangle), form: self.forms[triangle].clone() })
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }

    fn provenance(&self, _: TriangleId) -> Provenance {
        Provenance::Whole
    }
}
