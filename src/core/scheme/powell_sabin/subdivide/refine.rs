//! One whole step: the finer mesh with its splits and PS-triangles, and the same spline on it.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;

use super::children::Parent;
use super::hexagon::{Spacing, crossing};
use super::vertices::NewVertices;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list};
use crate::core::base::geometry::{Tangent, Triangle};
use crate::core::bezier::{Patch, SixSplit, Split};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::enclose::least_triangle;
use crate::core::scheme::powell_sabin::refinement::{Omega, Refinement, Step};
use crate::core::scheme::powell_sabin::spline::{Descent, Limits, Spline};
use crate::core::scheme::powell_sabin::split::ps_points;
use crate::core::surface::{Patches, Surface};

/// For a dyadic step Z must be inside the triangle of its three R by this share, so that rounding does not decide.
const DYADIC_MARGIN: f64 = 1e-6;

impl Spline {
    /// The same surface on the refinement's mesh. Each new vertex takes the surface's own tangent plane.
    pub fn refined(self: &Arc<Self>, refinement: Arc<Refinement>) -> Self {
        // Only a spline's own ordinates matter to how it snaps, so the scale is left out.
        let surface = Surface::new(self.clone(), 0.0);
        let limits: PerTriangle<Limits> =
            TriangleId::par_all(self.mesh.triangles.len()).map(|triangle| self.limits(&surface, triangle)).collect();
        let new_tangents = refinement.parents.par_iter().map(|&(triangle, at)| {
            let tangent = self.tangent_at(triangle, at);
            let Limits { lowest, highest, .. } = limits[triangle];
            let z = surface.snap(triangle, &self.patch(triangle)).apply(tangent.z.max(lowest).min(highest));
            Tangent { z, ..tangent }
        });
        let mut tangents = self.tangents.clone();
        tangents.par_extend(new_tangents);
        let descent = Descent { coarse: self.clone(), limits, edited: BTreeSet::new() };
        let kinks = self.kinks.refined(&refinement);
        Self {
            mesh: refinement.mesh.clone(),
            tangents,
            kinks,
            common_split: None,
            refinement: Some(refinement),
            descent: Some(descent),
        }
    }

    /// Taken from the coarsest level that holds the same polynomial, so that the rounding of one level is not magnified
    /// by the slivers of the next.
    fn tangent_at(&self, triangle: TriangleId, at: DVec3) -> Tangent {
        if let Some(descent) = &self.descent
            && let Some(parent) = self.parent(triangle)
        {
            let point = self.mesh.triangle(triangle).point(at);
            return descent.coarse.tangent_at(parent, descent.coarse.mesh.triangle(parent).nearest(point).0);
        }
        if self.is_kinked(triangle) {
            let sample = self.patch(triangle).sample(at);
            return Tangent { z: sample.z, gradient: sample.gradient };
        }
        // Measured from the nearest corner, the small pieces around it keep all their digits.
        let corners = self.mesh.corners(triangle);
        let nearest = corners[at.max_position()];
        let base = self.tangents[nearest].z;
        let shape = Triangle(corners.map(|vertex| self.mesh.points[vertex] - self.mesh.points[nearest]));
        let tangents = corners.map(|vertex| Tangent { z: self.tangents[vertex].z - base, ..self.tangents[vertex] });
        let sample = Patch::Split(SixSplit::new(shape, self.split(triangle), tangents)).sample(at);
        Tangent { z: base + sample.z, gradient: sample.gradient }
    }

    fn limits(&self, surface: &Surface, triangle: TriangleId) -> Limits {
        let six = self.six_split(triangle);
        let ordinates = six.ordinates.as_flattened();
        let lowest = ordinates.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = ordinates.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let patch = Patch::Split(six);
        let snap = surface.snap(triangle, &patch);
        Limits {
            lowest: snap.apply(lowest),
            highest: snap.apply(highest),
            magnitude: surface.magnitude(triangle, &patch),
        }
    }

    /// The triangles whose Z is not inside the triangle of their three R, so that a dyadic step is impossible.
    pub fn dyadic_obstacles(&self) -> Vec<TriangleId> {
        let is_obstacle = |&triangle: &TriangleId| {
            let split = self.split(triangle);
            (0..3).any(|corner| crossing(&split, corner) > 1.0 - DYADIC_MARGIN)
        };
        TriangleId::par_all(self.mesh.triangles.len()).filter(is_obstacle).collect()
    }
}

