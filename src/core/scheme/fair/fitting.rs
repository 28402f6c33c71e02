//! A fair spline near the data if it smooths, and otherwise through them. A refusal says how near it could come.

use std::sync::Arc;

use super::approximating::Approximation;
use super::interpolating::{Interpolator, pinned_sites};
use super::outcome::{Equations, Fair};
use super::programme::Optimum;
use super::shaping::{Shaped, Shaper};
use super::space::HeightScale;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::scheme::options::FitOptions;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::smoothing::Smoothing;
use crate::core::scheme::tuning::Chosen;

/// The vertices besides the sites. The first mesh is fair to look at. The second gives a shape more room, if it needs it.
const MORE_VERTICES: [usize; 2] = [250, 1_500];
/// A proof may move the sites by this share of their range, which is the solver's tolerance and no misfit.
const MOST_MOVED: f64 = 1e-8;
/// Soft enough that the misfit is nearly all the shape's doing.
const SOFT_STIFFNESS: f64 = 1e-10;

/// `scale` is the size of the heights.
pub(crate) fn fit(
    dataset: &Arc<Dataset>,
    options: &FitOptions,
    chosen: Option<&Chosen>,
    earlier: Option<&Fair>,
    scale: f64,
    progress: &Progress,
) -> Result<Fair> {
    let smoothing = options.smooth.unwrap_or(Smoothing::Stiffness(SOFT_STIFFNESS));
    let approximation = Approximation { dataset, options, smoothing, earlier, scale, progress };
    if options.smooth.is_some() {
        return approximation.fit(chosen);
    }
    if let Some(fair) = through_sites(&approximation)? {
        return Ok(fair);
    }
    let nearest = approximation.fit(None)?.misfit.map(|misfit| misfit.residuals_text()).unwrap_or_default();
    let message = format!("no spline with this shape was found through the data; the nearest has {nearest}");
    Err(Error::new(ErrorKind::WrongShape, message).with_remedy(Remedy::Smooth))
}

/// `None` if no spline through the sites is found that has the shape.
fn through_sites(request: &Approximation<'_>) -> Result<Option<Fair>> {
    let Approximation { dataset, options, earlier, scale, progress, .. } = *request;
    let count = dataset.mesh.used_vertices().count();
    let limit = if options.is_constrained() { limits::CONE_PROGRAMME_SITES } else { limits::QUARTIC_SITES };
    if count > limit {
        let message = format!("{count} sites are over the limit of {limit} for this fair spline through them");
        return Err(Error::new(ErrorKind::TooLarge, message).with_remedy(Remedy::Smooth));
    }

    let heights = HeightScale::of(pinned_sites(dataset).map(|(_, site)| site.z));
    for more_vertices in MORE_VERTICES {
        let interpolator = match earlier.map(|earlier| &earlier.equations) {
            Some(Equations::Interpolating(known)) if known.serves(dataset, more_vertices) => known.clone(),
            _ => Arc::new(Interpolator::new(dataset, more_vertices)?),
        };
        let Interpolator { space, is_pinned, .. } = &*interpolator;
        let optimum = Optimum { unknowns: &interpolator.solve(dataset, heights), matrix: &space.bending, is_pinned };
        if let Some(shaped) = (Shaper { space, options, heights, scale, progress }).shaped(optimum)?
            && shaped.share <= MOST_MOVED
        {
            let spline = with_exact_heights(shaped, dataset, options);
            let equations = Equations::Interpolating(interpolator);
            return Ok(Some(Fair { spline, misfit: None, chosen: None, note: None, equations }));
        }
    }
    Ok(None)
}

/// Takes the rounding out of the sites' heights, unless a proof rests on the spline as it is.
fn with_exact_heights(shaped: Shaped, dataset: &Dataset, options: &FitOptions) -> Arc<Spline> {
    if options.is_constrained() {
        return shaped.spline;
    }
    let mut tangents = shaped.spline.tangents.clone();
    for (vertex, site) in pinned_sites(dataset) {
        tangents[vertex].z = site.z;
    }
    Arc::new(Spline::new(shaped.spline.mesh.clone(), tangents))
}
