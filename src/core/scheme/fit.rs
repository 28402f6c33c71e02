//! A fit: a surface through the data, and how it came about.
//!
//! A fair, convex or concave fit chooses its own triangles and gradients. Every other fit takes the same two steps: lower γ
//! at each vertex as far as the shape needs, then build the scheme's patches on the damped tangent planes.

use std::sync::Arc;

use rayon::prelude::*;

use super::abilities::{Keep, Scheme};
use super::cubic::Cubic;
use super::fair::Fair;
use super::linear::Linear;
use super::options::{FitOptions, Slider};
use super::powell_sabin::Spline;
use super::quartic::System;
use super::solved::Solution;
use super::tuning::Tuning;
use super::{convex, cubic, fair, powell_sabin, quartic};
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::number::Exact;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::data::methods::{CubicMethod, QuarticMethod};
use crate::core::data::sites::Site;
use crate::core::mesh::{PerVertex, VertexId};
use crate::core::surface::{Patches, Surface};
use crate::core::verdict::Question;

/// A surface through the data, and how it came about.
#[derive(Clone)]
pub(crate) struct Fit {
    pub dataset: Arc<Dataset>,
    /// The scheme that was used, which the options may have left open.
    pub scheme: Scheme,
    pub surface: Surface,
    /// The γ in force after any mending. Empty for fits that have a mesh of their own.
    pub gammas: Arc<PerVertex<f64>>,
    /// What was chosen or given up on the user's behalf, in words that can follow "the surface is".
    pub note: Option<String>,
    /// What was asked for. A later fit compares these with its own to learn what it can reuse.
    pub(super) options: FitOptions,
    pub(super) tuning: Tuning,
    pub(super) built: Built,
}

/// What a scheme built besides the surface, for editing, drawing or the next fit.
#[derive(Clone)]
pub(super) enum Built {
    SurfaceOnly,
    Spline(Arc<Spline>),
    Fair(Arc<Fair>),
    Cubic(Arc<Cubic>),
    QuarticSystem(Arc<System>),
}

impl Fit {
    /// Whether moving the slider moves this surface.
    pub fn follows(&self, slider: Slider) -> bool {
        !self.options.is_convex_or_concave() && self.scheme.abilities().sliders.contains(&slider)
    }

    /// The spline of a Powell-Sabin fit, with its control triangles.
    pub fn spline(&self) -> Option<&Arc<Spline>> {
        match &self.built {
            Built::Spline(spline) => Some(spline),
            Built::Fair(fair) => Some(&fair.spline),
            _ => None,
        }
    }

    /// A fair spline, whose vertices are not those of the dataset.
    pub fn fair(&self) -> Option<&Arc<Fair>> {
        match &self.built {
            Built::Fair(fair) => Some(fair),
            _ => None,
        }
    }

    /// The cubics of a rational cubic fit, with their weights and lifts.
    pub fn cubic(&self) -> Option<&Arc<Cubic>> {
        match &self.built {
            Built::Cubic(cubic) => Some(cubic),
            _ => None,
        }
    }

    /// The factorised C¹ conditions of a quartic fit.
    pub(super) fn quartic_system(&self) -> Option<&Arc<System>> {
        match &self.built {
            Built::QuarticSystem(system) => Some(system),
            _ => None,
        }
    }
}

/// Where the progress bar stands when fitting starts, after the triangles and the gradients.
const PROGRESS_AT_START: f32 = 0.55;
/// Enough digits to compare a width with the lengths of a drawing.
const WIDTH_DIGITS: usize = 2;

