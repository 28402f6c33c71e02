//! The level halfway through a triadic step, after its first √3 step.
//!
//! Its mesh joins each Z to the corners of its triangle and to the Z beyond each inner edge, which is dropped. Edges on
//! the border stay. That makes three triangles for each old one.

use glam::DVec3;

use super::spacing::Spacing;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::scheme::powell_sabin::omega::Omega;
use crate::core::scheme::powell_sabin::spline::Spline;
use crate::core::scheme::powell_sabin::step::Step;
use crate::core::surface::Patches;

impl Spline {
    /// The point of the surface over a triangle's Z.
    pub fn centre(&self, triangle: TriangleId) -> DVec3 {
        let at = self.split(triangle).centre;
        self.mesh.triangle(triangle).point(at).extend(self.patch(triangle).value(at))
    }

    /// The control triangle of an old vertex after one √3 step: shrunk by its reach.
    pub fn half_step_control_at_vertex(&self, vertex: VertexId, omega: Omega) -> [DVec3; 3] {
        let contact = self.mesh.points[vertex].extend(self.tangents[vertex].z);
        let reach = Spacing::around(self, vertex, Step::Triadic, omega).reach;
        self.control_triangle(vertex).map(|point| contact.lerp(point, reach))
    }

    /// The control triangle of the new vertex at Z after one √3 step (Theorem 3.1). Each point is a PS-point of an old
    /// vertex, lifted to its tangent plane, and so a convex combination of that vertex's control points.
    pub fn half_step_control_at_centre(&self, triangle: TriangleId) -> [DVec3; 3] {
        let centre = self.mesh.triangle(triangle).point(self.split(triangle).centre);
        self.mesh.corners(triangle).map(|vertex| {
            let halfway = (centre - self.mesh.points[vertex]) / 2.0;
            self.on_tangent_plane(vertex, halfway)
        })
    }
}
