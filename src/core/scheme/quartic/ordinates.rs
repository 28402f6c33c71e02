//! Numbers the quartic's unknowns, and writes each ordinate in terms of them.

use std::sync::Arc;

use crate::core::base::geometry::{next, previous};
use crate::core::bezier::indices;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};

pub(super) const DEGREE: usize = 4;

/// The index of an unknown, and the factor that multiplies it.
pub(crate) type Term = (usize, f64);

/// The unknowns are the inner ordinates, then the edge middles, then the two slopes at each vertex.
pub(super) struct Numbering {
    pub mesh: Arc<Mesh>,
    /// For each triangle, the unknown in the middle of each edge.
    middles: PerTriangle<[u32; 3]>,
    /// The number of inner ordinates and edge middles, which is also the index of the first slope.
    pub free_count: usize,
}

/// An ordinate is the data value at `vertex`, if there is one, plus the terms.
struct Formula {
    vertex: Option<VertexId>,
    terms: [Term; 2],
}

impl Numbering {
    pub fn new(mesh: Arc<Mesh>) -> Self {
        let mut middles = PerTriangle::filled([0; 3], mesh.triangles.len());
        let mut free_count = 3 * mesh.triangles.len();
        for (triangle, edge) in mesh.edges() {
            middles[triangle][edge] = free_count as u32;
            if let Some((other, other_edge)) = mesh.beyond(triangle, edge) {
                middles[other][other_edge] = free_count as u32;
            }
            free_count += 1;
        }
        Self { mesh, middles, free_count }
    }

    /// The unknown for the inner ordinate nearest to a corner.
    pub fn inner(&self, triangle: TriangleId, corner: usize) -> usize {
        3 * triangle.index() + corner
    }

    /// The unknown for the ordinate in the middle of an edge.
    pub fn middle(&self, triangle: TriangleId, edge: usize) -> usize {
        self.middles[triangle][edge] as usize
    }

    fn formula(&self, triangle: TriangleId, at: [usize; 3]) -> Formula {
        let corner = (0..3).max_by_key(|&corner| at[corner]).unwrap_or(0);
        let is_on_tangent_plane = at[corner] >= DEGREE - 1;
        if is_on_tangent_plane {
            let vertex = self.mesh.corners(triangle)[corner];
            let shape = self.mesh.triangle(triangle);
            let towards_next = shape.edge(previous(corner)) * at[next(corner)] as f64;
            let from_previous = shape.edge(next(corner)) * at[previous(corner)] as f64;
            let offset = (towards_next - from_previous) / DEGREE as f64;
            let x_slope = self.free_count + 2 * vertex.index();
            return Formula { vertex: Some(vertex), terms: [(x_slope, offset.x), (x_slope + 1, offset.y)] };
        }
        let unknown = match at.iter().position(|&count| count == 0) {
            Some(edge) => self.middle(triangle, edge),
            None => self.inner(triangle, corner),
        };
        Formula { vertex: None, terms: [(unknown, 1.0), (unknown, 0.0)] }
    }

    /// How a weighted sum of a triangle's ordinates changes with the unknowns.
    pub fn terms(
        &self,
        triangle: TriangleId,
        sum: impl IntoIterator<Item = ([usize; 3], f64)>,
    ) -> impl Iterator<Item = Term> {
        let weighted_terms = move |(at, weight): ([usize; 3], f64)| {
            self.formula(triangle, at).terms.map(|(unknown, factor)| (unknown, factor * weight))
        };
        sum.into_iter().flat_map(weighted_terms).filter(|&(_, factor)| factor != 0.0)
    }
}

/// The numbers from which all ordinates follow.
pub(super) struct Values {
    pub heights: PerVertex<f64>,
    pub unknowns: Vec<f64>,
}

impl Values {
    pub fn ordinate(&self, numbering: &Numbering, triangle: TriangleId, at: [usize; 3]) -> f64 {
        let Formula { vertex, terms } = numbering.formula(triangle, at);
        let height = vertex.map_or(0.0, |vertex| self.heights[vertex]);
        let from_unknowns: f64 = terms.iter().map(|&(unknown, factor)| factor * self.unknowns[unknown]).sum();
        height + from_unknowns
    }
}

/// The ordinates that are neither data nor beside a vertex.
pub(super) fn free_ordinates() -> impl Iterator<Item = [usize; 3]> {
    indices(DEGREE).filter(|at| at.iter().all(|&count| count < DEGREE - 1))
}
