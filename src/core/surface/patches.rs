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
}
