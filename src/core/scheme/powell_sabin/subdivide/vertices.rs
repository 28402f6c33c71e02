//! The vertices that a step adds: where they lie, how they are numbered, and the PS-triangles that they inherit.
//!
//! They are numbered after the old vertices: first those on the edges, and then, for a triadic step, one at each Z.

use glam::{DVec2, DVec3};

use super::hexagon::{Spacing, TWO_THIRDS};
use crate::core::base::geometry::{CORNERS, Triangle, next, previous};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::refinement::Step;
use crate::core::scheme::powell_sabin::spline::Spline;

/// The triangle beyond an edge counts as the wider one only by this factor, so that rounding never breaks a tie.
const CLEARLY_WIDER: f64 = 2.0;

/// The new vertices on each edge of a triangle, from its start to its end. A dyadic step has the same one twice.
pub(super) type EdgeVertices = [[VertexId; 2]; 3];

pub(super) struct NewVertices {
    /// For each of them, a coarse triangle that holds it and its barycentric coordinates there.
    pub parents: Vec<(TriangleId, DVec3)>,
    /// For each of them, the PS-triangle that a triadic step gives it, relative to the vertex.
    pub inherited: Vec<Triangle>,
    pub on_edges: PerTriangle<EdgeVertices>,
    /// The vertex at the Z of the first triangle, if the step puts vertices there.
    first_centre: Option<VertexId>,
}

impl NewVertices {
    pub fn of(coarse: &Spline, step: Step, spacings: &PerVertex<Spacing>) -> Self {
        let mesh = &coarse.mesh;
        let mut new = Self {
            parents: Vec::new(),
            inherited: Vec::new(),
            on_edges: PerTriangle::filled(EdgeVertices::default(), mesh.triangles.len()),
            first_centre: None,
        };
        for (triangle, edge) in mesh.edges() {
            let (triangle, edge) = wider_side(mesh, triangle, edge);
            new.add_on_edge(coarse, step, spacings, triangle, edge);
        }
        if step == Step::Triadic {
            new.first_centre = Some(new.next_vertex(mesh));
            for triangle in mesh.triangle_ids() {
                new.add_at_centre(coarse, triangle);
            }
        }
        new
    }

    /// The vertex at a coarse triangle's Z. A dyadic step has none.
    pub fn at_centre(&self, triangle: TriangleId) -> Option<VertexId> {
        let first = self.first_centre?;
        Some(VertexId::new(first.index() + triangle.index()))
    }

    fn next_vertex(&self, coarse: &Mesh) -> VertexId {
        VertexId::new(coarse.points.len() + self.parents.len())
    }

    fn add_on_edge(
        &mut self,
        coarse: &Spline,
        step: Step,
        spacings: &PerVertex<Spacing>,
        triangle: TriangleId,
        edge: usize,
    ) {
        let mesh = &coarse.mesh;
        let shape = mesh.triangle(triangle);
        let split = coarse.split(triangle);
        let edge_point = split.on_edge(edge);
        let beyond = mesh.beyond(triangle, edge);
        let own_centre = shape.point(split.centre);
        let other_centre = match beyond {
            Some((neighbour, _)) => centre_point(coarse, neighbour),
            // On the border, R stands in for the missing centre (the paper's §3.2.2).
            None => shape.point(edge_point),
        };

        // A triadic step adds a vertex from each end. A dyadic step reaches R itself, so one end is enough.
        let ends: &[usize] = match step {
            Step::Triadic => &[next(edge), previous(edge)],
            Step::Dyadic => &[next(edge)],
        };
        let first = self.next_vertex(mesh);
        let last = VertexId::new(first.index() + ends.len() - 1);
        for &corner in ends {
            let reach = spacings[mesh.corners(triangle)[corner]].reach;
            let at = CORNERS[corner].lerp(edge_point, reach);
            let position = shape.point(at);
            let halfway = [shape.0[corner], own_centre, other_centre].map(|point| (point - position) / 2.0);
            self.parents.push((triangle, at));
            self.inherited.push(Triangle(halfway));
        }

        self.on_edges[triangle][edge] = [first, last];
        if let Some((neighbour, its_edge)) = beyond {
            self.on_edges[neighbour][its_edge] = [last, first];
        }
    }

    fn add_at_centre(&mut self, coarse: &Spline, triangle: TriangleId) {
        let shape = coarse.mesh.triangle(triangle);
        let at = coarse.split(triangle).centre;
        let position = shape.point(at);
        self.parents.push((triangle, at));
        // The first √3 step gives it the points halfway to the corners, and the second shrinks their triangle.
        self.inherited.push(Triangle(shape.0.map(|corner| (corner - position) / 2.0 * TWO_THIRDS)));
    }
}

/// The same edge as seen from the wider of its two triangles. Across a sliver, slopes are mostly rounding, so a vertex
/// on the edge takes its tangent plane from the wider side.
fn wider_side(mesh: &Mesh, triangle: TriangleId, edge: usize) -> (TriangleId, usize) {
    if let Some((neighbour, its_edge)) = mesh.beyond(triangle, edge)
        && mesh.triangle(neighbour).double_area() > CLEARLY_WIDER * mesh.triangle(triangle).double_area()
    {
        return (neighbour, its_edge);
    }
    (triangle, edge)
}

/// A triangle's Z in the plane.
fn centre_point(spline: &Spline, triangle: TriangleId) -> DVec2 {
    spline.mesh.triangle(triangle).point(spline.split(triangle).centre)
}
