//! The triangles along a sharp crease, whose quadratics do not follow from one tangent plane at each vertex.
//!
//! They keep their ordinates. An edit adds its B-spline to those, and a step of subdivision cuts them up, so the crease
//! stays as sharp as it was at every level.

use std::collections::BTreeMap;

use glam::DVec3;

use super::refinement::Refinement;
use crate::core::base::geometry::Tangent;
use crate::core::bezier::SixSplit;
use crate::core::mesh::{Mesh, TriangleId, VertexId};

/// The corners of a quadratic piece between which each of its ordinates stands.
const ORDINATE_ENDS: [[usize; 2]; 6] = [[0, 0], [0, 1], [1, 1], [0, 2], [1, 2], [2, 2]];

/// Empty for a spline that is C¹ everywhere.
#[derive(Clone, Default)]
pub(crate) struct Kinks(BTreeMap<TriangleId, SixSplit>);

impl FromIterator<(TriangleId, SixSplit)> for Kinks {
    fn from_iter<I: IntoIterator<Item = (TriangleId, SixSplit)>>(patches: I) -> Self {
        Self(patches.into_iter().collect())
    }
}

impl Kinks {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn on(&self, triangle: TriangleId) -> Option<&SixSplit> {
        self.0.get(&triangle)
    }

    pub fn triangles(&self) -> impl Iterator<Item = TriangleId> {
        self.0.keys().copied()
    }

    /// The same splits, with every ordinate zero.
    pub(super) fn zeroed(&self) -> Self {
        self.0.iter().map(|(&triangle, six)| (triangle, SixSplit { ordinates: [[0.0; 6]; 6], ..*six })).collect()
    }

    /// Adds the spline that has this tangent plane at one vertex, and none at the others.
    pub(super) fn add(&mut self, mesh: &Mesh, vertex: VertexId, change: Tangent) {
        for (triangle, corner) in mesh.star(vertex) {
            let Some(six) = self.0.get_mut(&triangle) else { continue };
            let mut changes = [Tangent::default(); 3];
            changes[corner] = change;
            let added = SixSplit::new(six.triangle, six.split, changes).ordinates;
            for (ordinate, rise) in six.ordinates.as_flattened_mut().iter_mut().zip(added.as_flattened()) {
                *ordinate += rise;
            }
        }
    }

    /// The same quadratics on the finer mesh, each of whose pieces lies within one coarse piece.
    pub(super) fn refined(&self, refinement: &Refinement) -> Self {
        let children = refinement.step.arity().pow(2);
        let mut fine = BTreeMap::new();
        for (parent, coarse) in &self.0 {
            for child in (children * parent.index()..children * (parent.index() + 1)).map(TriangleId::new) {
                let (triangle, split) = (refinement.mesh.triangle(child), refinement.splits[child]);
                let corners = triangle.0.map(|corner| coarse.triangle.nearest(corner).0);
                let in_parent = |at: DVec3| corners[0] * at.x + corners[1] * at.y + corners[2] * at.z;
                let ordinates = std::array::from_fn(|piece| part_of(coarse, split.piece(piece).map(in_parent)));
                fine.insert(child, SixSplit { triangle, split, ordinates });
            }
        }
        Self(fine)
    }
}

/// The ordinates over three points of one piece: the values of that piece's blossom at each pair of them.
fn part_of(whole: &SixSplit, corners: [DVec3; 3]) -> [f64; 6] {
    let (piece, _) = whole.split.locate((corners[0] + corners[1] + corners[2]) / 3.0);
    let [first, second, third] = whole.split.piece(piece);
    let to_piece = glam::DMat3::from_cols(first, second, third).inverse();
    let in_piece = corners.map(|corner| to_piece * corner);

    // Measured from one ordinate, a level piece stays exactly level.
    let own: [f64; 6] = whole.ordinates[piece];
    ORDINATE_ENDS.map(|[from, to]| {
        let mut rise = 0.0;
        for ([i, j], ordinate) in ORDINATE_ENDS.into_iter().zip(own) {
            let mut weight = in_piece[from][i] * in_piece[to][j];
            if i != j {
                weight += in_piece[from][j] * in_piece[to][i];
            }
            rise += weight * (ordinate - own[0]);
        }
        own[0] + rise
    })
}
