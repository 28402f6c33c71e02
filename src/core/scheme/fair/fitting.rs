//! A fair spline near the data if it smooths, and otherwise through them. A refusal says how near it could come.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::approximating::Approximation;
use super::interpolating::{Freedom, Interpolator};
use super::programme::Optimum;
use super::shaping::{Shaped, Shaper};
use super::smoother::{Smoother, Trial};
use super::space::HeightScale;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::limits;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{SiteId, VertexId};
use crate::core::scheme::options::{FitOptions, Smoothing};
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::tuning::Chosen;

/// The first mesh is fair to look at. If a shape needs more room, the curves give way, and then the mesh grows.
const FREEDOMS: [Freedom; 3] = [
    Freedom { more_vertices: 250, frees_curves: false },
    Freedom { more_vertices: 250, frees_curves: true },
    Freedom { more_vertices: 1_500, frees_curves: true },
];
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
    refuse_what_a_mirror_rules_out(dataset, options)?;
    let smoothing = options.smooth.unwrap_or(Smoothing::Stiffness(SOFT_STIFFNESS));
    let approximation = Approximation { dataset, options, smoothing, earlier, scale, progress };
    if options.smooth.is_some() {
        return approximation.fit(chosen);
    }
    if let Some(fair) = through_sites(&approximation)? {
        return Ok(fair);
    }
    let cause = "no spline with this shape was found through the data";
    ensure!(
        !dataset.sketch.mirror.is_on(),
        WrongShape,
        "{cause}; watch it to see where it fails, and move points there"
    );
    let nearest = approximation.fit(None)?.misfit.map(|misfit| misfit.residuals_text()).unwrap_or_default();
    let message = format!("{cause}; the nearest has {nearest}");
    Err(Error::new(ErrorKind::WrongShape, message).with_remedy(Remedy::Smooth))
}

/// `None` if no spline through the sites is found that has the shape.
fn through_sites(request: &Approximation<'_>) -> Result<Option<Fair>> {
    let Approximation { dataset, options, earlier, scale, progress, .. } = *request;
    let count = dataset.mesh.used_vertices().count();
    let limit = limits::fair_sites(options.is_constrained());
    if count > limit {
        let message = format!("{count} sites are over the limit of {limit} for this fair spline through them");
        return Err(Error::new(ErrorKind::TooLarge, message).with_remedy(Remedy::Smooth));
    }

    let heights = HeightScale::of(dataset.used_sites().map(|site| dataset.sites[site].z));
    let has_curves = !dataset.sketch.curves.is_empty() || dataset.sketch.holds_boundary;
    for freedom in FREEDOMS.into_iter().filter(|&freedom| has_curves || freedom != FREEDOMS[1]) {
        let interpolator = match earlier.map(|earlier| &earlier.equations) {
            Some(Equations::Interpolating(known)) if known.serves(dataset, freedom) => known.clone(),
            _ => Arc::new(Interpolator::new(dataset, freedom)?),
        };
        let Interpolator { space, is_pinned, .. } = &*interpolator;
        let optimum = Optimum { unknowns: &interpolator.solve(dataset, heights)?, matrix: &space.bending, is_pinned };
        if let Some(shaped) = (Shaper { space, options, heights, scale, progress }).shaped(optimum)?
            && shaped.share <= MOST_MOVED
        {
            // A proof rests on the spline as it is.
            let is_proven = options.is_constrained();
            let spline =
                if is_proven { shaped.spline } else { with_exact_heights(&shaped, &interpolator, dataset, heights) };
            let estimated = dataset.sketch.estimated_sites().into_iter().filter(|&site| dataset.uses(site)).count();
            let note = note(&interpolator, count - estimated, has_curves && freedom.frees_curves);
            let equations = Equations::Interpolating(interpolator);
            return Ok(Some(Fair { spline, misfit: None, chosen: None, note, equations }));
        }
    }
    Ok(None)
}

