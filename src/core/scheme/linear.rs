//! The piecewise linear interpolant.

use std::sync::Arc;

use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::groundwork::Groundwork;
use crate::core::mesh::Mesh;
use crate::core::surface::Patches;

pub(super) struct Linear(pub Arc<Groundwork>);

impl Patches for Linear {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.0.mesh
    }

    fn patch(&self, triangle: usize) -> Patch {
        let heights = self.0.mesh.corners(triangle).map(|vertex| self.0.tangents[vertex].z);
        Patch::Whole(Piece { triangle: self.0.mesh.triangle(triangle), form: Form::Polynomial(Net::new(1, &heights)) })
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }
}
