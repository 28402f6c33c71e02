//! The star of a vertex is the set of triangles around it. All stars are stored in one list, row after row.
//!
//! ```text
//! starts     0        3     5           vertex v has triangles[starts[v]..starts[v + 1]]
//! triangles  t0 t1 t2 t0 t3 t1 ...
//! ```

use super::ids::{PerTriangle, TriangleId, VertexId};

pub(super) struct Stars {
    starts: Vec<u32>,
    triangles: Vec<TriangleId>,
}

impl Stars {
    /// A counting sort of the triangles by their corners.
    pub fn new(vertex_count: usize, triangles: &PerTriangle<[VertexId; 3]>) -> Self {
        // Counting two places along leaves the start of row v at v + 1, where it serves as that row's cursor.
        let mut starts: Vec<u32> = vec![0; vertex_count + 2];
        for vertex in triangles.as_flattened() {
            starts[vertex.index() + 2] += 1;
        }
        for row in 1..starts.len() {
            starts[row] += starts[row - 1];
        }

        // Each cursor stops at the end of its row, which is the start of the next.
        let mut members = vec![TriangleId::default(); 3 * triangles.len()];
        for (triangle, corners) in TriangleId::all(triangles.len()).zip(triangles) {
            for vertex in corners {
                let cursor = &mut starts[vertex.index() + 1];
                members[*cursor as usize] = triangle;
                *cursor += 1;
            }
        }
        Self { starts, triangles: members }
    }

    /// The triangles around a vertex, in increasing order.
    #[inline]
    pub fn of(&self, vertex: VertexId) -> &[TriangleId] {
        let start = self.starts[vertex.index()] as usize;
        let end = self.starts[vertex.index() + 1] as usize;
        &self.triangles[start..end]
    }

    /// The first triangle in which an edge runs anticlockwise from `from` to `to`.
    #[inline]
    pub fn left_of(&self, triangles: &PerTriangle<[VertexId; 3]>, from: VertexId, to: VertexId) -> Option<TriangleId> {
        let (around_from, around_to) = (self.of(from), self.of(to));
        let smaller_star = if around_from.len() <= around_to.len() { around_from } else { around_to };
        smaller_star.iter().copied().find(|&triangle| has_edge(triangles[triangle], from, to))
    }
}

#[inline]
fn has_edge([a, b, c]: [VertexId; 3], from: VertexId, to: VertexId) -> bool {
    // `&` and `|` do not branch, and these comparisons cannot be predicted.
    ((a == from) & (b == to)) | ((b == from) & (c == to)) | ((c == from) & (a == to))
}
