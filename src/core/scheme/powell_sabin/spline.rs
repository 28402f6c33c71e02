//! A Powell-Sabin spline, its control triangles and its B-splines.
//!
//! A spline is held as a tangent plane per vertex. That is equivalent to its three B-spline coefficients there, which
//! are the plane's heights over the corners of the vertex's PS-triangle.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::enclose::least_triangle;
use super::kinks::Kinks;
use super::refinement::Refinement;
use super::split::{incentre_split, ps_points};
use crate::core::base::geometry::{Tangent, Triangle};
use crate::core::bezier::{Patch, SixSplit, Split};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::{Patches, Provenance};

pub(crate) struct Spline {
    pub mesh: Arc<Mesh>,
    /// At a sharp crease, that of one side.
    pub tangents: PerVertex<Tangent>,
    pub kinks: Kinks,
    /// How every triangle is split, if that is not at its incentre.
    pub(super) common_split: Option<Split>,
    /// The split points and PS-triangles of a subdivided spline. Otherwise they are found on demand.
    pub refinement: Option<Arc<Refinement>>,
    /// What a subdivided spline was made from.
    pub(super) descent: Option<Descent>,
}

/// How a subdivided spline follows from the one before it.
pub(super) struct Descent {
    pub coarse: Arc<Spline>,
    /// For each coarse triangle.
    pub limits: PerTriangle<Limits>,
    /// The vertices whose tangent planes were changed at this level.
    pub edited: BTreeSet<VertexId>,
}

/// The ordinates of a part are convex combinations of those of the whole. On slivers rounding would carry them outside.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub lowest: f64,
    pub highest: f64,
    /// The size of the numbers that the ordinates came from, at this level or a coarser one.
    pub magnitude: f64,
}

impl Spline {
    pub fn new(mesh: Arc<Mesh>, tangents: PerVertex<Tangent>) -> Self {
        Self::with_kinks(mesh, tangents, Kinks::default())
    }

    pub fn with_kinks(mesh: Arc<Mesh>, tangents: PerVertex<Tangent>, kinks: Kinks) -> Self {
        Self { mesh, tangents, kinks, common_split: None, refinement: None, descent: None }
    }

    /// The spline of the same tangent planes, with every triangle split in this way. `None` is at the incentres.
    pub fn split_alike(self, split: Option<Split>) -> Self {
        Self { common_split: split, ..self }
    }

    /// The same spline, to be edited, and with no record of what it was subdivided from.
    pub fn copied(&self) -> Self {
        Self {
            mesh: self.mesh.clone(),
            tangents: self.tangents.clone(),
            kinks: self.kinks.clone(),
            common_split: self.common_split,
            refinement: self.refinement.clone(),
            descent: None,
        }
    }

    /// Where the triangle's Z and its three R lie.
    pub fn split(&self, triangle: TriangleId) -> Split {
        if let Some(six) = self.kinks.on(triangle) {
            return six.split;
        }
        match &self.refinement {
            Some(refinement) => refinement.splits[triangle],
            None => self.common_split.unwrap_or_else(|| incentre_split(&self.mesh, triangle)),
        }
    }

    /// The vertex's PS-triangle, relative to the vertex.
    pub fn ps_triangle(&self, vertex: VertexId) -> Triangle {
        match &self.refinement {
            Some(refinement) => refinement.ps_triangles[vertex],
            None => least_triangle(&ps_points(&self.mesh, vertex, |triangle| self.split(triangle))),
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
        let tangents = PerVertex::filled(Tangent::default(), self.tangents.len());
        let mut basis = Self { tangents, kinks: self.kinks.zeroed(), ..self.copied() };
        basis.edit(vertex, self.basis_tangent(vertex, corner));
        basis
    }

    /// The three control points of a vertex. Their triangle touches the surface there.
    pub fn control_triangle(&self, vertex: VertexId) -> [DVec3; 3] {
        let Triangle(offsets) = self.ps_triangle(vertex);
        offsets.map(|offset| self.on_tangent_plane(vertex, offset))
    }

    /// The point of a vertex's tangent plane at this offset from the vertex.
    pub(super) fn on_tangent_plane(&self, vertex: VertexId, offset: DVec2) -> DVec3 {
        (self.mesh.points[vertex] + offset).extend(self.tangents[vertex].at(offset))
    }

    /// The six quadratics on a triangle.
    pub fn six_split(&self, triangle: TriangleId) -> SixSplit {
        let [a, b, c] = self.mesh.corners(triangle);
        let tangents = [self.tangents[a], self.tangents[b], self.tangents[c]];
        let mut six = match self.kinks.on(triangle) {
            Some(&own) => own,
            None => SixSplit::new(self.mesh.triangle(triangle), self.split(triangle), tangents),
        };
        if let Some(descent) = &self.descent
            && let Some(parent) = self.parent(triangle)
        {
            let Limits { lowest, highest, .. } = descent.limits[parent];
            for ordinate in six.ordinates.as_flattened_mut() {
                *ordinate = ordinate.max(lowest).min(highest);
            }
        }
        six
    }

    /// Adds to the tangent plane at a vertex of a subdivided spline.
    pub fn edit(&mut self, vertex: VertexId, change: Tangent) {
        self.tangents[vertex].z += change.z;
        self.tangents[vertex].gradient += change.gradient;
        self.kinks.add(&self.mesh, vertex, change);
        if let Some(descent) = &mut self.descent {
            descent.edited.insert(vertex);
        }
    }

    /// The coarse triangle that holds a fine one. Each is cut into a run of the same length.
    fn holder(&self, triangle: TriangleId) -> Option<TriangleId> {
        let arity = self.refinement.as_ref()?.step.arity();
        Some(TriangleId::new(triangle.index() / (arity * arity)))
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
        if self.kinks.is_empty() { Some(&self.tangents) } else { None }
    }

    fn is_smooth_by_construction(&self) -> bool {
        self.kinks.is_empty()
    }

    fn is_kinked(&self, triangle: TriangleId) -> bool {
        self.kinks.on(triangle).is_some()
    }

    fn provenance(&self, triangle: TriangleId) -> Provenance {
        match (&self.descent, self.holder(triangle)) {
            (Some(descent), Some(holder)) => Provenance::Coarser(descent.limits[holder].magnitude),
            _ => Provenance::Own,
        }
    }

    fn coarser(&self) -> Option<Arc<dyn Patches>> {
        Some(self.descent.as_ref()?.coarse.clone())
    }

    fn parent(&self, triangle: TriangleId) -> Option<TriangleId> {
        let edited = &self.descent.as_ref()?.edited;
        if self.mesh.corners(triangle).iter().any(|vertex| edited.contains(vertex)) {
            return None;
        }
        self.holder(triangle)
    }
}
