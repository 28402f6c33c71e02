//! The blend of three weighted rational cubics on each triangle, after Chua's thesis on positivity-preserving
//! interpolation by rational cubic Bézier triangles.
//!
//! Boundary ordinates come from the tangent planes. Each inner ordinate makes the derivative normal to its edge vary
//! linearly along it, so both neighbours find the same one and the surface is C¹.

mod gamma;
mod pull;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use crate::core::base::geometry::{Tangent, next, previous};
use crate::core::bezier::{Blend, Form, Patch, Piece, Pull, index, seen_from};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::Patches;
pub(crate) use gamma::{piah_bound, safe_gamma};

pub(crate) struct Cubic {
    pub mesh: Arc<Mesh>,
    pub tangents: PerVertex<Tangent>,
    pub pulls: PerTriangle<Pull>,
}

impl Cubic {
    /// With `positive` set to the verdicts' tolerance, pulls are raised from `weight` until each triangle is proven.
    /// A `known` cubic that differs only at some vertices lends its other pulls.
    pub fn new(
        mesh: Arc<Mesh>,
        tangents: PerVertex<Tangent>,
        weight: impl Fn(TriangleId) -> f64 + Sync,
        positive: Option<f64>,
        known: Option<(&Self, &[VertexId])>,
    ) -> Self {
        let cubic = Self { mesh, tangents, pulls: PerTriangle::default() };
        let pull = |triangle: TriangleId| cubic.pull(triangle, weight(triangle), positive);
        let pulls = match known {
            Some((known, touched)) => {
                let mut pulls = known.pulls.clone();
                touched
                    .iter()
                    .flat_map(|&vertex| cubic.mesh.star(vertex))
                    .for_each(|(triangle, _)| pulls[triangle] = pull(triangle));
                pulls
            }
            None => TriangleId::par_all(cubic.mesh.triangles.len()).map(pull).collect(),
        };
        Self { pulls, ..cubic }
    }

    fn pull(&self, triangle: TriangleId, weight: f64, positive: Option<f64>) -> Pull {
        let asked = Pull::by_weight(weight);
        positive.map_or(asked, |tolerance| pull::least_positive(self.blend_with(triangle, asked), tolerance))
    }

    fn blend_with(&self, triangle: TriangleId, pull: Pull) -> Blend {
        blend(&self.mesh, triangle, &self.tangents, pull)
    }

    pub fn blend(&self, triangle: TriangleId) -> Blend {
        self.blend_with(triangle, self.pulls[triangle])
    }
}

pub(super) fn blend(mesh: &Mesh, index_in_mesh: TriangleId, tangents: &PerVertex<Tangent>, pull: Pull) -> Blend {
    let (triangle, measured) = (mesh.triangle(index_in_mesh), mesh.measured(index_in_mesh));
    let mut boundary = [0.0; 10];
    for (corner, tangent) in mesh.corners(index_in_mesh).into_iter().map(|vertex| tangents[vertex]).enumerate() {
        boundary[index(seen_from(corner, [3, 0, 0]))] = tangent.z;
        boundary[index(seen_from(corner, [2, 1, 0]))] = tangent.at(triangle.edge(previous(corner)) / 3.0);
        boundary[index(seen_from(corner, [2, 0, 1]))] = tangent.at(triangle.edge(next(corner)) / -3.0);
    }
    let inner = [0, 1, 2].map(|edge| {
        let b = |at: [usize; 3]| boundary[index(seen_from(edge, at))];
        let along = measured.edge(edge);
        let h = measured.edge(previous(edge)).dot(along) / along.length_squared();
        let third_difference = (b([0, 0, 3]) - b([0, 3, 0])) + 3.0 * (b([0, 2, 1]) - b([0, 1, 2]));
        b([0, 2, 1]) + ((b([1, 2, 0]) - b([0, 3, 0])) + (b([1, 0, 2]) - b([0, 1, 2])) + h * third_difference) / 2.0
    });
    Blend { boundary, inner, pull }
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
