//! From a document's content to its surface.

use std::sync::Arc;

use glam::DVec3;

use super::{Content, Scattered};
use crate::core::error::Result;
use crate::core::geometry::CENTROID;
use crate::core::groundwork::Groundwork;
use crate::core::progress::Progress;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::{self, Fit, FitOptions, Scheme, Tuning, changes::Changes};
use crate::core::sites::Site;
use crate::core::surface::Surface;

/// Everything that is derived from content and does not depend on the view.
#[derive(Clone)]
pub(crate) struct Model {
    pub content: Content,
    pub surface: Surface,
    pub fit: Option<Fit>,
    pub changes: Arc<Changes>,
    /// A Powell-Sabin spline at each level of subdivision; otherwise empty.
    pub levels: Vec<Arc<Spline>>,
    /// The level that `surface` shows.
    pub level: usize,
    /// The B-spline that `surface` shows in place of that level.
    basis: Option<Arc<Spline>>,
}

impl Model {
    /// Reuses what it can of an `earlier` model; the result is the same without one.
    pub fn build(content: &Content, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        if let Some(same) = earlier.filter(|earlier| earlier.content == *content) {
            return Ok(same.clone().at_level(None));
        }
        match content {
            Content::Scattered(scattered) => Self::interpolate(scattered, earlier, progress),
        }
    }

    fn interpolate(scattered: &Scattered, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        let same_data = |earlier: &&Model| {
            let before = earlier.content.scattered();
            before.is_some_and(|before| before.sites == scattered.sites && before.estimator == scattered.estimator)
        };
        let ground = match earlier.filter(same_data).and_then(|earlier| earlier.fit.as_ref()) {
            Some(fit) => fit.ground.clone(),
            None => Arc::new(Groundwork::new(scattered.sites.0.clone(), scattered.estimator, progress)?),
        };
        let fit = scheme::fit(
            &ground,
            &scattered.options,
            &scattered.tuning,
            earlier.and_then(|earlier| earlier.fit.as_ref()),
            progress,
        )?;
        let changes = Arc::new(fit.changes(&scattered.options, &scattered.tuning));
        let content = Content::Scattered(Scattered { estimator: Some(ground.estimator), ..scattered.clone() });
        let earlier_levels = earlier.map_or(&[][..], |earlier| &earlier.levels);
        let levels = fit
            .spline
            .clone()
            .map_or(Ok(Vec::new()), |base| scattered.subdivision.levels(base, earlier_levels, progress))?;
        Ok(Self { content, surface: fit.surface.clone(), fit: Some(fit), changes, levels, level: 0, basis: None }
            .at_level(None))
    }

    /// Shows a level of subdivision, without the edits of finer ones. `None` is the finest: the document's surface.
    pub fn at_level(mut self, level: Option<usize>) -> Self {
        let Some((fit, finest)) = self.fit.as_ref().zip(self.levels.len().checked_sub(1)) else { return self };
        (self.level, self.basis) = (level.map_or(finest, |level| level.min(finest)), None);
        let spline = self.levels[self.level].clone();
        // Fine edits can raise a level surface.
        let scale = spline
            .tangents
            .iter()
            .filter(|_| self.level > 0)
            .map(|tangent| tangent.z.abs())
            .fold(fit.surface.scale, f64::max);
        self.surface = Surface { patches: spline, scale, range: fit.surface.range };
        self
    }

    /// Shows the B-spline of a control point of the level on show.
    pub fn with_basis(mut self, vertex: usize, corner: usize) -> Self {
        if let Some(spline) = self.spline().filter(|spline| vertex < spline.tangents.len()) {
            let basis = Arc::new(spline.basis(vertex, corner));
            (self.surface, self.basis) = (Surface::new(basis.clone(), 1.0), Some(basis));
        }
        self
    }

    pub fn shows_basis(&self) -> bool {
        self.basis.is_some()
    }

    /// What was chosen or changed on the user's behalf.
    pub fn notes(&self) -> Vec<String> {
        let is_unused = self.levels.is_empty()
            && self.content.scattered().is_some_and(|scattered| !scattered.subdivision.steps.is_empty());
        let unused = is_unused
            .then(|| "the subdivision and its edits are kept, but apply only to the Powell-Sabin scheme".to_owned());
        self.fit.iter().filter_map(|fit| fit.note.clone()).chain(self.changes.summary()).chain(unused).collect()
    }

    pub fn spline(&self) -> Option<&Arc<Spline>> {
        self.basis.as_ref().or(self.levels.get(self.level))
    }

    /// The same scheme through the same data, with nothing kept and the sliders at 1.
    pub fn unconstrained(&self, progress: &Progress) -> Result<Option<Surface>> {
        let Some(fit) = &self.fit else { return Ok(None) };
        let options = FitOptions {
            scheme: Some(fit.scheme).filter(|&scheme| scheme != Scheme::Envelope),
            ..FitOptions::default()
        };
        Ok(Some(scheme::fit(&fit.ground, &options, &Tuning::default(), Some(fit), progress)?.surface))
    }

    pub fn sites(&self) -> &[Site] {
        self.content.scattered().map_or(&[], |scattered| &scattered.sites)
    }

    /// The lowest and highest corners of a box around the data and, as far as a sample shows, the surface.
    pub fn extent(&self) -> [DVec3; 2] {
        // On more triangles than this, the data show the range well enough.
        const MOST_SAMPLED: usize = 600;
        let widen = |(low, high): (f64, f64), z: f64| (low.min(z), high.max(z));
        let empty = (f64::INFINITY, f64::NEG_INFINITY);
        let (low, high) = match self.spline() {
            _ if self.shows_basis() => (0.0, 1.0),
            Some(spline) if self.level > 0 => spline.tangents.iter().map(|tangent| tangent.z).fold(empty, widen),
            _ => self.sites().iter().map(|site| site.z).fold(empty, widen),
        };
        // A sliver on the border can swing wildly, and must not flatten the rest of the picture.
        let swing = if high > low { 2.0 * (high - low) } else { f64::INFINITY };
        let count = self.surface.triangle_count();
        let sampled =
            (0..count).filter(|_| count <= MOST_SAMPLED).map(|triangle| self.surface.patch(triangle).value(CENTROID));
        let (low, high) =
            sampled.map(|z| self.surface.snapped(z).max(low - swing).min(high + swing)).fold((low, high), widen);
        let bounds = self.surface.bounds();
        [bounds.min.extend(low), bounds.max.extend(high)]
    }
}
