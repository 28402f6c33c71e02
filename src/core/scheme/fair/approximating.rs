//! A fair spline near its data: how fine its mesh is, how stiff it is, and how far it lies from them.

use std::iter::repeat;
use std::sync::Arc;

use super::fitting::{DIGITS_SHOWN, Equations, Fair, Misfit};
use super::programme::Optimum;
use super::selection::{Reached, for_noise, meets_noise, within_range};
use super::shaping::{Shaped, Shaper};
use super::smoother::{Smoother, Trial};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::scheme::options::{FitOptions, Smoothing};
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
/// A solver that ends this much further from the data than a level plane, in its own scale, has stalled.
const MOST_BEYOND_LEVEL: f64 = 0.005;
/// Where the progress bar stands while the stiffness is chosen.
const PROGRESS_CHOOSING: f32 = 0.6;

pub(super) struct Approximation<'a> {
    pub dataset: &'a Arc<Dataset>,
    pub options: &'a FitOptions,
    pub smoothing: Smoothing,
    pub earlier: Option<&'a Fair>,
    pub scale: f64,
    pub progress: &'a Progress,
}

impl Approximation<'_> {
    /// Keeps to what a document has `chosen`, as long as that answers the same request.
    pub fn fit(&self, chosen: Option<&Chosen>) -> Result<Fair> {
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
        let stiffness = if let Smoothing::Stiffness(given) = self.smoothing { given } else { chosen.stiffness };
        let (shaped, trial) = self.shaped(&smoother, stiffness)?;
        let fitted = smoother.fitted(&shaped.unknowns);
        let largest = smoother.residuals(&fitted).map(|(_, residual)| residual.abs()).fold(0.0, f64::max);
        let misfit = Misfit { rms: smoother.misfit(&fitted), largest, freedom: trial.freedom, stiffness };
        Ok(Fair {
            spline: shaped.spline.clone(),
            misfit: Some(misfit),
            chosen: Some(chosen),
            note: Some(self.note(&misfit, &shaped)),
            equations: Equations::Smoothing(smoother),
        })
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
        {
            return Ok(known.clone());
        }
        Ok(Arc::new(Smoother::new(self.dataset, vertices)?))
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
            return Ok((smoother, Chosen { options: self.options.clone(), sites, vertices, stiffness, automatic }));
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

    fn shaped(&self, smoother: &Smoother, stiffness: f64) -> Result<(Shaped, Trial)> {
        let (unknowns, trial) = smoother.solve(stiffness)?;
        let Self { options, scale, progress, .. } = *self;
        let shaper = Shaper { space: &smoother.space, options, heights: smoother.observations.scale, scale, progress };
        let optimum = Optimum { unknowns: &unknowns, matrix: &smoother.matrix(stiffness), is_pinned: &[] };
        let Some(shaped) = shaper.shaped(optimum)? else {
            return Err(Error::new(
                ErrorKind::Numerical,
                "the shape cannot be proven on a domain with such thin parts",
            ));
        };
        if !options.is_constrained() {
            return Ok((shaped, trial));
        }
        // A level plane has every shape and does not bend, so it is better than whatever lies further from the data.
        let observations = &smoother.observations;
        let level: f64 = observations.nearest_level(options.range());
        let level_distance: f64 = observations.distance_from(repeat(level));
        let distance: f64 = observations.distance_from(smoother.fitted(&shaped.unknowns).into_iter());
        if distance > level_distance {
            let is_stand_in: bool = distance > level_distance + MOST_BEYOND_LEVEL * (1.0 + level_distance);
            return Ok((Shaped { is_stand_in, ..shaper.level(level) }, trial));
        }
        Ok((shaped, trial))
    }

    fn note(&self, misfit: &Misfit, shaped: &Shaped) -> String {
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
        if shaped.is_stand_in {
            note += "; it is level, since nothing nearer was found with this shape";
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
