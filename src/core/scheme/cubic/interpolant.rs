//! The rational cubic surface: a tangent plane at each vertex, and a pull on each triangle.

use std::sync::Arc;

use rayon::prelude::*;

use super::calm::calming_pull;
use super::ordinates::blend;
use super::pull::least_positive;
use crate::core::base::geometry::Tangent;
use crate::core::bezier::{Blend, Form, Patch, Piece, Pull};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::Patches;

pub(crate) struct Cubic {
    pub mesh: Arc<Mesh>,
    pub tangents: PerVertex<Tangent>,
    pub pulls: PerTriangle<Pull>,
}

impl Cubic {
    /// With `keeps_calm`, pulls are raised from `weight` where a blend would swing.
    /// With `keeps_positive`, they are raised until each triangle is proven
    /// positive. `known` is a cubic that differs only at the vertices listed; its pulls elsewhere are reused.
    pub fn new(
        mesh: Arc<Mesh>,
        tangents: PerVertex<Tangent>,
        weight: impl Fn(TriangleId) -> f64 + Sync,
        keeps_calm: bool,
        keeps_positive: bool,
        known: Option<(&Self, &[VertexId])>,
    ) -> Self {
        let pull_on = |triangle: TriangleId| {
            let mut blend = blend(&mesh, triangle, &tangents, Pull::by_weight(weight(triangle)));
            if keeps_calm {
                blend.pull = calming_pull(&blend);
            }
            if keeps_positive { least_positive(blend) } else { blend.pull }
        };
        let pulls: PerTriangle<Pull> = match known {
            Some((known, touched)) => {
                let mut pulls = known.pulls.clone();
                for &vertex in touched {
                    for (triangle, _) in mesh.star(vertex) {
                        pulls[triangle] = pull_on(triangle);
                    }
                }
                pulls
            }
            None => TriangleId::par_all(mesh.triangles.len()).map(pull_on).collect(),
        };
        Self { mesh, tangents, pulls }
    }

    pub fn blend(&self, triangle: TriangleId) -> Blend {
        blend(&self.mesh, triangle, &self.tangents, self.pulls[triangle])
    }
}

impl Patches for Cubic {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        Patch::Whole(Piece { triangle: self.mesh.triangle(triangle), form: Form::Blend(self.blend(triangle)) })
    }

    fn is_smooth_by_construction(&self) -> bool {
        true
    }
}