/// Takes the rounding out of the sites' heights.
fn with_exact_heights(
    shaped: &Shaped,
    interpolator: &Interpolator,
    dataset: &Dataset,
    scale: HeightScale,
) -> Arc<Spline> {
    let sites: HashMap<VertexId, SiteId> = interpolator.pinned_sites().collect();
    let height_at = |vertex: VertexId, solved: f64| sites.get(&vertex).map_or(solved, |&site| dataset.sites[site].z);
    Arc::new(interpolator.space.spline(&shaped.unknowns, scale, height_at))
}

fn note(interpolator: &Interpolator, site_count: usize, has_freed_curves: bool) -> Option<String> {
    let mut parts: Vec<String> = Vec::new();
    if has_freed_curves {
        parts.push("held to its curves at their points only, which its shape needs".to_owned());
    }
    let pinned: HashSet<SiteId> = interpolator.pinned_sites().map(|(_, site)| site).collect();
    let meetings = &interpolator.space.layout.meetings;
    let doubled = meetings.iter().filter(|meeting| meeting.is_of_sites()).count();
    match site_count.saturating_sub(pinned.len() + doubled) {
        0 => {}
        1 => parts.push("free of 1 site that lies outside its outline".to_owned()),
        count => parts.push(format!("free of {count} sites that lie outside its outline")),
    }
    if parts.is_empty() { None } else { Some(parts.join(", and ")) }
}

fn refuse_what_a_mirror_rules_out(dataset: &Dataset, options: &FitOptions) -> Result<()> {
    let mirror = dataset.sketch.mirror;
    ensure!(!mirror.is_on() || options.smooth.is_none(), Unsupported, "a mirrored surface cannot be smoothed");
    let crosses_mirror =
        |direction: &[f64; 2]| (0..2).any(|axis| mirror.line(axis).is_some() && direction[axis] != 0.0);
    ensure!(!options.increasing.iter().any(crosses_mirror), Unsupported, "no surface rises across its own mirror");
    Ok(())
}

/// Enough digits to compare a misfit with a noise.
pub(super) const DIGITS_SHOWN: usize = 3;
/// Enough for a smooth plot of the predicted error.
const PLOTTED_PER_DECADE: u32 = 3;

/// How far a smoothed surface lies from its data, and how much freedom that took.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// The root mean square of the residuals.
    pub rms: f64,
    /// The size of the largest residual.
    pub largest: f64,
    /// The effective degrees of freedom, from 3 for a plane to the number of sites. A shape that is kept takes some more
    /// away, which this does not count.
    pub freedom: f64,
    /// The stiffness that was used, as [`Smoothing::Stiffness`](crate::Smoothing::Stiffness) takes it.
    pub stiffness: f64,
}

impl Misfit {
    /// Such as "RMS residual 0.03, largest 0.1".
    pub(crate) fn residuals_text(&self) -> String {
        format!("RMS residual {}, largest {}", rounded(self.rms, DIGITS_SHOWN), rounded(self.largest, DIGITS_SHOWN))
    }
}

pub(crate) struct Fair {
    pub spline: Arc<Spline>,
    /// `None` if the spline passes through its data.
    pub misfit: Option<Misfit>,
    /// What a document must keep to get the same surface again.
    pub chosen: Option<Chosen>,
    /// In words that can follow "the surface is".
    pub note: Option<String>,
    pub(super) equations: Equations,
}

/// What the next fit may reuse.
pub(super) enum Equations {
    Smoothing(Arc<Smoother>),
    Interpolating(Arc<Interpolator>),
}

impl Fair {
    /// What every stiffness would give with no shape kept, for a plot. Empty if the spline does not smooth.
    pub fn trials(&self, progress: &Progress) -> Result<Vec<Trial>> {
        match &self.equations {
            Equations::Smoothing(smoother) => smoother.scan(PLOTTED_PER_DECADE, progress),
            Equations::Interpolating(_) => Ok(Vec::new()),
        }
    }
}
