//! Triangle meshes for other programs.

pub(crate) mod glb;
pub(crate) mod obj;
pub(crate) mod ply;
pub(crate) mod stl;
pub(crate) mod vtu;

use glam::DVec3;

use crate::core::base::geometry::Bounds;
use crate::core::surface::flat_mesh::FlatMesh;

/// What to subtract before rounding to single precision, which cannot hold map coordinates.
pub(crate) fn single_precision_origin(facets: &FlatMesh) -> DVec3 {
    let bounds = Bounds::of(facets.points.iter().map(|point| point.truncate()));
    let is_far = bounds.min.abs().max_element() > 20.0 * bounds.size().max_element();
    if is_far { bounds.exact_origin().extend(0.0) } else { DVec3::ZERO }
}