impl Surface {
    /// Fits at least three sites, not all on one line. They must be distinct unless the options smooth.
    ///
    /// ```
    /// use drape::{FitOptions, Site, Surface};
    ///
    /// let sites = [Site::new(0.0, 0.0, 1.0), Site::new(2.0, 0.0, 3.0), Site::new(0.0, 2.0, 1.0)];
    /// let plane = Surface::fit(&sites, &FitOptions::default())?;
    /// assert!((plane.value(0.5, 0.5).unwrap() - 1.5).abs() < 1e-12);
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn fit(sites: &[Site], options: &FitOptions) -> Result<Self> {
        let progress = Progress::default();
        let dataset = Dataset::new(Arc::new(sites.to_vec()), &Default::default(), None, options.vertices(), &progress)?;
        let fitted = fit(&Arc::new(dataset), options, &Tuning::default(), None, &progress)?;
        Ok(fitted.surface)
    }
}

/// Reuses what it can of an `earlier` fit; the result is the same without one.
pub(crate) fn fit(
    dataset: &Arc<Dataset>,
    options: &FitOptions,
    tuning: &Tuning,
    earlier: Option<&Fit>,
    progress: &Progress,
) -> Result<Fit> {
    fit_from(None, dataset, options, tuning, earlier, progress)
}

/// [`fit`], given a solution that was `saved` for just this input. It is used if it passes its checks.
pub(crate) fn fit_from(
    saved: Option<&Solution>,
    dataset: &Arc<Dataset>,
    options: &FitOptions,
    tuning: &Tuning,
    earlier: Option<&Fit>,
    progress: &Progress,
) -> Result<Fit> {
    progress.stage("Fitting", PROGRESS_AT_START)?;
    let fitting = Fitting { dataset, options, tuning, earlier, progress, scale: height_scale(dataset) };
    fitting.run(saved).map_err(|refusal| refusal.keeping_remedies(|remedy| is_open_to(remedy, dataset, options)))
}

/// Whether a remedy can be taken with these data and options, without being refused in its turn.
pub(crate) fn is_open_to(remedy: Remedy, dataset: &Dataset, options: &FitOptions) -> bool {
    let can_use = |scheme: Scheme| {
        let follows_curves = scheme == Scheme::Fair || (scheme == Scheme::Linear && dataset.sketch.has_only_creases());
        options.are_offered_by(scheme) && (follows_curves || !dataset.sketch.is_drawn())
    };
    match remedy {
        Remedy::UseScheme(name) => Scheme::all().any(|scheme| scheme.name() == name && can_use(scheme)),
        Remedy::UseBoundedScheme => can_use(Scheme::PowellSabin),
        Remedy::Smooth => options.smooth.is_none() && !dataset.sketch.mirror.is_on(),
        _ => true,
    }
}

/// The inputs of one fit.
struct Fitting<'a> {
    dataset: &'a Arc<Dataset>,
    options: &'a FitOptions,
    tuning: &'a Tuning,
    earlier: Option<&'a Fit>,
    progress: &'a Progress,
    /// The size of the heights, to which tolerances are relative.
    scale: f64,
}

/// What a scheme makes of the tangent planes.
struct Construction {
    patches: Arc<dyn Patches>,
    built: Built,
    note: Option<String>,
}

