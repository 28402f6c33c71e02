//! What every fit asks of the heights first: how large they are, and whether they keep the bounds.

use super::keep::Keep;
use super::options::FitOptions;
use crate::core::base::error::{ErrorKind, Remedy, Result};
use crate::core::base::number::Exact;
use crate::core::data::dataset::Dataset;

/// The largest height; or, if all heights are zero, how far the supplied slopes could rise over the domain.
pub(super) fn height_scale(dataset: &Dataset) -> f64 {
    let highest = dataset.tangents.iter().map(|tangent| tangent.z.abs()).fold(0.0, f64::max);
    if highest > 0.0 {
        return dataset.calibration.scale_for(highest);
    }
    let steepest = dataset.tangents.iter().map(|tangent| tangent.gradient.length()).fold(0.0, f64::max);
    let diagonal = dataset.mesh.bounds().size().length();
    dataset.calibration.scale_for(steepest * diagonal)
}

/// No surface through the data can keep a bound that the data in its domain break.
pub(super) fn refuse_data_out_of_range(dataset: &Dataset, options: &FitOptions) -> Result<()> {
    refuse_each_bound(dataset, options).map_err(|error| error.with_remedy(Remedy::Smooth))
}

fn refuse_each_bound(dataset: &Dataset, options: &FitOptions) -> Result<()> {
    if options.keep == Keep::Positive {
        let cause = "a surface through negative data cannot be kept positive";
        dataset.refuse_any(|site| site.z < 0.0, ErrorKind::WrongShape, cause, "correct them, or keep no shape")?;
    }
    if let Some(min) = options.min {
        let cause = format!("data lie under the minimum {}", Exact(min));
        dataset.refuse_any(|site| site.z < min, ErrorKind::WrongShape, &cause, "lower it")?;
    }
    if let Some(max) = options.max {
        let cause = format!("data lie over the maximum {}", Exact(max));
        dataset.refuse_any(|site| site.z > max, ErrorKind::WrongShape, &cause, "raise it")?;
    }
    Ok(())
}
