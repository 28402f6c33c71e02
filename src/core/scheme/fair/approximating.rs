//! A fair spline near its data: how fine its mesh is, how stiff it is, and how far it lies from them.

use std::sync::Arc;

use super::constraints::Shape;
use super::fitting::{DIGITS_SHOWN, Equations, Fair, Misfit, STALLED, curve_heights, overridden_curve_note};
use super::programme::Optimum;
use super::restoring::is_near;
use super::selection::{Reached, for_noise, meets_noise, within_range};
use super::shaping::{Shaped, Shaper};
use super::smoother::{Hold, Smoother, Trial};
use crate::core::base::error::Result;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::data::methods::ShapingMethod;
use crate::core::scheme::options::{FitOptions, Smoothing};
use crate::core::scheme::solved::{Outcome, Solution};
use crate::core::scheme::tuning::Chosen;

/// The first mesh has this many vertices times the square root of the number of sites. Noise hides any finer detail.
const VERTICES_FOR_ONE_SITE: f64 = 12.0;
/// Fewer vertices would show as facets.
const FEWEST_VERTICES: usize = 200;
/// The most vertices with no shape, with bounds or directions, and convex: each takes a few seconds to solve.
const MOST_VERTICES: [usize; 3] = [12_000, 2_500, 1_000];
/// A mesh limits the fit once the degrees of freedom pass this share of its vertices. It then grows by the factor.
const MOST_FREEDOM_PER_VERTEX: f64 = 0.8;
const MESH_GROWTH: usize = 3;
/// With this many vertices to a site, a finer mesh follows the sites no better.
const MOST_VERTICES_PER_SITE: usize = 3;
/// Convexity itself smooths, so it needs only this share of the stiffness that is best without it.
const CONVEX_STIFFNESS_SHARE: f64 = 0.5;
/// A shape adds to the misfit. To meet a noise, the stiffness may fall to this share of what it is without the shape.
const SOFTEST_FOR_NOISE: f64 = 1e-4;
/// Mixing in more than this share of another spline shows, and the surface is then not the nearest.
const MOST_MIXED_UNSAID: f64 = 1e-3;
/// A solver that ends further from the data than a plane, by this share of the plane's distance, has stalled.
const MOST_BEYOND_PLANE: f64 = 0.005;
/// In the solver's scale. Distances and changes under this are rounding.
const LEAST_DISTANCE: f64 = 1e-9;
/// Curves give way if, with the shape, they keep the surface this many times further from the sites.
const MOST_MISFIT_FROM_CURVES: f64 = 1.5;
/// Where the progress bar stands while the stiffness is chosen.
const PROGRESS_CHOOSING: f32 = 0.6;

#[derive(Clone, Copy)]
pub(super) struct Approximation<'a> {
    pub dataset: &'a Arc<Dataset>,
    pub options: &'a FitOptions,
    pub smoothing: Smoothing,
    pub hold: Hold,
    pub earlier: Option<&'a Fair>,
    pub scale: f64,
    pub progress: &'a Progress,
}

