//! Powell-Sabin splines (Vanraes, Windmolders, Bultheel and Dierckx, "Automatic construction of control triangles for
//! subdivided Powell-Sabin splines").
//!
//! A spline is held as a tangent plane per vertex. That is equivalent to its three B-spline coefficients there, which
//! are the plane's heights over the corners of the vertex's PS-triangle.

mod bounds;
mod convergence;
mod enclose;
mod subdivide;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::core::base::geometry::{CORNERS, Tangent, Triangle, next, previous};
use crate::core::bezier::{Patch, SixSplit, Split};
use crate::core::mesh::{Mesh, PerVertex, TriangleId, VertexId};
use crate::core::surface::Patches;
pub(super) use bounds::safe_gamma;
pub(crate) use convergence::Closeness;
pub(crate) use subdivide::{Refinement, Step};

pub(crate) struct Spline {
    pub mesh: Arc<Mesh>,
    pub tangents: PerVertex<Tangent>,
    /// The split points and PS-triangles of a subdivided spline. Otherwise they are found on demand.
    pub refinement: Option<Arc<Refinement>>,
}

impl Spline {
    pub fn new(mesh: Arc<Mesh>, tangents: PerVertex<Tangent>) -> Self {
        Self { mesh, tangents, refinement: None }
    }

    pub fn split(&self, triangle: TriangleId) -> Split {
        self.refinement
            .as_ref()
            .map_or_else(|| incentre_split(&self.mesh, triangle), |refinement| refinement.splits[triangle])
    }

    /// The vertex's PS-triangle, relative to the vertex.
    pub fn ps_triangle(&self, vertex: VertexId) -> Triangle {
        match &self.refinement {
            Some(refinement) => refinement.ps_triangles[vertex],
            None => enclose::least_triangle(&ps_points(&self.mesh, vertex, |triangle| self.split(triangle))),
        }
    }

    /// The tangent plane that is 1 at one control point of a vertex and 0 at the other two.
    pub fn basis_tangent(&self, vertex: VertexId, corner: usize) -> Tangent {
        let triangle = self.ps_triangle(vertex);
        let gradient = DVec2::new(triangle.direction(DVec2::X)[corner], triangle.direction(DVec2::Y)[corner]);
        Tangent { z: triangle.barycentric(DVec2::ZERO)[corner], gradient }
    }

    /// The B-spline of one control point.
    pub fn basis(&self, vertex: VertexId, corner: usize) -> Self {
        let mut tangents = PerVertex::filled(Tangent::default(), self.tangents.len());
        tangents[vertex] = self.basis_tangent(vertex, corner);
        Self { mesh: self.mesh.clone(), tangents, refinement: self.refinement.clone() }
    }

    /// The three control points of a vertex. Their triangle touches the surface there.
    pub fn control_triangle(&self, vertex: VertexId) -> [DVec3; 3] {
        self.ps_triangle(vertex)
            .0
            .map(|offset| (self.mesh.points[vertex] + offset).extend(self.tangents[vertex].at(offset)))
    }

    fn six_split(&self, triangle: TriangleId) -> SixSplit {
        let [a, b, c] = self.mesh.corners(triangle);
        let tangents = [self.tangents[a], self.tangents[b], self.tangents[c]];
        SixSplit::new(self.mesh.triangle(triangle), self.split(triangle), tangents)
    }
}

impl Patches for Spline {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        Patch::Split(self.six_split(triangle))
    }

    fn tangents(&self) -> Option<&PerVertex<Tangent>> {
        Some(&self.tangents)
    }

    fn is_smooth_by_construction(&self) -> bool {
        true
    }
}

/// The PS-points of a vertex, relative to it: itself, and halfway to each Z and R around it.
fn ps_points(mesh: &Mesh, vertex: VertexId, split_of: impl Fn(TriangleId) -> Split) -> Vec<DVec2> {
    let around = mesh.star(vertex).flat_map(|(index, corner)| {
        let (triangle, split) = (mesh.triangle(index), split_of(index));
        let relative = Triangle(triangle.0.map(|point| point - mesh.points[vertex]));
        [split.centre, split.on_edge(next(corner)), split.on_edge(previous(corner))]
            .map(|at| relative.point((at + CORNERS[corner]) / 2.0))
    });
    std::iter::once(DVec2::ZERO).chain(around).collect()
}

/// Splits at the incentre. The line to the next incentre then always crosses the edge between them.
fn incentre_split(mesh: &Mesh, index: TriangleId) -> Split {
    let triangle = mesh.measured(index);
    let lengths = DVec3::new(triangle.edge(0).length(), triangle.edge(1).length(), triangle.edge(2).length());
    let along = |edge: usize| {
        let (from, to, base) = (triangle.0[next(edge)], triangle.0[previous(edge)], lengths[edge]);
        let (foot, radius) =
            incircle(to - from, triangle.0[edge] - from, [base, lengths[previous(edge)], lengths[next(edge)]]);
        let Some((other, far)) = mesh.beyond(index, edge) else { return foot };
        let apex = mesh.frame.measured(mesh.points[mesh.corners(other)[far]]);
        let (other_foot, other_radius) =
            incircle(to - from, apex - from, [base, apex.distance(from), apex.distance(to)]);
        (foot * other_radius + other_foot * radius) / (radius + other_radius)
    };
    // Beside a needle R nears a corner, and slopes in a narrower piece than this would be lost to rounding. Moving R
    // off the line between the incentres creases the needle, so only R is held back, never the incircles' feet.
    const MARGIN: f64 = 1e-7;
    let along = [along(0), along(1), along(2)].map(|share| share.clamp(MARGIN, 1.0 - MARGIN));
    Split { centre: lengths / lengths.element_sum(), along }
}

/// How far along `base` the incircle touches it, and its radius, given the sides' lengths: the base, then the sides
/// at its start and at its end.
fn incircle(base: DVec2, apex: DVec2, [length, near, far]: [f64; 3]) -> (f64, f64) {
    ((length + near - far) / (2.0 * length), base.perp_dot(apex).abs() / (length + near + far))
}
