//! Subdivision: the same spline on a finer mesh.
//!
//! ```text
//!           V2                 A √3 step puts a vertex at each Z. A second one puts two on each old edge, A and B, where
//!          /  \                the first left its split points. Together they cut a triangle into nine, and that
//!         A----B               triadic step is taken here at once, so that a border edge needs no triangle beyond it.
//!        / \  / \
//!       B---Z----A             A dyadic step puts one vertex at each R instead, and cuts a triangle into four.
//!      / \ /  \ / \
//!    V0---A--R-B---V1          Every new split point lies on a line of the old split, so no old join is lost.
//! ```
//!
//! The paper says to decrease ω when Z falls outside the hexagon of the A and B. With its (3.1), A = ω·V + (1 − ω)·R,
//! ω must increase. We halve 1 − ω, which is called the vertex's reach here.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Spline, enclose, ps_points};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list, ensure};
use crate::core::base::geometry::{CORNERS, Tangent, Triangle, next, previous};
use crate::core::base::limits;
use crate::core::bezier::Split;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::Patches;

/// 1 − ω for ω = ⅓. It keeps equilateral triangles equilateral.
const TWO_THIRDS: f64 = 2.0 / 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Step {
    Triadic,
    Dyadic,
}

impl Step {
    /// Into how many parts it cuts an edge.
    pub fn arity(self) -> usize {
        match self {
            Self::Triadic => 3,
            Self::Dyadic => 2,
        }
    }

    /// The number of triangles after `count` of these steps, or a refusal that gives it.
    pub fn size_after(self, triangles: usize, count: usize) -> Result<usize> {
        let (size, limit) =
            (triangles as f64 * (self.arity() as f64).powf(2.0 * count as f64), limits::REFINED_TRIANGLES);
        let written = if size < 1e15 {
            format!("{size:.0}")
        } else {
            format!("about 10^{:.0}", (triangles as f64).log10() + 2.0 * count as f64 * (self.arity() as f64).log10())
        };
        ensure!(
            size <= limit as f64,
            TooLarge,
            "subdividing would make {written} triangles, over the limit of {limit}; take fewer steps"
        );
        Ok(size as usize)
    }
}

/// What a step does to the mesh. It does not depend on the heights, so edits reuse it.
pub(crate) struct Refinement {
    pub step: Step,
    pub coarse: Arc<Mesh>,
    pub mesh: Arc<Mesh>,
    pub(super) splits: PerTriangle<Split>,
    /// Per vertex, relative to it.
    pub(super) ps_triangles: PerVertex<Triangle>,
    /// For each new vertex, a coarse triangle that holds it and where.
    parents: Vec<(TriangleId, DVec3)>,
}

/// How far towards R the new edge vertices beside an old vertex stand, and how far towards Z its new split points do.
#[derive(Clone, Copy)]
struct Around {
    reach: f64,
    shrink: f64,
}

/// A new triangle in the barycentric coordinates of its parent.
struct Child {
    vertices: [VertexId; 3],
    corners: [DVec3; 3],
    centre: DVec3,
}

/// The share of the way from a corner to Z at which the line between its two R crosses.
fn crossing(split: &Split, corner: usize) -> f64 {
    let (out, back) = (split.along[previous(corner)], 1.0 - split.along[next(corner)]);
    (split.centre[next(corner)] / out + split.centre[previous(corner)] / back).recip()
}

impl Spline {
    fn around(&self, vertex: VertexId, step: Step) -> Around {
        // Z must clear the hexagon by some margin, or the triangles beside it would have no width.
        const CLEAR: f64 = 0.9;
        let crossings = || self.mesh.star(vertex).map(|(triangle, corner)| crossing(&self.split(triangle), corner));
        let (mut reach, farthest) =
            (if step == Step::Dyadic { 1.0 } else { TWO_THIRDS }, crossings().fold(0.0, f64::max));
        while step == Step::Triadic && reach * farthest > CLEAR {
            reach /= 2.0;
        }
        Around { reach, shrink: TWO_THIRDS * reach * crossings().fold(1.0, f64::min) }
    }

    /// The triangles whose Z is not inside the triangle of their three R, so that a dyadic step is impossible.
    pub fn dyadic_obstacles(&self) -> Vec<TriangleId> {
        let is_obstacle =
            |&triangle: &TriangleId| (0..3).any(|corner| crossing(&self.split(triangle), corner) > 1.0 - 1e-6);
        TriangleId::par_all(self.mesh.triangles.len()).filter(is_obstacle).collect()
    }

    /// The control triangle of an old vertex after one √3 step: shrunk by its reach.
    pub fn half_step_control_at_vertex(&self, vertex: VertexId) -> [DVec3; 3] {
        let (contact, reach) =
            (self.mesh.points[vertex].extend(self.tangents[vertex].z), self.around(vertex, Step::Triadic).reach);
        self.control_triangle(vertex).map(|point| contact.lerp(point, reach))
    }

