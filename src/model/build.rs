//! From a document's content to its model.

use std::sync::Arc;

use super::levels::{subdivide, with_own_edits};
use super::net_facts;
use super::state::Model;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::scheme::{self, FitOptions, Scheme, Smoothing, Tuning};
use crate::core::surface::Surface;
use crate::document::{Content, Scattered};

impl Model {
    /// Reuses what it can of an `earlier` model; the result is the same without one.
    pub fn build(content: &Content, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        if let Some(earlier) = earlier
            && earlier.content == *content
            && !earlier.shows_derivative()
        {
            return Ok(earlier.clone().at_level(None));
        }
        let (surface, facts) = match content {
            Content::Scattered(scattered) => return Self::interpolate(scattered, earlier, progress),
            Content::Nets(nets) => net_facts::of_nets(nets, progress)?,
            Content::BoxSpline(spline) => net_facts::of_box_spline(spline, progress)?,
        };
        let mut model = Self::bare(content.clone(), surface);
        model.net_facts = Some(Arc::new(facts));
        Ok(model)
    }

    /// The same scheme through the same data, with nothing kept and the sliders at 1.
    pub fn unconstrained(&self, progress: &Progress) -> Result<Option<Surface>> {
        let Some(fit) = &self.fit else {
            return Ok(None);
        };
        // The envelope is always convex, so the default scheme stands in for it.
        let scheme = if fit.scheme == Scheme::Envelope { None } else { Some(fit.scheme) };
        let smooth = self.misfit().map(|misfit| Smoothing::Stiffness(misfit.stiffness));
        let tuning = Tuning { smoothing: fit.fair().and_then(|fair| fair.chosen.clone()), ..Tuning::default() };
        let options = FitOptions { scheme, smooth, ..FitOptions::default() };
        let plain = scheme::fit(&fit.dataset, &options, &tuning, Some(fit), progress)?;
        Ok(Some(plain.surface))
    }

    fn interpolate(scattered: &Scattered, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        let dataset: Arc<Dataset> = match earlier.and_then(|earlier| earlier.dataset_for(scattered)) {
            Some(reused) => reused,
            None => {
                let sites = scattered.sites.0.clone();
                Arc::new(Dataset::new(
                    sites,
                    &scattered.domain,
                    scattered.calibration,
                    scattered.options.vertices(),
                    progress,
                )?)
            }
        };
        let earlier_fit = earlier.and_then(|earlier| earlier.fit.as_ref());
        let mut tuning = scattered.tuning.clone();
        if scattered.calibration.is_none() {
            tuning.smoothing = None;
        }
        let fit = scheme::fit(&dataset, &scattered.options, &tuning, earlier_fit, progress)?;
        tuning.smoothing = fit.fair().and_then(|fair| fair.chosen.clone());

        // The content records what was measured and chosen, so that later edits and saved files keep to it.
        let calibrated = Scattered { calibration: Some(dataset.calibration), tuning, ..scattered.clone() };
        let mut model = Self::bare(Content::Scattered(calibrated), fit.surface.clone());
        model.changes = Arc::new(fit.changes(&scattered.options, &scattered.tuning));
        if let Some(base) = fit.spline() {
            let earlier_levels = earlier.map_or(&[][..], |earlier| &earlier.levels);
            let mirror = scattered.domain.sketch.mirror;
            let base =
                if fit.fair().is_some() { with_own_edits(base, &scattered.subdivision, mirror) } else { base.clone() };
            model.levels = subdivide(base, &scattered.subdivision, mirror, earlier_levels, progress)?;
        }
        model.fit = Some(fit);
        Ok(model.at_level(None))
    }

    /// This model's dataset, brought up to date for `scattered`. `None` if one must be made afresh.
    fn dataset_for(&self, scattered: &Scattered) -> Option<Arc<Dataset>> {
        let before = self.content.scattered()?;
        if before.calibration != scattered.calibration || before.domain != scattered.domain {
            return None;
        }
        let dataset = &self.fit.as_ref()?.dataset;
        if dataset.vertices != scattered.options.vertices() {
            return None;
        }
        if Arc::ptr_eq(&dataset.sites, &scattered.sites.0) {
            return Some(dataset.clone());
        }
        dataset.updated(&scattered.sites.0).map(Arc::new)
    }
}