impl Approximation<'_> {
    /// Keeps to what a document has `chosen`, as long as that answers the same request.
    pub fn fit(&self, chosen: Option<&Chosen>) -> Result<Fair> {
        let held = self.fit_once(chosen)?;
        // A level rim with a corner leaves only a level plane convex, and so does any level rim for a rising surface.
        let (Some(misfit), Equations::Smoothing(smoother)) = (held.misfit, &held.equations) else { return Ok(held) };
        let is_more_than_bounds = self.options.is_convex_or_concave() || self.options.has_directions();
        if self.has_older_method() || !is_more_than_bounds || smoother.observations.on_curves == 0 {
            return Ok(held);
        }
        let is_about_as_near =
            |own: f64, other: f64| own <= MOST_MISFIT_FROM_CURVES * other + LEAST_DISTANCE * self.scale;
        if is_about_as_near(misfit.rms, smoother.solve(misfit.stiffness)?.1.misfit) {
            return Ok(held);
        }
        let Some((as_sites, least_misfit)) = self.loosened(Hold::AsSites, chosen)? else { return Ok(held) };
        if is_about_as_near(misfit.rms, least_misfit) {
            return Ok(held);
        }
        match self.loosened(Hold::AtPoints, chosen)? {
            Some((at_points, its_misfit)) if is_about_as_near(its_misfit, least_misfit) => Ok(at_points),
            _ => Ok(as_sites),
        }
    }

    /// The fit with a looser hold, and its RMS residual. `None` if too little is left to settle the surface.
    fn loosened(&self, hold: Hold, chosen: Option<&Chosen>) -> Result<Option<(Fair, f64)>> {
        let outcome = Self { hold, ..*self }.fit_once(chosen);
        self.progress.check()?;
        Ok(outcome.ok().and_then(|fair| fair.misfit.map(|misfit| (fair, misfit.rms))))
    }

    /// `None` if the `saved` spline fails a check.
    pub fn restored(&self, chosen: &Chosen, saved: &Solution) -> Result<Option<Fair>> {
        for hold in [Hold::Whole, Hold::AtPoints, Hold::AsSites] {
            let request = Self { hold, ..*self };
            let smoother = request.smoother(chosen.vertices)?;
            let (unknowns, trial) = smoother.solve(self.stiffness(chosen))?;
            let optimum = Optimum { unknowns: &unknowns, matrix: &[], is_pinned: &[], unit: None };
            if let Some(shaped) = self.shaper(&smoother).restored(saved, optimum)?
                && saved.distance.is_some_and(|then| is_near(smoother.distance(&shaped.unknowns), then, LEAST_DISTANCE))
            {
                return Ok(Some(request.finished(smoother, chosen.clone(), &shaped, trial)));
            }
            if hold == Hold::Whole && smoother.observations.on_curves == 0 {
                break;
            }
        }
        Ok(None)
    }

    fn has_older_method(&self) -> bool {
        self.dataset.calibration.methods.shaping == ShapingMethod::FromLevel
    }

    fn stiffness(&self, chosen: &Chosen) -> f64 {
        if let Smoothing::Stiffness(given) = self.smoothing { given } else { chosen.stiffness }
    }

    fn fit_once(&self, chosen: Option<&Chosen>) -> Result<Fair> {
        if let Some(chosen) = chosen
            && self.is_answered_by(chosen)
        {
            let fair = self.fit_as(self.smoother(chosen.vertices)?, chosen.clone())?;
            // Other heights or another domain can take the misfit away from a stated noise.
            if !fair.misfit.is_some_and(|misfit| self.misses_noise(&misfit)) {
                return Ok(fair);
            }
        }
        let (smoother, chosen) = self.choose()?;
        self.fit_as(smoother, chosen)
    }

    fn misses_noise(&self, misfit: &Misfit) -> bool {
        matches!(self.smoothing, Smoothing::Noise(noise) if !meets_noise(misfit.rms, noise))
    }

    fn fit_as(&self, smoother: Arc<Smoother>, chosen: Chosen) -> Result<Fair> {
        let stiffness = self.stiffness(&chosen);
        let (shaped, trial) = if chosen.is_preview && !self.options.is_constrained() {
            let (unknowns, trial) = smoother.solve_without_freedom(stiffness)?;
            (self.shaper(&smoother).as_it_is(unknowns), trial)
        } else {
            self.shaped(&smoother, stiffness)?
        };
        Ok(self.finished(smoother, chosen, &shaped, trial))
    }

    fn finished(&self, smoother: Arc<Smoother>, chosen: Chosen, shaped: &Shaped, trial: Trial) -> Fair {
        let fitted = smoother.fitted(&shaped.unknowns);
        let largest = smoother.residuals(&fitted).map(|(_, residual)| residual.abs()).fold(0.0, f64::max);
        let misfit =
            Misfit { rms: smoother.misfit(&fitted), largest, freedom: trial.freedom, stiffness: trial.stiffness };
        Fair {
            spline: shaped.spline.clone(),
            misfit: Some(misfit),
            chosen: Some(chosen),
            note: Some(self.note(&smoother, &misfit, shaped)),
            solution: self.shaper(&smoother).saved(shaped, &[], Some(smoother.distance(&shaped.unknowns))),
            equations: Equations::Smoothing(smoother),
        }
    }

    /// A given stiffness needs only a mesh, so a slider keeps the one that it has.
    fn is_answered_by(&self, chosen: &Chosen) -> bool {
        if chosen.sites != self.dataset.sites.len() {
            return false;
        }
        match self.smoothing {
            Smoothing::Stiffness(_) => chosen.vertices <= self.most_vertices(),
            _ => chosen.options == *self.options,
        }
    }

    fn most_vertices(&self) -> usize {
        MOST_VERTICES[usize::from(self.options.is_constrained()) + usize::from(self.options.is_convex_or_concave())]
    }

    fn smoother(&self, vertices: usize) -> Result<Arc<Smoother>> {
        if let Some(Equations::Smoothing(known)) = self.earlier.map(|earlier| &earlier.equations)
            && Arc::ptr_eq(&known.dataset, self.dataset)
            && known.vertices_asked == vertices
            && known.hold == self.hold
        {
            return Ok(known.clone());
        }
        Ok(Arc::new(Smoother::new(self.dataset, vertices, self.hold)?))
    }

    /// It ends because the mesh grows to a cap.
    fn choose(&self) -> Result<(Arc<Smoother>, Chosen)> {
        let site_count = self.dataset.mesh.used_vertices().count();
        let most = (MOST_VERTICES_PER_SITE * site_count).clamp(FEWEST_VERTICES, self.most_vertices());
        let mut vertices = ((VERTICES_FOR_ONE_SITE * (site_count as f64).sqrt()) as usize).clamp(FEWEST_VERTICES, most);
        loop {
            self.progress.stage("Choosing the smoothing", PROGRESS_CHOOSING)?;
            let smoother = self.smoother(vertices)?;
            let scan = smoother.scan(1, self.progress)?;
            let best = smoother.cross_validated(&scan, self.progress)?;
            let wanted = match self.smoothing {
                Smoothing::Noise(noise) => trial_for_noise(&smoother, &scan, noise)?,
                _ => best,
            };
            let is_limited = wanted.freedom > MOST_FREEDOM_PER_VERTEX * smoother.space.mesh.points.len() as f64;
            if is_limited && vertices < most {
                vertices = (MESH_GROWTH * vertices).min(most);
                continue;
            }
            let share = if self.options.is_convex_or_concave() { CONVEX_STIFFNESS_SHARE } else { 1.0 };
            let automatic = within_range(share * best.stiffness);
            let stiffness = match self.smoothing {
                Smoothing::Noise(noise) => self.softened_for_shape(&smoother, wanted.stiffness, noise)?,
                _ => automatic,
            };
            let sites = self.dataset.sites.len();
            let options = self.options.clone();
            return Ok((smoother, Chosen { options, sites, vertices, stiffness, automatic, is_preview: false }));
        }
    }

    /// `stiffness` meets the noise with no shape.
    fn softened_for_shape(&self, smoother: &Smoother, stiffness: f64, noise: f64) -> Result<f64> {
        if !self.options.is_constrained() {
            return Ok(stiffness);
        }
        let misfit_at =
            |stiffness: f64| Ok(smoother.misfit(&smoother.fitted(&self.shaped(smoother, stiffness)?.0.unknowns)));
        let stiff = Reached { stiffness, misfit: misfit_at(stiffness)? };
        if stiff.misfit <= noise || meets_noise(stiff.misfit, noise) {
            return Ok(stiffness);
        }
        let softest = within_range(SOFTEST_FOR_NOISE * stiffness);
        for_noise([Reached { stiffness: softest, misfit: misfit_at(softest)? }, stiff], noise, misfit_at)
    }

    fn shaper<'a>(&'a self, smoother: &'a Smoother) -> Shaper<'a> {
        let Self { options, scale, progress, .. } = *self;
        Shaper { space: &smoother.space, options, heights: smoother.observations.scale, scale, progress }
    }

    fn shaped(&self, smoother: &Smoother, stiffness: f64) -> Result<(Shaped, Trial)> {
        let (unknowns, trial) = smoother.solve(stiffness)?;
        let shaper = self.shaper(smoother);
        if !self.options.is_constrained() {
            return Ok((shaper.as_it_is(unknowns), trial));
        }
        let plane = self.plane(smoother)?;
        let to_plane: f64 = unknowns.iter().zip(&plane.unknowns).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        let unit = if self.has_older_method() { None } else { Some(to_plane.clamp(LEAST_DISTANCE, 1.0)) };
        let optimum = Optimum { unknowns: &unknowns, matrix: &smoother.matrix(stiffness), is_pinned: &[], unit };
        let Some(shaped) = shaper.shaped(optimum)? else {
            return Ok((Shaped { outcome: Outcome::Plane, ..plane }, trial));
        };

        // The plane has the shape and does not bend, so it is better than whatever lies further from the data.
        let [distance, of_plane] = [&shaped, &plane].map(|own| smoother.distance(&own.unknowns));
        if distance <= of_plane {
            return Ok((shaped, trial));
        }
        let is_far = distance > (1.0 + MOST_BEYOND_PLANE) * of_plane + LEAST_DISTANCE;
        let has_stalled = is_far || shaped.outcome == Outcome::Stalled;
        Ok((Shaped { outcome: if has_stalled { Outcome::Plane } else { Outcome::Best }, ..plane }, trial))
    }

    /// The nearest plane that is proven to have the shape. A level one always has it.
    fn plane(&self, smoother: &Smoother) -> Result<Shaped> {
        let shaper = self.shaper(smoother);
        let level = shaper.level(smoother.observations.nearest_level(self.options.range()));
        if self.has_older_method() {
            return Ok(level);
        }
        let shape = Shape::of(self.options, shaper.heights, shaper.space)?;
        let Some(unknowns) = smoother.nearest_plane(&shape, self.progress)? else { return Ok(level) };
        let plane = shaper.as_it_is(unknowns);
        let is_nearer = smoother.distance(&plane.unknowns) < smoother.distance(&level.unknowns);
        Ok(if is_nearer && shaper.is_proven(&plane.spline)? { plane } else { level })
    }

    fn note(&self, smoother: &Smoother, misfit: &Misfit, shaped: &Shaped) -> String {
        let before = if self.options.is_constrained() { " before its shape" } else { "" };
        let freedom = rounded(misfit.freedom, DIGITS_SHOWN);
        let mut note = format!("smoothed: {}, {freedom} effective degrees of freedom{before}", misfit.residuals_text());
        if let Smoothing::Noise(noise) = self.smoothing
            && !meets_noise(misfit.rms, noise)
        {
            let cause = match (misfit.rms < noise, self.options.is_constrained()) {
                (true, _) => "even a plane is closer than",
                (false, true) => "with this shape it cannot come as close as",
                (false, false) => "it cannot come as close as",
            };
            note += &format!("; {cause} the noise of {}", Exact(noise));
        }
        let [least, greatest] = self.options.range();
        if shaped.share > MOST_MIXED_UNSAID && least < greatest {
            let percent = rounded(100.0 * shaped.share, DIGITS_SHOWN);
            note += &format!("; thin parts of the domain kept it from a proof until it was flattened by {percent}%");
        }
        match shaped.outcome {
            Outcome::Best => {}
            Outcome::Stalled => note += &format!("; it is {STALLED}"),
            Outcome::Plane => {
                note += "; it is a plane, since the solver stalled and found nothing nearer with this shape"
            }
        }
        note += match self.hold {
            Hold::Whole => "",
            Hold::AtPoints => "; it is held to its curves at their points only, which its shape needs",
            Hold::AsSites => "; the points of its curves count only as sites, which its shape needs",
        };
        if let Some(overridden) =
            overridden_curve_note(curve_heights(&smoother.space.layout, self.dataset), [least, greatest])
        {
            note += &format!("; it is {overridden}");
        }
        if self.dataset.sites.iter().any(|site| site.gradient.is_some()) {
            note += "; the slopes that were given are not used";
        }
        note
    }
}

/// With no shape. The `scan` is in increasing stiffness, and so in increasing misfit.
fn trial_for_noise(smoother: &Smoother, scan: &[Trial], noise: f64) -> Result<Trial> {
    let above = scan.partition_point(|trial| trial.misfit < noise).min(scan.len() - 1);
    let ends = [above.saturating_sub(1), above]
        .map(|place| Reached { stiffness: scan[place].stiffness, misfit: scan[place].misfit });
    let stiffness = for_noise(ends, noise, |stiffness| Ok(smoother.solve(stiffness)?.1.misfit))?;
    Ok(smoother.solve(stiffness)?.1)
}
