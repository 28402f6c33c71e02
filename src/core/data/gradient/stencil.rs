//! The neighbours of a vertex, ring by ring. Following the mesh keeps a stencil on its own side of a hole, and makes
//! it reach across survey tracks.
//!
//! ```text
//! vertices     centre | first ring ... | second ring ... |
//! ring_starts  0        1                7                 19
//! ```

use glam::DVec2;

use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// No estimate looks further than this many rings, which bounds how far an edit reaches.
pub(crate) const WIDEST_STENCIL: usize = 3;
/// A vertex with more triangles than this is a hub. Rings do not grow through it, lest every stencil hold its fan.
pub(crate) const HUB_VALENCE: usize = 32;

/// Many times the size of a stencil, yet small enough for the cache. A power of two makes the remainder cheap.
const SLOT_COUNT: usize = 1024;
/// No vertex has this index. All its bits are set, which [`Stencil::add`] relies on.
const EMPTY_SLOT: u32 = u32::MAX;

/// A vertex as seen from the centre.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    /// In the space in which distances are measured.
    pub offset: DVec2,
    pub rise: f64,
}

/// Reusable, so that estimating a million gradients does not allocate a million times.
pub(crate) struct Stencil {
    /// The centre, then each ring.
    vertices: Vec<VertexId>,
    /// Where each ring starts in `vertices`, and where the last one ends.
    ring_starts: Vec<usize>,
    /// A small hash set: each slot holds the latest member whose index leaves that remainder. Neighbours have nearby
    /// indices, so they seldom share a slot.
    slots: [u32; SLOT_COUNT],
    left_out: Option<VertexId>,
}

impl Default for Stencil {
    fn default() -> Self {
        Self { vertices: Vec::new(), ring_starts: Vec::new(), slots: [EMPTY_SLOT; SLOT_COUNT], left_out: None }
    }
}

impl Stencil {
    /// Begins again at `centre`. Rings grow through a `left_out` vertex, but it is no neighbour.
    pub fn start(&mut self, centre: VertexId, left_out: Option<VertexId>) {
        for vertex in &self.vertices {
            self.slots[vertex.index() % SLOT_COUNT] = EMPTY_SLOT;
        }
        self.vertices.clear();
        self.add(centre);
        self.ring_starts.clear();
        self.ring_starts.extend([0, 1]);
        self.left_out = left_out;
    }

    /// The vertices within `rings` edges of the centre, beginning with the centre.
    pub fn within(&mut self, mesh: &Mesh, rings: usize) -> &[VertexId] {
        while self.ring_starts.len() < rings + 2 {
            self.add_ring(mesh);
        }
        &self.vertices[..self.ring_starts[rings + 1]]
    }

    /// The vertices within `rings` edges, ring by ring, but for the centre, any that is left out, and the hull
    /// vertices, which come after the sites and have no `heights`.
    pub fn neighbours(
        &mut self,
        mesh: &Mesh,
        heights: &PerVertex<f64>,
        rings: usize,
    ) -> impl Iterator<Item = Neighbour> + Clone {
        let centre = self.vertices[0];
        let left_out = self.left_out;
        let others = self.within(mesh, rings)[1..].iter().copied();
        others.filter(move |&vertex| Some(vertex) != left_out && vertex.index() < heights.len()).map(move |vertex| {
            Neighbour {
                offset: mesh.frame.measured(mesh.points[vertex] - mesh.points[centre]),
                rise: heights[vertex] - heights[centre],
            }
        })
    }

    fn add_ring(&mut self, mesh: &Mesh) {
        let outer_ring = self.ring_starts[self.ring_starts.len() - 2]..self.vertices.len();
        for member in outer_ring {
            let vertex = self.vertices[member];
            let is_centre = member == 0;
            if mesh.star(vertex).len() <= HUB_VALENCE {
                self.add_neighbours(mesh, vertex);
            } else if is_centre {
                self.add_sample_of_fan(mesh, vertex);
            }
        }
        self.ring_starts.push(self.vertices.len());
    }

    /// [`Mesh::neighbours`], spelt out because its iterator is slow here.
    #[inline]
    fn add_neighbours(&mut self, mesh: &Mesh, vertex: VertexId) {
        for (triangle, corner) in mesh.star(vertex) {
            self.add(mesh.triangles[triangle][next(corner)]);
            if mesh.is_border_edge(triangle, next(corner)) {
                self.add(mesh.triangles[triangle][previous(corner)]);
            }
        }
    }

    /// Adds the corners of at most [`HUB_VALENCE`] of a hub's triangles.
    fn add_sample_of_fan(&mut self, mesh: &Mesh, hub: VertexId) {
        let stride = mesh.star(hub).len() / HUB_VALENCE + 1;
        for (triangle, _) in mesh.star(hub).step_by(stride) {
            for corner in mesh.corners(triangle) {
                self.add(corner);
            }
        }
    }

    /// Adds a vertex unless it is a member. Whether it is cannot be predicted, so this hot path does not branch on it.
    #[inline]
    fn add(&mut self, vertex: VertexId) {
        let index = vertex.index() as u32;
        let holder = std::mem::replace(&mut self.slots[vertex.index() % SLOT_COUNT], index);
        // The first term is zero if the slot held this vertex, and the second if it was empty.
        let held_another = (holder ^ index).min(!holder) != 0;
        let is_member = if held_another { self.vertices.contains(&vertex) } else { holder == index };
        // The vertex is always pushed, and cut off again if it was a member.
        let count = self.vertices.len();
        self.vertices.push(vertex);
        self.vertices.truncate(count + usize::from(!is_member));
    }
}
