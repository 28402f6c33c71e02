//! The neighbours of a vertex, ring by ring. Following the mesh keeps a stencil on its own side of a hole, and makes
//! it reach across survey tracks.
//!
//! ```text
//! vertices     centre | first ring ... | second ring ... |
//! ring_starts  0        1                7                 19
//! ```

use glam::DVec2;

use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// No estimate looks further than this many rings, which bounds how far an edit reaches.
pub(crate) const WIDEST_STENCIL: usize = 3;
/// A vertex with more triangles than this is a hub. Rings do not grow through it, lest every stencil hold its fan.
pub(crate) const HUB_VALENCE: usize = 32;

/// Many times the size of a stencil, yet small enough for the cache. A power of two makes the remainder cheap.
const SLOT_COUNT: usize = 1024;
/// No vertex has this index. All its bits are set, which [`Stencil::admit`] relies on.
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
    /// The neighbours that were last asked for. A fit goes over them more than once.
    seen: Vec<Neighbour>,
}

impl Default for Stencil {
    fn default() -> Self {
        Self {
            vertices: Vec::new(),
            ring_starts: Vec::new(),
            slots: [EMPTY_SLOT; SLOT_COUNT],
            left_out: None,
            seen: Vec::new(),
        }
    }
}

impl Stencil {
    /// Begins again at `centre`. Rings grow through a `left_out` vertex, but it is no neighbour.
    pub fn start(&mut self, centre: VertexId, left_out: Option<VertexId>) {
        for vertex in &self.vertices {
            self.slots[vertex.index() % SLOT_COUNT] = EMPTY_SLOT;
        }
        self.vertices.clear();
        self.vertices.push(centre);
        self.admit(0);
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
    pub fn neighbours(&mut self, mesh: &Mesh, heights: &PerVertex<f64>, rings: usize) -> &[Neighbour] {
        let count = self.within(mesh, rings).len();
        let centre = self.vertices[0];
        self.seen.clear();
        // A hull vertex has no height, and so no neighbours.
        if let Some(&centre_height) = heights.get(centre) {
            let centre_point = mesh.points[centre];
            let left_out = self.left_out;
            let others = self.vertices[1..count].iter().copied();
            let sites = others.filter(|&vertex| Some(vertex) != left_out && vertex.index() < heights.len());
            self.seen.extend(sites.map(|vertex| Neighbour {
                offset: mesh.frame.measured(mesh.points[vertex] - centre_point),
                rise: heights[vertex] - centre_height,
            }));
        }
        &self.seen
    }

    fn add_ring(&mut self, mesh: &Mesh) {
        let outer_ring = self.ring_starts[self.ring_starts.len() - 2]..self.vertices.len();
        let first_candidate = self.vertices.len();
        for member in outer_ring {
            let vertex = self.vertices[member];
            let is_centre = member == 0;
            if mesh.star(vertex).len() <= HUB_VALENCE {
                mesh.push_neighbours(vertex, &mut self.vertices);
            } else if is_centre {
                self.push_sample_of_fan(mesh, vertex);
            }
        }
        self.admit(first_candidate);
        self.ring_starts.push(self.vertices.len());
    }

    /// Pushes the corners of at most [`HUB_VALENCE`] of a hub's triangles.
    fn push_sample_of_fan(&mut self, mesh: &Mesh, hub: VertexId) {
        let stride = mesh.star(hub).len() / HUB_VALENCE + 1;
        for (triangle, _) in mesh.star(hub).step_by(stride) {
            self.vertices.extend(mesh.corners(triangle));
        }
    }

    /// Of the vertices from `first_candidate` on, keeps those that are no members yet. Which they are cannot be
    /// predicted, so this hot path does not branch on it.
    fn admit(&mut self, first_candidate: usize) {
        let vertices = self.vertices.as_mut_slice();
        let mut count = first_candidate;
        for candidate in first_candidate..vertices.len() {
            let vertex = vertices[candidate];
            let index = vertex.index() as u32;
            let holder = std::mem::replace(&mut self.slots[vertex.index() % SLOT_COUNT], index);
            // The first term is zero if the slot held this vertex, and the second if it was empty.
            let held_another = (holder ^ index).min(!holder) != 0;
            let is_member = if held_another { vertices[..count].contains(&vertex) } else { holder == index };
            // The vertex is always written, and written over if it was a member.
            vertices[count] = vertex;
            count += usize::from(!is_member);
        }
        self.vertices.truncate(count);
    }
}
