//! What a scheme provides to make a surface.

use std::sync::Arc;

use crate::core::base::geometry::Tangent;
use crate::core::bezier::Patch;
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

/// A patch for each triangle of a mesh. Patches are made on demand, so that memory stays near that of the data.
pub(crate) trait Patches: Send + Sync {
    fn mesh(&self) -> &Arc<Mesh>;

    fn patch(&self, triangle: TriangleId) -> Patch;

    /// The tangent plane at each vertex, if these are at hand.
    fn tangents(&self) -> Option<&PerVertex<Tangent>> {
        None
    }

    /// Whether the construction itself makes every join C¹. Otherwise verdicts examine the joins.
    fn is_smooth_by_construction(&self) -> bool;

    fn provenance(&self, _triangle: TriangleId) -> Provenance {
        Provenance::Own
    }

    /// The patches that these were subdivided from.
    fn coarser(&self) -> Option<Arc<dyn Patches>> {
        None
    }

    /// The triangle of [`Self::coarser`] whose patch this one is a part of, unless an edit has changed it since.
    fn parent(&self, _triangle: TriangleId) -> Option<TriangleId> {
        None
    }
}

/// The numbers that a patch's ordinates were computed from, whose rounding they carry.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Provenance {
    /// The data at its own corners and around them.
    Own,
    /// The ordinates of a coarser patch, which were at most this large.
    Coarser(f64),
    /// All of the data, through one system of equations.
    Whole,
    /// Nobody knows, since the patch came from a file or a net.
    Unknown,
}