    /// The control triangle of the new vertex at Z after one √3 step (Theorem 3.1). Each point is a PS-point of an old
    /// vertex, lifted to its tangent plane, and so a convex combination of that vertex's control points.
    pub fn half_step_control_at_centre(&self, triangle: TriangleId) -> [DVec3; 3] {
        let centre = self.mesh.triangle(triangle).point(self.split(triangle).centre);
        self.mesh.corners(triangle).map(|vertex| {
            let offset = (centre - self.mesh.points[vertex]) / 2.0;
            (self.mesh.points[vertex] + offset).extend(self.tangents[vertex].at(offset))
        })
    }

    pub fn refined(&self, refinement: Arc<Refinement>) -> Self {
        let mut tangents = self.tangents.clone();
        tangents.par_extend(refinement.parents.par_iter().map(|&(triangle, at)| {
            let sample = self.patch(triangle).sample(at);
            Tangent { z: sample.z, gradient: sample.gradient }
        }));
        Self { mesh: refinement.mesh.clone(), tangents, refinement: Some(refinement) }
    }
}

impl Refinement {
    pub fn new(coarse: &Spline, step: Step) -> Result<Self> {
        let mesh = &coarse.mesh;
        step.size_after(mesh.triangles.len(), 1)?;
        let obstacles = if step == Step::Dyadic { coarse.dyadic_obstacles() } else { Vec::new() };
        if !obstacles.is_empty() {
            let listed = abridged_list(obstacles.iter().map(TriangleId::to_string));
            let cause = "a dyadic step needs each split point inside the triangle of its three edge points";
            return Err(Error::new(
                ErrorKind::BadOption,
                format!("{cause}, and it is not in triangles {listed}; a triadic step works on any mesh"),
            )
            .with_triangles(obstacles));
        }
        let around: PerVertex<Around> =
            VertexId::par_all(mesh.points.len()).map(|vertex| coarse.around(vertex, step)).collect();
        let (parents, edge_vertices, new_controls) = new_vertices(coarse, step, &around);
        let first_centre =
            mesh.points.len() + parents.len() - if step == Step::Triadic { mesh.triangles.len() } else { 0 };
        let (triangles, splits): (Vec<[VertexId; 3]>, Vec<Split>) = TriangleId::par_all(mesh.triangles.len())
            .flat_map_iter(|triangle| {
                let (split, around) = (coarse.split(triangle), mesh.corners(triangle).map(|vertex| around[vertex]));
                let centre = (step == Step::Triadic).then_some(VertexId::new(first_centre + triangle.index()));
                let children = children(&split, around, mesh.triangles[triangle], edge_vertices[triangle], centre);
                children
                    .iter()
                    .map(|child| (child.vertices, child.split(&children, &split, around)))
                    .collect::<Vec<_>>()
            })
            .unzip();
        let points = mesh
            .points
            .iter()
            .copied()
            .chain(parents.iter().map(|&(triangle, at)| mesh.triangle(triangle).point(at)))
            .collect();
        let splits = PerTriangle::from(splits);
        let fine = Mesh::new(mesh.frame, points, triangles.into());
        let is_sound = |(index, split): (usize, &Split)| {
            fine.triangle(TriangleId::new(index)).double_area() > 0.0
                && split.centre.min_element() > 0.0
                && split.along.iter().all(|&t| t > 0.0 && t < 1.0)
        };
        if !splits.par_iter().enumerate().all(is_sound) {
            return Err(Error::new(
                ErrorKind::Io,
                "some triangles are too thin to subdivide this far, so only fewer steps are possible",
            )
            .with_remedy(Remedy::TrimSlivers));
        }
        let shrunk =
            |vertex: VertexId| Triangle(coarse.ps_triangle(vertex).0.map(|corner| corner * around[vertex].shrink));
        let ps_triangle = |vertex: VertexId| match vertex.index().checked_sub(mesh.points.len()) {
            None => shrunk(vertex),
            Some(new) if step == Step::Triadic => new_controls[new],
            // A dyadic step has no rule to inherit by.
            Some(_) => enclose::least_triangle(&ps_points(&fine, vertex, |triangle| splits[triangle])),
        };
        let ps_triangles = VertexId::par_all(fine.points.len()).map(ps_triangle).collect();
        Ok(Self { step, coarse: mesh.clone(), mesh: Arc::new(fine), splits, ps_triangles, parents })
    }
}

/// The vertices on each edge of a triangle, from its start to its end. A dyadic step has the same one twice.
type EdgeVertices = [[VertexId; 2]; 3];

