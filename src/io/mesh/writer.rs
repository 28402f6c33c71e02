//! What a format of meshes declares, and what it is given to write.

use std::io::{self, Write};

use glam::DVec3;

use crate::core::base::geometry::Bounds;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::verdict::{Property, Report};
use crate::document::units::Units;

/// A mesh that lies this many times its own size from zero would lose over four bits in single precision.
const FAR_FROM_ZERO: f64 = 20.0;

pub(crate) struct MeshContents<'a> {
    pub mesh: &'a FlatMesh,
    /// What a format in single precision subtracts from every point.
    pub origin: DVec3,
    /// Those of the mesh, for a format that prescribes its own.
    pub units: Option<Units>,
    /// One for each of the writer's `verdicts`.
    pub reports: &'a [Report],
}

type WriteMesh = fn(&MeshContents<'_>, &mut dyn Write) -> io::Result<()>;

#[derive(Clone, Copy)]
pub(crate) struct MeshWriter {
    pub write: WriteMesh,
    /// Whether points are rounded to single precision.
    pub is_single_precision: bool,
    /// Whether the origin is subtracted and other programs will not add it back, so that the user must be told.
    pub loses_origin: bool,
    /// The properties whose verdicts the file holds.
    pub verdicts: &'static [Property],
}

impl MeshWriter {
    /// A format that holds the surface's mesh where it lies, and nothing else.
    pub const fn plain(write: WriteMesh) -> Self {
        Self { write, is_single_precision: false, loses_origin: false, verdicts: &[] }
    }
}

/// What to subtract before rounding to single precision, which cannot hold map coordinates.
pub(crate) fn single_precision_origin(mesh: &FlatMesh) -> DVec3 {
    let bounds = Bounds::of(mesh.points.iter().map(|point| point.truncate()));
    let is_far = bounds.min.abs().max_element() > FAR_FROM_ZERO * bounds.size().max_element();
    if is_far { bounds.exact_origin().extend(0.0) } else { DVec3::ZERO }
}
