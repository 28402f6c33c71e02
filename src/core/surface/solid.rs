//! Closes a flat mesh into a solid.

use glam::DVec3;

use super::flat_mesh::FlatMesh;

impl FlatMesh {
    /// Adds a flat floor at height `base`, and walls from the border down to it.
    pub fn close(&mut self, base: f64) {
        let border = self.border();

        // The floor is a copy of the top, so the point under point `i` is `i + below`.
        let below = self.points.len() as u32;
        self.points.extend_from_within(..);
        for point in &mut self.points[below as usize..] {
            point.z = base;
        }
        self.normals.resize(self.points.len(), DVec3::NEG_Z);

        let top_count = self.triangles.len();
        self.triangles.reserve(top_count + 2 * border.len());
        for facet in 0..top_count {
            let [a, b, c] = self.triangles[facet];
            self.triangles.push([a + below, c + below, b + below]);
        }
        for [a, b] in border {
            self.triangles.push([a, a + below, b + below]);
            self.triangles.push([a, b + below, b]);
        }
    }
}
