//! Brings the content of an older document up to today's format, with the surface that it was saved with.
//!
//! Formats 1 and 2 did not name their methods. This is the one place that says which ones they used.

use super::{Content, Scattered};
use crate::core::data::dataset::Dataset;
use crate::core::data::methods::{CreaseMethod, CubicMethod, LatticeMethod, Methods, QuarticMethod, ShapingMethod};
use crate::core::mesh::domain::Role;

/// The version that is written, and the newest that is read. Later versions only add fields, so one reader serves all.
pub(crate) const FORMAT_VERSION: u64 = 3;

pub(crate) fn upgrade(content: &mut Content, version: u64) {
    let Some(scattered) = content.scattered_mut() else { return };
    if version < 2 {
        calibrate_as_format_1(scattered);
    }
    if version < 3 {
        name_older_methods(scattered);
    }
}

/// Format 1 measured a missing calibration in its own way, and the surface depends on it.
fn calibrate_as_format_1(scattered: &mut Scattered) {
    if scattered.calibration.is_none() {
        // Data that cannot be calibrated are refused when they are fitted.
        scattered.calibration = Dataset::calibration_of_format_1(&scattered.sites, &scattered.domain).ok();
    }
}

fn name_older_methods(scattered: &mut Scattered) {
    let Some(calibration) = &mut scattered.calibration else { return };
    // Format 2 brought the limiter together with the calmer cubic and quartic. A document of format 1 that was saved
    // again as format 2 has none of the three.
    let (cubic, quartic) = if calibration.estimator.limited {
        (CubicMethod::Calmed, QuarticMethod::ThinInThirds)
    } else {
        (CubicMethod::AsAsked, QuarticMethod::WholeTriangles)
    };
    // A document with no crease has no surface to keep in that respect.
    let has_creases = scattered.domain.sketch.has(Role::Crease);
    let creases = if has_creases { CreaseMethod::EvenlyRounded } else { CreaseMethod::default() };
    // Nor has one that is not smoothed to a shape.
    let is_shaped = scattered.options.smooth.is_some() && scattered.options.is_constrained();
    let shaping = if is_shaped { ShapingMethod::FromLevel } else { ShapingMethod::default() };
    calibration.methods = Methods { cubic, quartic, creases, lattice: LatticeMethod::PartlyEven, shaping };
}
