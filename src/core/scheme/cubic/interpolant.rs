//! The rational cubic surface: a tangent plane at each vertex, and a pull on each triangle.
//!
//! The Bézier ordinates of one triangle's blend, as in Chua's thesis.
//!
//! ```text
//!           300                As seen from one corner, at the top. The corners are data values, and the other
//!        210   201             boundary ordinates lie on the tangent plane of the nearest corner.
//!     120   111   102
//!  030   021   012   003       Each of the three cubics has its own 111, which belongs to the opposite edge.
//! ```
//!
//! Each inner ordinate makes the derivative normal to its edge vary linearly along it, so both neighbours find the same
//! derivative and the surface is C¹. Only the squared length of an edge is divided by, so slivers need no special care.
//!
//! Raises the weights that keep a blend near its boundary ordinates.
//!
//! Between close sites of unlike heights the curve along the edge is steep, and the inner ordinate carries that slope
//! across a long triangle. No other choice of inner ordinates avoids this, unless the two opposite corners are in line
//! with the edge's middle: a steep gradient cannot be level towards both. A weight ω confines the inner ordinate to a
//! strip along the edge, about ω^-⅓ of the triangle wide, and shrinks its effect by as much.
//!
//! A quadratic's inner ordinates are within half the boundary's range of it, so quadratics are left alone.

use std::sync::Arc;

use rayon::prelude::*;

use super::pull::least_positive;
use crate::core::base::geometry::{Tangent, Triangle, next, previous};
use crate::core::bezier::{Blend, Form, Patch, Piece, Pull, index, indices, seen_from};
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

pub(crate) fn blend(mesh: &Mesh, triangle: TriangleId, tangents: &PerVertex<Tangent>, pull: Pull) -> Blend {
    let shape = mesh.triangle(triangle);
    let mut boundary = [0.0; 10];
    for (corner, vertex) in mesh.corners(triangle).into_iter().enumerate() {
        let tangent = tangents[vertex];
        boundary[index(seen_from(corner, [3, 0, 0]))] = tangent.z;
        boundary[index(seen_from(corner, [2, 1, 0]))] = tangent.at(shape.edge(previous(corner)) / 3.0);
        boundary[index(seen_from(corner, [2, 0, 1]))] = tangent.at(shape.edge(next(corner)) / -3.0);
    }
    // What is normal to an edge depends on how the axes are scaled.
    let measured = mesh.measured(triangle);
    let inner = [0, 1, 2].map(|edge| inner_ordinate(&boundary, &measured, edge));
    Blend { boundary, inner, pull }
}

#[inline]
fn inner_ordinate(boundary: &[f64; 10], measured: &Triangle, edge: usize) -> f64 {
    let b = |at: [usize; 3]| boundary[index(seen_from(edge, at))];
    let along = measured.edge(edge);
    // The altitude onto the edge meets it at the share −h of its length.
    let h = measured.edge(previous(edge)).dot(along) / along.length_squared();
    let third_difference = (b([0, 0, 3]) - b([0, 3, 0])) + 3.0 * (b([0, 2, 1]) - b([0, 1, 2]));
    let rise_at_start = b([1, 2, 0]) - b([0, 3, 0]);
    let rise_at_end = b([1, 0, 2]) - b([0, 1, 2]);
    b([0, 2, 1]) + (rise_at_start + rise_at_end + h * third_difference) / 2.0
}

/// An inner ordinate may leave the boundary's range by this share of it. The blend follows it by at most 0.13 of that.
const HARMLESS_SHARE: f64 = 1.0;
/// An ordinate e moves the blend by at most 0.79·e·ω^-⅓. This is 0.79 / 0.13, which brings that down to the harmless.
const ROOT_PER_EXCESS: f64 = 6.0;
/// Enough for edges a billionth of their triangles' length, and far from overflow when three weights are multiplied.
const MOST_WEIGHT: f64 = 1e30;

/// The blend's own pull, raised where an inner ordinate is wild. It varies continuously with the ordinates.
pub(super) fn calming_pull(blend: &Blend) -> Pull {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for at in indices(3).filter(|at| at.contains(&0)) {
        low = low.min(blend.boundary[index(at)]);
        high = high.max(blend.boundary[index(at)]);
    }
    let harmless = HARMLESS_SHARE * (high - low);

    let mut pull = blend.pull;
    for (weight, inner) in pull.weights.iter_mut().zip(blend.inner) {
        let beyond = (inner - high).max(low - inner);
        if harmless > 0.0 && beyond > harmless {
            let root = ROOT_PER_EXCESS * (beyond / harmless - 1.0);
            *weight = (*weight + root.powi(3)).min(MOST_WEIGHT);
        }
    }
    pull
}
