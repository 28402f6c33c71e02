//! The piecewise linear interpolant: a flat triangle through each three data points. It ignores the gradients.

use std::sync::Arc;

use crate::core::base::geometry::Tangent;
use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};
use crate::core::surface::Patches;

pub(super) struct Linear {
    pub mesh: Arc<Mesh>,
    pub tangents: PerVertex<Tangent>,
}

impl Patches for Linear {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        let heights = self.mesh.corners(triangle).map(|vertex| self.tangents[vertex].z);
        Patch::Whole(Piece { triangle: self.mesh.triangle(triangle), form: Form::Polynomial(Net::new(1, &heights)) })
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }
}
