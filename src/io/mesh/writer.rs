//! What a format of meshes declares, and what it is given to write.

use std::io::{self, Write};

use glam::{DVec2, DVec3};

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::verdict::{Property, Report};
use crate::document::units::Units;

/// A mesh that lies this many times its own size from zero would lose over four bits in single precision.
const FAR_FROM_ZERO: f64 = 20.0;
/// Heights are moved to zero if rounding would take more than this share of the tolerance.
const MOST_OF_TOLERANCE: f64 = 0.1;
/// A mesh is refused if rounding would take more than this share of its size along an axis.
const MOST_OF_SIZE: f64 = 1e-3;

pub(crate) struct MeshContents<'a> {
    pub mesh: &'a FlatMesh,
    /// The mesh's last points repeat these, with the normals of other sides of a sharp edge.
    pub originals: &'a [u32],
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
    /// Whether it lists points with their normals. Otherwise each facet has its own three corners.
    pub has_points: bool,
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
        Self { write, has_points: true, is_single_precision: false, loses_origin: false, verdicts: &[] }
    }
}

/// What to subtract before rounding to single precision, which holds neither map coordinates nor relief far above zero.
/// Refuses a mesh that it cannot hold even so.
pub(crate) fn single_precision_origin(mesh: &FlatMesh, tolerance: f64, format_name: &str) -> Result<DVec3> {
    let plan = Bounds::of(mesh.points.iter().map(|point| point.truncate()));
    let heights = Bounds::of(mesh.points.iter().map(|point| DVec2::splat(point.z)));
    let is_far = plan.min.abs().max_element() > FAR_FROM_ZERO * plan.size().max_element();
    let is_high = single_rounding(heights.min.x.abs().max(heights.max.x.abs())) > MOST_OF_TOLERANCE * tolerance;
    let plan_origin = if is_far { plan.exact_origin() } else { DVec2::ZERO };
    let has_relief = heights.size().x > 0.0;
    let origin = plan_origin.extend(if is_high && has_relief { heights.exact_origin().x } else { 0.0 });

    let [low, high] = [plan.min.extend(heights.min.x) - origin, plan.max.extend(heights.max.x) - origin];
    let reach = low.abs().max(high.abs());
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let size = high[axis] - low[axis];
        let is_held =
            reach[axis] <= f64::from(f32::MAX) && (size == 0.0 || single_rounding(reach[axis]) <= MOST_OF_SIZE * size);
        ensure!(
            is_held,
            Unsupported,
            "{format_name} has only single precision, which cannot hold this {name}; use .ply or .obj"
        );
    }
    ensure!(
        heights.size().x == 0.0 || single_rounding(reach.z) <= tolerance,
        Unsupported,
        "{format_name} has only single precision, which is coarser than this tolerance; use .ply or .obj"
    );
    Ok(origin)
}

/// How far single precision may round a number of this size.
fn single_rounding(size: f64) -> f64 {
    size.max(f64::from(f32::MIN_POSITIVE)) * f64::from(f32::EPSILON) / 2.0
}