impl Refinement {
    pub fn new(coarse: &Spline, step: Step, omega: Omega) -> Result<Self> {
        step.size_after(coarse.mesh.triangles.len(), 1)?;
        if step == Step::Dyadic {
            refuse_dyadic_obstacles(coarse)?;
        }

        let old_count = coarse.mesh.points.len();
        let spacings: PerVertex<Spacing> =
            VertexId::par_all(old_count).map(|vertex| Spacing::around(coarse, vertex, step, omega)).collect();
        let new_vertices = NewVertices::of(coarse, step, &spacings);
        let (fine, splits) = cut_triangles(coarse, &spacings, &new_vertices);
        refuse_collapsed_pieces(&fine, &splits)?;

        let ps_triangle = |vertex: VertexId| {
            if vertex.index() < old_count {
                return Triangle(coarse.ps_triangle(vertex).0.map(|corner| corner * spacings[vertex].shrink));
            }
            match step {
                Step::Triadic => new_vertices.inherited[vertex.index() - old_count],
                // A dyadic step has no rule to inherit by.
                Step::Dyadic => least_triangle(&ps_points(&fine, vertex, |triangle| splits[triangle])),
            }
        };
        let ps_triangles = VertexId::par_all(fine.points.len()).map(ps_triangle).collect();

        Ok(Self {
            step,
            omega,
            coarse: coarse.mesh.clone(),
            mesh: Arc::new(fine),
            splits,
            ps_triangles,
            parents: new_vertices.parents,
        })
    }
}

/// The fine mesh, and the split of each of its triangles.
fn cut_triangles(
    coarse: &Spline,
    spacings: &PerVertex<Spacing>,
    new_vertices: &NewVertices,
) -> (Mesh, PerTriangle<Split>) {
    let mesh = &coarse.mesh;
    let parent = |triangle: TriangleId| Parent {
        split: coarse.split(triangle),
        corners: mesh.corners(triangle),
        spacings: mesh.corners(triangle).map(|vertex| spacings[vertex]),
        on_edges: new_vertices.on_edges[triangle],
        centre: new_vertices.at_centre(triangle),
    };
    let (triangles, splits): (Vec<[VertexId; 3]>, Vec<Split>) =
        TriangleId::par_all(mesh.triangles.len()).flat_map_iter(|triangle| parent(triangle).cut()).unzip();

    let new_points = new_vertices.parents.iter().map(|&(triangle, at)| mesh.triangle(triangle).point(at));
    let points = mesh.points.iter().copied().chain(new_points).collect();
    (Mesh::new(mesh.frame, points, triangles.into()), splits.into())
}

fn refuse_dyadic_obstacles(coarse: &Spline) -> Result<()> {
    let obstacles = coarse.dyadic_obstacles();
    if obstacles.is_empty() {
        return Ok(());
    }
    let listed = abridged_list(obstacles.iter().map(TriangleId::to_string));
    let cause = "a dyadic step needs each split point inside the triangle of its three edge points";
    let message = format!("{cause}, and it is not in triangles {listed}; a triadic step works on any mesh");
    Err(Error::new(ErrorKind::Unsupported, message).with_triangles(obstacles))
}

/// Refuses a mesh in which rounding has left a triangle, or one of its six pieces, without area.
fn refuse_collapsed_pieces(fine: &Mesh, splits: &PerTriangle<Split>) -> Result<()> {
    let is_sound = |triangle: TriangleId| {
        let split = &splits[triangle];
        fine.triangle(triangle).double_area() > 0.0
            && split.centre.min_element() > 0.0
            && split.along.iter().all(|&share| share > 0.0 && share < 1.0)
    };
    if TriangleId::par_all(splits.len()).all(is_sound) {
        return Ok(());
    }
    let message = "some triangles are too thin to subdivide this far, so only fewer steps are possible";
    Err(Error::new(ErrorKind::Numerical, message).with_remedy(Remedy::TrimSlivers))
}

/// The level halfway through a triadic step, after its first √3 step.
///
/// Its mesh joins each Z to the corners of its triangle and to the Z beyond each inner edge, which is dropped. Edges on
/// the border stay. That makes three triangles for each old one.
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
