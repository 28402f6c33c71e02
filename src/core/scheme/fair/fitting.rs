//! A fair spline near the data if it smooths, and otherwise through them. A refusal says how near it could come.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::approximating::Approximation;
use super::heights::Heights;
use super::interpolating::{FreeVertices, Freedom, Interpolator};
use super::layout::Layout;
use super::programme::Optimum;
use super::shaping::{Shaped, Shaper};
use super::smoother::{Hold, Smoother, Trial};
use super::space::HeightScale;
use super::table::Table;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::geometry::height_range;
use crate::core::base::limits;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::base::rounding::ROUNDING;
use crate::core::data::dataset::Dataset;
use crate::core::data::methods::LatticeMethod;
use crate::core::mesh::{SiteId, VertexId};
use crate::core::scheme::bends::Bends;
use crate::core::scheme::options::{FitOptions, Smoothing};
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::solved::{Outcome, Solution};
use crate::core::scheme::tuning::Chosen;
use crate::core::verdict::Question;

/// The first mesh is fair to look at. If a shape needs more room, the curves give way, and then the mesh grows.
const FREEDOMS: [Freedom; 3] = [
    Freedom { vertices: FreeVertices::Lattice(250), frees_curves: false },
    Freedom { vertices: FreeVertices::Lattice(250), frees_curves: true },
    Freedom { vertices: FreeVertices::Lattice(1_500), frees_curves: true },
];
/// A table that must bend one way is tried on its own lines, with its cells cut into this many parts each way.
const TABLE_PARTS: [usize; 3] = [1, 2, 4];
/// A proof may move the sites by this share of their range, which is the solver's tolerance and no misfit.
const MOST_MOVED: f64 = 1e-8;
/// Soft enough that the misfit is nearly all the shape's doing.
const SOFT_STIFFNESS: f64 = 1e-10;
/// Enough digits to tell a curve's height from a bound.
const HEIGHT_DIGITS: usize = 5;
/// In words that can follow "the surface is".
pub(super) const STALLED: &str = "not the fairest with its shape, since the solver stalled";
const SOLVED_AGAIN: &str = "solved again, and may have moved, since the saved solution failed its checks";

/// `scale` is the size of the heights. A `saved` solution must be for just this input.
pub(crate) fn fit(
    dataset: &Arc<Dataset>,
    options: &FitOptions,
    chosen: Option<&Chosen>,
    saved: Option<&Solution>,
    earlier: Option<&Fair>,
    scale: f64,
    progress: &Progress,
) -> Result<Fair> {
    refuse_what_a_mirror_rules_out(dataset, options)?;
    let smoothing = options.smooth.unwrap_or(Smoothing::Stiffness(SOFT_STIFFNESS));
    let approximation = Approximation { dataset, options, smoothing, hold: Hold::Whole, earlier, scale, progress };
    let Some(saved) = saved else { return solved(&approximation, chosen) };
    let restored = match (options.smooth, chosen) {
        (None, _) => interpolating(&approximation, Some(saved))?,
        (Some(_), Some(chosen)) => approximation.restored(chosen, saved)?,
        (Some(_), None) => None,
    };
    if let Some(fair) = restored {
        return Ok(fair);
    }
    let fair = solved(&approximation, chosen)?;
    let note = fair.note.as_ref().map_or(SOLVED_AGAIN.to_owned(), |note| format!("{note}; it was {SOLVED_AGAIN}"));
    Ok(Fair { note: Some(note), ..fair })
}

