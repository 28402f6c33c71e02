//! The star of a vertex is the set of triangles around it. All stars are stored in one list, row after row.
//!
//! ```text
//! starts     0        3     5           vertex v has triangles[starts[v]..starts[v + 1]]
//! triangles  t0 t1 t2 t0 t3 t1 ...
//! followers  v1 v2 v3 v4 v0 v3 ...      the corner after v in each of them
//! ```

use std::ops::Range;

use super::ids::{PerTriangle, TriangleId, VertexId};
use crate::core::base::geometry::next;

/// If more than one triangle in this many has changed, all stars are sooner made afresh than amended.
const TRIANGLES_PER_CHANGE: usize = 16;
/// Nearly every vertex has at most this many triangles.
const WINDOW: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stars {
    starts: Vec<u32>,
    triangles: Vec<TriangleId>,
    followers: Vec<VertexId>,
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
        let mut followers = vec![VertexId::default(); 3 * triangles.len()];
        for (triangle, &[a, b, c]) in TriangleId::all(triangles.len()).zip(triangles) {
            for (vertex, follower) in [(a, b), (b, c), (c, a)] {
                let cursor = &mut starts[vertex.index() + 1];
                members[*cursor as usize] = triangle;
                followers[*cursor as usize] = follower;
                *cursor += 1;
            }
        }
        starts.pop();
        Self { starts, triangles: members, followers }
    }

    /// The stars once the `changed` triangles have been flipped, cut or added. Every vertex that was a corner of one of
    /// them, and every new vertex, must be a corner of one still.
    pub fn amended(&self, vertex_count: usize, triangles: &PerTriangle<[VertexId; 3]>, changed: &[TriangleId]) -> Self {
        if changed.len() * TRIANGLES_PER_CHANGE > triangles.len() {
            return Self::new(vertex_count, triangles);
        }
        let old_count = self.starts.len() - 1;
        let mut corners: Vec<(VertexId, TriangleId)> = Vec::new();
        for &triangle in changed {
            corners.extend(triangles[triangle].map(|vertex| (vertex, triangle)));
        }
        corners.sort_unstable();

        let mut amended = Self {
            starts: Vec::with_capacity(vertex_count + 1),
            triangles: Vec::with_capacity(3 * triangles.len()),
            followers: Vec::with_capacity(3 * triangles.len()),
        };
        amended.starts.push(0);
        for at_vertex in corners.chunk_by(|a, b| a.0 == b.0) {
            let (vertex, _) = at_vertex[0];
            amended.copy_rows_before(vertex.index().min(old_count), self);
            let mut candidates: Vec<TriangleId> = at_vertex.iter().map(|&(_, triangle)| triangle).collect();
            if vertex.index() < old_count {
                candidates.extend(self.of(vertex));
            }
            amended.push_row(vertex, candidates, triangles);
        }
        amended.copy_rows_before(old_count, self);
        amended
    }

    /// Gives the triangles new numbers in the same order, and drops those whose new number is `dropped`.
    pub fn renumber(&mut self, new_ids: &PerTriangle<TriangleId>, dropped: TriangleId) {
        let mut kept_count = 0;
        let mut old_start = 0;
        for end in &mut self.starts[1..] {
            for entry in old_start..*end as usize {
                let triangle = new_ids[self.triangles[entry]];
                self.triangles[kept_count] = triangle;
                self.followers[kept_count] = self.followers[entry];
                kept_count += usize::from(triangle != dropped);
            }
            old_start = *end as usize;
            *end = kept_count as u32;
        }
        self.triangles.truncate(kept_count);
        self.followers.truncate(kept_count);
    }

    /// Adds the rows of `old` that come before row `end` and are still missing.
    fn copy_rows_before(&mut self, end: usize, old: &Self) {
        let first = self.starts.len() - 1;
        if first >= end {
            return;
        }
        let new_start = self.triangles.len() as u32;
        self.starts.extend(old.starts[first + 1..=end].iter().map(|start| start - old.starts[first] + new_start));
        let entries = old.starts[first] as usize..old.starts[end] as usize;
        self.triangles.extend_from_slice(&old.triangles[entries.clone()]);
        self.followers.extend_from_slice(&old.followers[entries]);
    }

    /// Adds a row with those of the `candidates` that have `vertex` as a corner.
    fn push_row(&mut self, vertex: VertexId, mut candidates: Vec<TriangleId>, triangles: &PerTriangle<[VertexId; 3]>) {
        candidates.sort_unstable();
        candidates.dedup();
        for triangle in candidates {
            if let Some(corner) = triangles[triangle].iter().position(|&corner| corner == vertex) {
                self.triangles.push(triangle);
                self.followers.push(triangles[triangle][next(corner)]);
            }
        }
        self.starts.push(self.triangles.len() as u32);
    }

    #[inline]
    fn row(&self, vertex: VertexId) -> Range<usize> {
        self.starts[vertex.index()] as usize..self.starts[vertex.index() + 1] as usize
    }

    /// The corner after a vertex in each triangle around it.
    #[inline]
    pub fn followers(&self, vertex: VertexId) -> &[VertexId] {
        &self.followers[self.row(vertex)]
    }

    /// Appends the followers to a list. A fixed number are quicker to copy, and the excess is cut off again.
    #[inline]
    pub fn push_followers(&self, vertex: VertexId, list: &mut Vec<VertexId>) {
        let row = self.row(vertex);
        let count = list.len() + row.len();
        match self.followers[row.start..].first_chunk::<WINDOW>() {
            Some(window) if row.len() <= WINDOW => list.extend_from_slice(window),
            _ => list.extend_from_slice(&self.followers[row]),
        }
        list.truncate(count);
    }

    /// The triangles around a vertex, in increasing order.
    #[inline]
    pub fn of(&self, vertex: VertexId) -> &[TriangleId] {
        &self.triangles[self.row(vertex)]
    }

    /// The first triangle in which an edge runs anticlockwise from `from` to `to`.
    #[inline]
    pub fn left_of(&self, triangles: &PerTriangle<[VertexId; 3]>, from: VertexId, to: VertexId) -> Option<TriangleId> {
        let (around_from, around_to) = (self.of(from), self.of(to));
        let row = self.row(from);
        if row.len() <= WINDOW
            && let Some(window) = self.followers[row.start..].first_chunk::<WINDOW>()
        {
            // Where the follower stands cannot be predicted, so a fixed number are compared, without a branch.
            let mut matches: u32 = 0;
            for (place, &follower) in window.iter().enumerate() {
                matches |= u32::from(follower == to) << place;
            }
            return around_from.get(matches.trailing_zeros() as usize).copied();
        }
        let smaller_star = if around_from.len() <= around_to.len() { around_from } else { around_to };
        smaller_star.iter().copied().find(|&triangle| has_edge(triangles[triangle], from, to))
    }
}

#[inline]
fn has_edge([a, b, c]: [VertexId; 3], from: VertexId, to: VertexId) -> bool {
    // `&` and `|` do not branch, and these comparisons cannot be predicted.
    ((a == from) & (b == to)) | ((b == from) & (c == to)) | ((c == from) & (a == to))
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::core::base::geometry::Bounds;
    use crate::core::mesh::Frame;
    use crate::core::mesh::triangulate::delaunay;
    use crate::core::testing::scattered;

    #[test]
    fn amended_stars_are_those_made_afresh() {
        let points: Vec<DVec2> = scattered(20_000, 3);
        let frame = Frame::around(Bounds::of(points.iter().copied()));
        let mesh = delaunay(frame, points.into()).unwrap().with_hull_vertices();
        assert!(mesh.points.len() > 20_000);
        assert!(*mesh.stars == Stars::new(mesh.points.len(), &mesh.triangles));

        let inner = mesh.vertex_ids().find(|&vertex| mesh.points[vertex].length() < 0.5).unwrap();
        let (slid, _) = mesh.slid(&[(inner, mesh.points[inner] + 0.05)]).unwrap();
        assert!(*slid.stars == Stars::new(slid.points.len(), &slid.triangles));
    }
}