/// The new vertices on the edges and then, for a triadic step, at the centres; and that step's PS-triangles for them.
fn new_vertices(
    coarse: &Spline,
    step: Step,
    around: &PerVertex<Around>,
) -> (Vec<(TriangleId, DVec3)>, PerTriangle<EdgeVertices>, Vec<Triangle>) {
    let mesh = &coarse.mesh;
    let (mut parents, mut edge_vertices, mut controls) =
        (Vec::new(), PerTriangle::filled(EdgeVertices::default(), mesh.triangles.len()), Vec::new());
    let centre = |triangle: TriangleId| mesh.triangle(triangle).point(coarse.split(triangle).centre);
    // Across a sliver, slopes are mostly rounding. A vertex on an edge takes its own from the wider side.
    let wider_side = |(triangle, edge): (TriangleId, usize)| {
        let area = |triangle: TriangleId| mesh.triangle(triangle).double_area();
        mesh.beyond(triangle, edge).filter(|&(other, _)| area(other) > 2.0 * area(triangle)).unwrap_or((triangle, edge))
    };
    for (triangle, edge) in mesh.edges().map(wider_side) {
        let (shape, on_edge, beyond) =
            (mesh.triangle(triangle), coarse.split(triangle).on_edge(edge), mesh.beyond(triangle, edge));
        // On the border, R stands in for the missing centre (the paper's §3.2.2).
        let (own_centre, other_centre) =
            (centre(triangle), beyond.map_or(shape.point(on_edge), |(other, _)| centre(other)));
        let first = VertexId::new(mesh.points.len() + parents.len());
        for corner in [next(edge), previous(edge)].into_iter().take(step.arity() - 1) {
            let at = CORNERS[corner].lerp(on_edge, around[mesh.corners(triangle)[corner]].reach);
            parents.push((triangle, at));
            controls.push(Triangle(
                [shape.0[corner], own_centre, other_centre].map(|point| (point - shape.point(at)) / 2.0),
            ));
        }
        let last = VertexId::new(first.index() + step.arity() - 2);
        edge_vertices[triangle][edge] = [first, last];
        beyond.into_iter().for_each(|(other, far)| edge_vertices[other][far] = [last, first]);
    }
    for triangle in mesh.triangle_ids().filter(|_| step == Step::Triadic) {
        parents.push((triangle, coarse.split(triangle).centre));
        // Inherited in the first √3 step, and shrunk in the second.
        controls.push(Triangle(mesh.triangle(triangle).0.map(|corner| (corner - centre(triangle)) / 2.0 * TWO_THIRDS)));
    }
    (parents, edge_vertices, controls)
}

fn children(
    split: &Split,
    around: [Around; 3],
    old: [VertexId; 3],
    on_edges: EdgeVertices,
    centre: Option<VertexId>,
) -> Vec<Child> {
    let start =
        |edge: usize| (on_edges[edge][0], CORNERS[next(edge)].lerp(split.on_edge(edge), around[next(edge)].reach));
    let end = |edge: usize| {
        (on_edges[edge][1], CORNERS[previous(edge)].lerp(split.on_edge(edge), around[previous(edge)].reach))
    };
    let child = |corners: [(VertexId, DVec3); 3], centre: DVec3| Child {
        vertices: corners.map(|c| c.0),
        corners: corners.map(|c| c.1),
        centre,
    };
    let (z, mut children) = (split.centre, Vec::with_capacity(9));
    for corner in 0..3 {
        let (out, back) = (start(previous(corner)), end(next(corner)));
        children
            .push(child([(old[corner], CORNERS[corner]), out, back], CORNERS[corner].lerp(z, around[corner].shrink)));
        if let Some(vertex) = centre {
            let on_hexagon = CORNERS[corner].lerp(z, around[corner].reach * crossing(split, corner));
            children.push(child([(vertex, z), back, out], z.lerp(on_hexagon, TWO_THIRDS)));
            children.push(child([(vertex, z), start(corner), end(corner)], z.lerp(split.on_edge(corner), TWO_THIRDS)));
        }
    }
    children.extend(centre.is_none().then(|| child([0, 1, 2].map(start), z)));
    children
}

impl Child {
    /// In the parent's coordinates a sliver is as well shaped as any triangle.
    fn split(&self, siblings: &[Self], parent: &Split, around: [Around; 3]) -> Split {
        let flat = |at: DVec3| DVec2::new(at.y, at.z);
        let shape = Triangle(self.corners.map(flat));
        let along = [0, 1, 2].map(|edge| {
            let (from, to) = (next(edge), previous(edge));
            let old_corner = |end: usize| {
                CORNERS.iter().position(|&corner| corner == self.corners[end]).map(|corner| around[corner])
            };
            let is_beyond = |other: &&Self| {
                (0..3).any(|side| {
                    [other.vertices[next(side)], other.vertices[side]] == [self.vertices[from], self.vertices[to]]
                })
            };
            // The line from this centre to the next crosses the edge. On an old edge the next one is another parent's,
            // but the crossing is known: a shrunk R beside an old vertex, and R itself in the middle.
            let towards = match (siblings.iter().find(is_beyond), old_corner(from), old_corner(to)) {
                (Some(sibling), ..) => sibling.centre,
                (None, Some(Around { reach, shrink }), _) => return shrink / reach,
                (None, _, Some(Around { reach, shrink })) => return 1.0 - shrink / reach,
                (None, None, None) => parent.on_edge((self.corners[from] + self.corners[to]).min_position()),
            };
            let line = flat(towards - self.centre);
            line.perp_dot(flat(self.centre) - shape.0[from]) / line.perp_dot(shape.edge(edge))
        });
        Split { centre: shape.barycentric(flat(self.centre)), along }
    }
}