impl Fitting<'_> {
    fn run(&self, saved: Option<&Solution>) -> Result<Fit> {
        let Self { dataset, options, tuning, .. } = *self;
        options.validate()?;
        tuning.validate(dataset.sites.len())?;
        if options.smooth.is_none() {
            refuse_data_out_of_range(dataset, options)?;
        }

        if options.scheme == Some(Scheme::Linear) && dataset.sketch.has_only_creases() {
            return self.flat_along_creases();
        }
        if dataset.sketch.is_drawn() && !options.is_fair() {
            let message = format!("{} cannot follow these curves or a mirror", options.likely_scheme());
            return Err(Error::new(ErrorKind::Unsupported, message).with_remedy(Remedy::UseScheme(Scheme::Fair.name())));
        }
        if options.is_fair() {
            return self.fair(saved);
        }
        if options.is_convex_or_concave() { self.convex() } else { self.on_tangent_planes() }
    }

    fn fair(&self, saved: Option<&Solution>) -> Result<Fit> {
        let earlier = self.earlier.and_then(Fit::fair).map(Arc::as_ref);
        let chosen = self.tuning.smoothing.as_ref();
        // A bend can be held within the pieces, but not across the kinks of a sharp crease.
        let mut dataset: Arc<Dataset> = self.dataset.clone();
        let mut rounding_note = None;
        if dataset.has_sharp_creases() && self.options.promises()?.iter().any(Question::is_about_bend) {
            let width =
                fair::CREASE_WIDTH_SHARE * dataset.mesh.frame.measured(dataset.mesh.bounds().size()).max_element();
            dataset = Arc::new(dataset.with_crease_width(width));
            rounding_note =
                Some(format!("rounded over {} at its creases, which its shape needs", rounded(width, WIDTH_DIGITS)));
        }
        let fair = Arc::new(fair::fit(&dataset, self.options, chosen, saved, earlier, self.scale, self.progress)?);
        let surface = Surface::new(fair.spline.clone(), self.scale);
        let note =
            rounding_note.into_iter().chain(fair.note.clone()).reduce(|first, second| format!("{first}, and {second}"));
        Ok(Fit { note, ..self.finish(Scheme::Fair, surface, PerVertex::default(), Built::Fair(fair)) })
    }

    /// The surveyor's surface: flat triangles, none of which crosses a crease.
    fn flat_along_creases(&self) -> Result<Fit> {
        if self.options.is_convex_or_concave() {
            let message = "flat triangles cannot both follow creases and be kept convex or concave";
            return Err(Error::new(ErrorKind::Unsupported, message).with_remedy(Remedy::UseScheme(Scheme::Fair.name())));
        }
        let (mesh, heights) = fair::constrained_triangulation(self.dataset)?;
        // A curved crease can swing past a bound that its points keep.
        let [least, greatest] = self.options.range();
        let tangents = heights.iter().map(|z| Tangent { z: z.clamp(least, greatest), ..Tangent::default() }).collect();
        let surface = Surface::new(Arc::new(Linear { mesh: Arc::new(mesh), tangents }), self.scale);
        let note = fair::overridden_curve_note(heights.iter().copied(), [least, greatest]);
        Ok(Fit { note, ..self.finish(Scheme::Linear, surface, PerVertex::default(), Built::SurfaceOnly) })
    }

    fn convex(&self) -> Result<Fit> {
        let convex = convex::fit(self.dataset, self.options, self.scale, self.progress)?;
        let fit = self.finish(convex.scheme, convex.surface, PerVertex::default(), Built::SurfaceOnly);
        Ok(Fit { note: convex.note, ..fit })
    }

    fn on_tangent_planes(&self) -> Result<Fit> {
        let scheme = self.options.likely_scheme();
        let held: Option<Dataset> = self.dataset.held_within(self.options.range());
        let dataset: &Dataset = held.as_ref().unwrap_or(self.dataset);
        let gammas = self.gammas_in_force(dataset, scheme);
        let Construction { patches, built, note } = self.build(scheme, damped_tangents(dataset, &gammas))?;
        let fit = self.finish(scheme, Surface::new(patches, self.scale), gammas, built);
        Ok(Fit { note, ..fit })
    }

    fn finish(&self, scheme: Scheme, mut surface: Surface, gammas: PerVertex<f64>, built: Built) -> Fit {
        surface.range = self.options.range();
        Fit {
            dataset: self.dataset.clone(),
            scheme,
            surface,
            gammas: Arc::new(gammas),
            note: None,
            options: self.options.clone(),
            tuning: self.tuning.clone(),
            built,
        }
    }

    /// The earlier fit and the vertices that an edit has touched since, if nothing else differs.
    fn local_edit(&self) -> Option<(&Fit, &[VertexId])> {
        let earlier = self.earlier?;
        if earlier.options != *self.options || earlier.tuning != *self.tuning || earlier.surface.scale != self.scale {
            return None;
        }
        let touched = self.dataset.touched_since(&earlier.dataset)?;
        Some((earlier, touched))
    }

    /// The γ asked for at each vertex, lowered where the shape or a bound needs it.
    fn gammas_in_force(&self, dataset: &Dataset, scheme: Scheme) -> PerVertex<f64> {
        let asked = self.tuning.vertex_gammas(self.dataset, self.options.gamma);
        if !self.options.is_constrained() {
            return asked;
        }
        let range = self.options.range();
        let safe_gamma = |vertex: VertexId| match scheme {
            Scheme::PowellSabin => powell_sabin::safe_gamma(dataset, vertex, range, asked[vertex]),
            Scheme::RationalCubic => cubic::safe_gamma(dataset, vertex, &asked),
            Scheme::Quartic => quartic::safe_gamma(dataset, vertex, asked[vertex]),
            Scheme::Linear | Scheme::Envelope | Scheme::Fair => asked[vertex],
        };

        let Some((earlier, touched)) = self.local_edit() else {
            return VertexId::par_all(asked.len()).map(safe_gamma).collect();
        };
        let mut gammas = PerVertex::clone(&earlier.gammas);
        for &vertex in touched {
            gammas[vertex] = safe_gamma(vertex);
        }
        gammas
    }

    fn build(&self, scheme: Scheme, tangents: PerVertex<Tangent>) -> Result<Construction> {
        let mesh = self.dataset.mesh.clone();
        match scheme {
            // The envelope and the fair spline do not come this way.
            Scheme::Linear | Scheme::Envelope | Scheme::Fair => {
                Ok(Construction { patches: Arc::new(Linear { mesh, tangents }), built: Built::SurfaceOnly, note: None })
            }
            Scheme::PowellSabin => {
                let spline = Arc::new(Spline::new(mesh, tangents));
                Ok(Construction { patches: spline.clone(), built: Built::Spline(spline), note: None })
            }
            Scheme::RationalCubic => {
                let cubic = Arc::new(self.rational_cubic(tangents));
                Ok(Construction { patches: cubic.clone(), built: Built::Cubic(cubic), note: None })
            }
            Scheme::Quartic => self.quartic(&tangents),
        }
    }

    fn rational_cubic(&self, tangents: PerVertex<Tangent>) -> Cubic {
        let weights = self.tuning.triangle_weights(self.dataset, self.options.weight);
        let keeps_calm = self.dataset.calibration.methods.cubic == CubicMethod::Calmed;
        let keeps_positive = self.options.keep == Keep::Positive;
        let mut known: Option<(&Cubic, &[VertexId])> = None;
        if let Some((earlier, touched)) = self.local_edit()
            && let Some(cubic) = earlier.cubic()
        {
            known = Some((cubic, touched));
        }
        Cubic::new(self.dataset.mesh.clone(), tangents, weights, keeps_calm, keeps_positive, known)
    }

    fn quartic(&self, tangents: &PerVertex<Tangent>) -> Result<Construction> {
        let mesh = &self.dataset.mesh;
        let earlier = self.earlier.and_then(Fit::quartic_system);
        let follows_published_rule = self.options.keep == Keep::CornerBound;
        // The published rule is about whole triangles.
        if !follows_published_rule && self.dataset.calibration.methods.quartic == QuarticMethod::ThinInThirds {
            let calm = quartic::calm(mesh, tangents, earlier, self.progress)?;
            let built = Built::QuarticSystem(calm.first_system);
            return Ok(Construction { patches: Arc::new(calm.pieces), built, note: calm.note });
        }

        let system = quartic::System::whole(earlier, mesh)?;
        let mut quartic = system.interpolant(tangents);
        if follows_published_rule {
            quartic::bounded(&mut quartic, self.progress)?;
        }
        quartic.polish();
        let built = Built::QuarticSystem(system.clone());
        Ok(Construction { patches: Arc::new(quartic.pieces()), built, note: quartic.crease_note() })
    }
}

fn damped_tangents(dataset: &Dataset, gammas: &PerVertex<f64>) -> PerVertex<Tangent> {
    dataset.tangents.iter().zip(gammas).map(|(tangent, &gamma)| tangent.damped(gamma)).collect()
}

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
