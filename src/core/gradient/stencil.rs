//! The neighbours of a vertex, ring by ring. Following the mesh keeps a stencil on its own side of a hole, and makes
//! it reach across survey tracks.

use glam::DVec2;

use crate::core::mesh::Mesh;

/// Rings do not grow through vertices with more triangles than this, lest every stencil hold a whole fan.
pub(crate) const HUB: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub offset: DVec2,
    pub rise: f64,
}

/// Reusable, so that estimating a million gradients does not allocate a million times.
#[derive(Default)]
pub(crate) struct Stencil {
    /// The centre, then each ring.
    vertices: Vec<u32>,
    ring_starts: Vec<usize>,
    left_out: Option<usize>,
}

impl Stencil {
    /// Begins again at `centre`. Rings grow through a `left_out` vertex, but it is no neighbour.
    pub fn start(&mut self, centre: usize, left_out: Option<usize>) {
        self.vertices.clear();
        self.vertices.push(centre as u32);
        self.ring_starts.clear();
        self.ring_starts.extend([0, 1]);
        self.left_out = left_out;
    }

    fn grow(&mut self, mesh: &Mesh) {
        for member in self.ring_starts[self.ring_starts.len() - 2]..self.vertices.len() {
            let vertex = self.vertices[member] as usize;
            let valence = mesh.star(vertex).len();
            if valence > HUB && member > 0 {
                continue;
            }
            for (triangle, _) in mesh.star(vertex).step_by(valence / HUB + 1) {
                for corner in mesh.triangles[triangle] {
                    if corner as usize != vertex && !self.vertices.contains(&corner) {
                        self.vertices.push(corner);
                    }
                }
            }
        }
        self.ring_starts.push(self.vertices.len());
    }

    /// The vertices within `rings` edges of the centre, beginning with the centre.
    pub fn within(&mut self, mesh: &Mesh, rings: usize) -> &[u32] {
        while self.ring_starts.len() < rings + 2 {
            self.grow(mesh);
        }
        &self.vertices[..self.ring_starts[rings + 1]]
    }

    pub fn neighbours(
        &mut self,
        mesh: &Mesh,
        heights: &[f64],
        rings: usize,
    ) -> impl Iterator<Item = Neighbour> + Clone {
        let (centre, left_out) = (self.vertices[0] as usize, self.left_out);
        let others = self.within(mesh, rings)[1..].iter().map(|&vertex| vertex as usize);
        others.filter(move |&vertex| Some(vertex) != left_out).map(move |vertex| Neighbour {
            offset: mesh.frame.measured(mesh.points[vertex] - mesh.points[centre]),
            rise: heights[vertex] - heights[centre],
        })
    }
}
