//! The record of one subdivision step. The `subdivide` module makes it.

use std::sync::Arc;

use glam::DVec3;

use super::omega::Omega;
use super::step::Step;
use crate::core::base::geometry::Triangle;
use crate::core::bezier::Split;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId};

/// What a step does to the mesh. It does not depend on the heights, so edits reuse it.
pub(crate) struct Refinement {
    pub step: Step,
    /// As it was asked for. A dyadic step ignores it.
    pub omega: Omega,
    pub coarse: Arc<Mesh>,
    /// The finer mesh. The coarse vertices come first in it, with the same indices.
    pub mesh: Arc<Mesh>,
    pub(super) splits: PerTriangle<Split>,
    /// Each is relative to its vertex.
    pub(super) ps_triangles: PerVertex<Triangle>,
    /// For each new vertex, a coarse triangle that holds it and its barycentric coordinates there.
    pub(super) parents: Vec<(TriangleId, DVec3)>,
}