fn solved(approximation: &Approximation<'_>, chosen: Option<&Chosen>) -> Result<Fair> {
    let Approximation { dataset, options, .. } = *approximation;
    if options.smooth.is_some() {
        return approximation.fit(chosen);
    }
    if let Some(fair) = interpolating(approximation, None)? {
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

/// A lattice gives the fairest surface, but the shape of a table may need the table's own lines.
/// Given a `saved` solution, it takes only that.
fn interpolating(request: &Approximation<'_>, saved: Option<&Solution>) -> Result<Option<Fair>> {
    let Approximation { dataset, options, progress, .. } = *request;
    let table = if options.is_constrained() { Table::of(dataset) } else { None };
    let Some(table) = table else { return through_sites(request, &FREEDOMS, saved) };
    if table.is_graded() && dataset.calibration.methods.lattice != LatticeMethod::PartlyEven {
        return match through_table(request, &table, saved)? {
            Some(fair) => Ok(Some(fair)),
            None => through_sites(request, &FREEDOMS, saved),
        };
    }
    let on_lattice = through_sites(request, &FREEDOMS, saved);
    progress.check()?;
    if !matches!(on_lattice, Ok(Some(_)))
        && let Some(fair) = through_table(request, &table, saved)?
    {
        return Ok(Some(fair));
    }
    on_lattice
}

/// `None` if no spline on the table's lines is found that has the shape.
fn through_table(request: &Approximation<'_>, table: &Table<'_>, saved: Option<&Solution>) -> Result<Option<Fair>> {
    let Approximation { dataset, options, scale, progress, .. } = *request;
    let promises = options.promises()?;
    let has_slopes = dataset.sites.iter().any(|site| site.gradient.is_some());
    if !has_slopes && !promises.iter().any(Question::is_about_bend) {
        let spline = table.damped_spline(&promises, options.range(), scale, progress)?;
        if let Some(spline) = spline {
            return Ok(Some(Fair {
                spline,
                misfit: None,
                chosen: None,
                note: None,
                solution: None,
                equations: Equations::None,
            }));
        }
    }
    let fits = |parts: &usize| parts * parts * dataset.sites.len() <= limits::fair_sites(true);
    let on_lines = |parts: usize| Freedom { vertices: FreeVertices::TableCells(parts), frees_curves: false };
    let freedoms: Vec<Freedom> = TABLE_PARTS.into_iter().filter(fits).map(on_lines).collect();
    if freedoms.is_empty() { Ok(None) } else { through_sites(request, &freedoms, saved) }
}

/// `None` if no spline through the sites is found that has the shape, with any of these freedoms.
fn through_sites(request: &Approximation<'_>, freedoms: &[Freedom], saved: Option<&Solution>) -> Result<Option<Fair>> {
    let Approximation { dataset, options, earlier, scale, progress, .. } = *request;
    let count = dataset.mesh.used_vertices().count();
    let limit = limits::fair_sites(options.is_constrained());
    if count > limit {
        let message = format!("{count} sites are over the limit of {limit} for this fair spline through them");
        return Err(Error::new(ErrorKind::TooLarge, message).with_remedy(Remedy::Smooth));
    }

    let heights = HeightScale::of(dataset.used_sites().map(|site| dataset.sites[site].z));
    let has_curves = !dataset.sketch.curves.is_empty() || dataset.sketch.holds_boundary;
    for freedom in freedoms.iter().copied().filter(|&freedom| has_curves || freedom != FREEDOMS[1]) {
        let interpolator = match earlier.map(|earlier| &earlier.equations) {
            Some(Equations::Interpolating(known)) if known.serves(dataset, freedom) => known.clone(),
            _ => Arc::new(Interpolator::new(dataset, freedom)?),
        };
        let Interpolator { space, is_pinned, .. } = &*interpolator;
        let optimum =
            Optimum { unknowns: &interpolator.solve(dataset, heights)?, matrix: &space.bending, is_pinned, unit: None };
        let shaper = Shaper { space, options, heights, scale, progress };
        let shaped = match saved {
            Some(saved) => shaper.restored(saved, optimum)?,
            None => shaper.shaped(optimum)?,
        };
        if let Some(shaped) = shaped
            && shaped.share <= MOST_MOVED
        {
            let solution = shaper.saved(&shaped, is_pinned, None);
            let mut remarks =
                Vec::from_iter(overridden_curve_note(curve_heights(&space.layout, dataset), options.range()));
            if shaped.outcome == Outcome::Stalled {
                remarks.push(STALLED.to_owned());
            }
            // A proof rests on the spline as it is.
            let is_proven = options.is_constrained();
            let spline =
                if is_proven { shaped.spline } else { with_exact_heights(&shaped, &interpolator, dataset, heights) };
            let estimated = dataset.sketch.estimated_sites().into_iter().filter(|&site| dataset.uses(site)).count();
            let note = note(&interpolator, count - estimated, has_curves && freedom.frees_curves, remarks);
            let equations = Equations::Interpolating(interpolator);
            return Ok(Some(Fair { spline, misfit: None, chosen: None, note, solution, equations }));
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

fn note(
    interpolator: &Interpolator,
    site_count: usize,
    has_freed_curves: bool,
    remarks: Vec<String>,
) -> Option<String> {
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
    parts.extend(remarks);
    if parts.is_empty() { None } else { Some(parts.join(", and ")) }
}

/// The heights that the pinned vertices are asked to have.
pub(super) fn curve_heights(layout: &Layout, dataset: &Dataset) -> impl Iterator<Item = f64> {
    let heights = Heights::new(&layout.tracks, &dataset.sites);
    layout.pins.iter().map(move |&(_, height)| heights.of(height))
}

/// Says so if the `heights` along the curves pass a bound, in words that can follow "the surface is".
pub(crate) fn overridden_curve_note(heights: impl Iterator<Item = f64>, [least, greatest]: [f64; 2]) -> Option<String> {
    let heights: Vec<f64> = heights.collect();
    if heights.is_empty() {
        return None;
    }
    let [low, high] = height_range(heights);
    let tolerance = ROUNDING * low.abs().max(high.abs());
    let mut parts: Vec<String> = Vec::new();
    if low < least - tolerance {
        parts.push(format!(
            "the lower bound {} overrides a curve that falls to {}",
            Exact(least),
            rounded(low, HEIGHT_DIGITS)
        ));
    }
    if high > greatest + tolerance {
        parts.push(format!(
            "the upper bound {} overrides a curve that rises to {}",
            Exact(greatest),
            rounded(high, HEIGHT_DIGITS)
        ));
    }
    if parts.is_empty() { None } else { Some(format!("off its curves where {}", parts.join(" and "))) }
}

fn refuse_what_a_mirror_rules_out(dataset: &Dataset, options: &FitOptions) -> Result<()> {
    let mirror = dataset.sketch.mirror;
    ensure!(!mirror.is_on() || options.smooth.is_none(), Unsupported, "a mirrored surface cannot be smoothed");
    let crosses_mirror =
        |direction: &[f64; 2]| (0..2).any(|axis| mirror.line(axis).is_some() && direction[axis] != 0.0);
    ensure!(!options.increasing.iter().any(crosses_mirror), Unsupported, "no surface rises across its own mirror");
    Bends::of(options, &mirror.flips()).map_err(|error| error.within("with the mirror images of its directions"))?;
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
    /// What a document must keep if the spline has a shape.
    pub solution: Option<Arc<Solution>>,
    pub(super) equations: Equations,
}

/// What the next fit may reuse.
pub(super) enum Equations {
    Smoothing(Arc<Smoother>),
    Interpolating(Arc<Interpolator>),
    /// The spline of a rising table needs none.
    None,
}

impl Fair {
    /// What every stiffness would give with no shape kept, for a plot. Empty if the spline does not smooth.
    pub fn trials(&self, progress: &Progress) -> Result<Vec<Trial>> {
        match &self.equations {
            Equations::Smoothing(smoother) => smoother.scan(PLOTTED_PER_DECADE, progress),
            Equations::Interpolating(_) | Equations::None => Ok(Vec::new()),
        }
    }
}
