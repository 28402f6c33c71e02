//! The model of scattered data: their fit, its levels of subdivision, and which of its surfaces is on show.

use std::sync::Arc;

use serde_json::json;

use super::levels::{largest_height, subdivide, with_own_edits};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::VertexId;
use crate::core::scheme::changes::Changes;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::solved::{Fingerprint, Remembered, Solution, Solved};
use crate::core::scheme::{self, Fit, FitOptions, Scheme, Smoothing, Tuning};
use crate::core::surface::Surface;
use crate::document::{Content, Scattered};

#[derive(Clone)]
pub(crate) struct FittedModel {
    pub(super) content: Content,
    pub(super) surface: Surface,
    pub(super) fit: Fit,
    pub(super) changes: Arc<Changes>,
    /// Empty unless the fit is a Powell-Sabin spline.
    pub(super) levels: Vec<Arc<Spline>>,
    pub(super) level: usize,
    pub(super) surface_level: usize,
    /// The B-spline that `surface` shows in place of the spline.
    pub(super) basis: Option<Arc<Spline>>,
}

impl FittedModel {
    pub(super) fn new(scattered: &Scattered, earlier: Option<&Self>, progress: &Progress) -> Result<Self> {
        let dataset: Arc<Dataset> = match earlier.and_then(|earlier| earlier.dataset_for(scattered)) {
            Some(reused) => reused,
            None => {
                let sites = scattered.sites.0.clone();
                let vertices = scattered.options.vertices();
                Arc::new(Dataset::new(sites, &scattered.domain, scattered.calibration, vertices, progress)?)
            }
        };
        let earlier_fit = earlier.map(|earlier| &earlier.fit);
        let mut tuning = scattered.tuning.clone();
        if scattered.calibration.is_none() {
            tuning.smoothing = None;
        }
        let fit = scheme::fit_from(
            known_solution(scattered, earlier),
            &dataset,
            &scattered.options,
            &tuning,
            earlier_fit,
            progress,
        )?;
        tuning.smoothing = fit.fair().and_then(|fair| fair.chosen.clone());

        let mut levels = Vec::new();
        if let Some(base) = fit.spline() {
            let earlier_levels = earlier.map_or(&[][..], |earlier| &earlier.levels);
            let mirror = scattered.domain.sketch.mirror;
            let base =
                if fit.fair().is_some() { with_own_edits(base, &scattered.subdivision, mirror) } else { base.clone() };
            levels = subdivide(base, &scattered.subdivision, mirror, earlier_levels, progress)?;
        }

        // The content records what was measured and chosen, so that later edits and saved files keep to it.
        let mut calibrated = Scattered { calibration: Some(dataset.calibration), tuning, ..scattered.clone() };
        let solution = fit.fair().and_then(|fair| fair.solution.clone());
        calibrated.tuning.solved =
            Remembered(solution.map(|solution| Solved { input: input_fingerprint(&calibrated), solution }));
        let mut model = Self {
            content: Content::Scattered(calibrated),
            surface: fit.surface.clone(),
            changes: Arc::new(fit.changes(&scattered.options, &scattered.tuning)),
            fit,
            levels,
            level: 0,
            surface_level: 0,
            basis: None,
        };
        model.choose_level(None);
        Ok(model)
    }

    /// This model's dataset, brought up to date for `scattered`. `None` if one must be made afresh.
    fn dataset_for(&self, scattered: &Scattered) -> Option<Arc<Dataset>> {
        let before = self.content.scattered()?;
        if before.calibration != scattered.calibration || before.domain != scattered.domain {
            return None;
        }
        let dataset = &self.fit.dataset;
        if dataset.vertices != scattered.options.vertices() {
            return None;
        }
        if Arc::ptr_eq(&dataset.sites, &scattered.sites.0) {
            return Some(dataset.clone());
        }
        dataset.updated(&scattered.sites.0).map(Arc::new)
    }

    pub(super) fn choose_level(&mut self, level: Option<usize>) {
        if self.levels.is_empty() {
            return;
        }
        let finest = self.levels.len() - 1;
        self.level = level.unwrap_or(finest).min(finest);
        self.basis = None;

        // Past the last level with edits, subdivision leaves the surface as it is.
        let edits = self.content.scattered().map_or(&[][..], |scattered| &scattered.subdivision.edits);
        self.surface_level = edits.iter().map(|edit| edit.level).fold(self.level, usize::max).min(finest);

        // Fine edits can raise the surface far above the data, and its tolerances must grow with it.
        let spline = self.levels[self.surface_level].clone();
        let can_be_edited = self.surface_level > 0 || self.edits_vertices();
        let edited_height = if can_be_edited { largest_height(&spline) } else { 0.0 };
        let scale = self.fit.dataset.calibration.scale_for(edited_height).max(self.fit.surface.scale);
        self.surface = Surface { patches: spline, scale, range: self.fit.surface.range };
    }

    pub(super) fn show_basis(&mut self, vertex: VertexId, corner: usize) {
        if let Some(spline) = self.spline()
            && vertex.index() < spline.tangents.len()
        {
            let basis = Arc::new(spline.basis(vertex, corner));
            self.surface = Surface::new(basis.clone(), 1.0);
            self.basis = Some(basis);
        }
    }

    pub(super) fn spline(&self) -> Option<&Arc<Spline>> {
        self.basis.as_ref().or(self.levels.get(self.level))
    }

    pub(super) fn edits_vertices(&self) -> bool {
        self.level > 0 || self.fit.fair().is_some()
    }

    pub(super) fn unconstrained(&self, progress: &Progress) -> Result<Surface> {
        let fit = &self.fit;
        // The envelope is always convex, so the default scheme stands in for it.
        let scheme = if fit.scheme == Scheme::Envelope { None } else { Some(fit.scheme) };
        let smooth = fit.fair().and_then(|fair| fair.misfit).map(|misfit| Smoothing::Stiffness(misfit.stiffness));
        let tuning = Tuning { smoothing: fit.fair().and_then(|fair| fair.chosen.clone()), ..Tuning::default() };
        let options = FitOptions { scheme, smooth, ..FitOptions::default() };
        Ok(scheme::fit(&fit.dataset, &options, &tuning, Some(fit), progress)?.surface)
    }
}

/// The solution that the document holds, or else the `earlier` model's, unless an edit has changed what it answers.
fn known_solution<'a>(scattered: &'a Scattered, earlier: Option<&'a FittedModel>) -> Option<&'a Solution> {
    let before = earlier.and_then(|earlier| earlier.content.scattered());
    let mut holders =
        [Some(scattered), before].into_iter().flatten().filter(|own| !own.tuning.solved.is_empty()).peekable();
    holders.peek()?;
    let input = input_fingerprint(scattered);
    holders.find_map(|holder| holder.tuning.solved.answering(&input))
}

/// Of all that a fair spline depends on. Saved documents hold it, so what it gives for them must never change.
fn input_fingerprint(scattered: &Scattered) -> String {
    let mut fingerprint = Fingerprint::default();
    for site in scattered.sites.iter() {
        fingerprint.add_numbers([site.x, site.y, site.z, site.error]);
        fingerprint.add_numbers(site.gradient.iter().flat_map(|gradient| gradient.to_array()));
    }
    fingerprint.add_settings(&json!({
        "options": scattered.options,
        "domain": scattered.domain,
        "smoothing": scattered.tuning.smoothing,
        "y_scale": scattered.calibration.map(|calibration| calibration.y_scale.unwrap_or(1.0)),
    }));
    fingerprint.text()
}
