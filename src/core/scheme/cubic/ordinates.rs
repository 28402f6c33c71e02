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

use crate::core::base::geometry::{Tangent, Triangle, next, previous};
use crate::core::bezier::{Blend, Pull, index, seen_from};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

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
