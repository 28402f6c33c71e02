//! The neighbours of a vertex, ring by ring. Following the mesh keeps a stencil on its own side of a hole, and makes
//! it reach across survey tracks.

use glam::DVec2;

use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// Rings do not grow through vertices with more triangles than this, lest every stencil hold a whole fan.
pub(crate) const HUB: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub offset: DVec2,
    pub rise: f64,
}

const NONE: u32 = u32::MAX;
const SLOTS: usize = 1 << 10;

/// Reusable, so that estimating a million gradients does not allocate a million times.
pub(crate) struct Stencil {
    /// The centre, then each ring.
    vertices: Vec<VertexId>,
    /// A member for each remainder that has one. Neighbours have nearby indices, so they seldom share a slot.
    slots: [u32; SLOTS],
    ring_starts: Vec<usize>,
    left_out: Option<VertexId>,
}

impl Default for Stencil {
    fn default() -> Self {
        Self { vertices: Vec::new(), slots: [NONE; SLOTS], ring_starts: Vec::new(), left_out: None }
    }
}

impl Stencil {
    /// Begins again at `centre`. Rings grow through a `left_out` vertex, but it is no neighbour.
    pub fn start(&mut self, centre: VertexId, left_out: Option<VertexId>) {
        self.vertices.drain(..).for_each(|vertex| self.slots[vertex.index() % SLOTS] = NONE);
        self.add(centre);
        self.ring_starts.clear();
        self.ring_starts.extend([0, 1]);
        self.left_out = left_out;
    }

    #[inline]
    fn add(&mut self, vertex: VertexId) {
        let number = vertex.index() as u32;
        let holder = std::mem::replace(&mut self.slots[vertex.index() % SLOTS], number);
        let mut is_known = holder == number;
        // One comparison for "neither this vertex nor NONE".
        if (holder ^ number).min(!holder) != 0 {
            is_known = self.vertices.contains(&vertex);
        }
        // Whether it is known cannot be predicted, so there is no branch on it.
        let count = self.vertices.len();
        self.vertices.push(vertex);
        self.vertices.truncate(count + usize::from(!is_known));
    }

    fn grow(&mut self, mesh: &Mesh) {
        for member in self.ring_starts[self.ring_starts.len() - 2]..self.vertices.len() {
            let vertex = self.vertices[member];
            match mesh.star(vertex).len() {
                // `mesh.neighbours`, spelt out because its iterator is slow here.
                0..=HUB => {
                    for (triangle, corner) in mesh.star(vertex) {
                        self.add(mesh.triangles[triangle][next(corner)]);
                        if mesh.is_border_edge(triangle, next(corner)) {
                            self.add(mesh.triangles[triangle][previous(corner)]);
                        }
                    }
                }
                valence if member == 0 => {
                    for (triangle, _) in mesh.star(vertex).step_by(valence / HUB + 1) {
                        mesh.triangles[triangle].into_iter().for_each(|corner| self.add(corner));
                    }
                }
                _ => {}
            }
        }
        self.ring_starts.push(self.vertices.len());
    }

    /// The vertices within `rings` edges of the centre, beginning with the centre.
    pub fn within(&mut self, mesh: &Mesh, rings: usize) -> &[VertexId] {
        while self.ring_starts.len() < rings + 2 {
            self.grow(mesh);
        }
        &self.vertices[..self.ring_starts[rings + 1]]
    }

    pub fn neighbours(
        &mut self,
        mesh: &Mesh,
        heights: &PerVertex<f64>,
        rings: usize,
    ) -> impl Iterator<Item = Neighbour> + Clone {
        let (centre, left_out) = (self.vertices[0], self.left_out);
        let others = self.within(mesh, rings)[1..].iter().copied();
        others.filter(move |&vertex| Some(vertex) != left_out).map(move |vertex| Neighbour {
            offset: mesh.frame.measured(mesh.points[vertex] - mesh.points[centre]),
            rise: heights[vertex] - heights[centre],
        })
    }
}
