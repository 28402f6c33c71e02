//! From a document's content to its surface.

pub(crate) mod convergence;
mod difference;
pub(crate) mod edit;
pub(crate) mod net_facts;
pub(crate) mod net_study;
pub(crate) mod net_surface;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod verdicts;

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{Bounds, CENTROID};
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::Site;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::scheme;
use crate::core::scheme::changes::Changes;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::{Fit, FitOptions, Scheme, Tuning};
use crate::core::surface::Surface;
use crate::document::view::View;
use crate::document::{Content, Scattered};
use net_facts::NetFacts;

/// Everything that is derived from content and does not depend on the view.
#[derive(Clone)]
pub(crate) struct Model {
    pub content: Content,
    pub surface: Surface,
    pub fit: Option<Fit>,
    pub net_facts: Option<Arc<NetFacts>>,
    /// Whether `surface` shows a derivative of the lab's nets.
    is_derivative: bool,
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
        if let Some(same) = earlier.filter(|earlier| earlier.content == *content && !earlier.is_derivative) {
            return Ok(same.clone().at_level(None));
        }
        let (surface, lab) = match content {
            Content::Scattered(scattered) => return Self::interpolate(scattered, earlier, progress),
            Content::Nets(nets) => nets.build(progress)?,
            Content::BoxSpline(spline) => spline.build()?,
        };
        Ok(Self { net_facts: Some(Arc::new(lab)), ..Self::bare(content.clone(), surface) })
    }

    fn bare(content: Content, surface: Surface) -> Self {
        Self {
            content,
            surface,
            fit: None,
            net_facts: None,
            is_derivative: false,
            changes: Arc::default(),
            levels: Vec::new(),
            level: 0,
            basis: None,
        }
    }

    fn interpolate(scattered: &Scattered, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        let is_alike = |earlier: &&Model| {
            earlier
                .content
                .scattered()
                .is_some_and(|before| before.calibration == scattered.calibration && before.domain == scattered.domain)
        };
        let dataset = match earlier.filter(is_alike).and_then(|earlier| earlier.fit.as_ref()).map(|fit| &fit.dataset) {
            Some(same) if Arc::ptr_eq(&same.sites, &scattered.sites.0) => same.clone(),
            known => {
                let afresh =
                    || Dataset::new(scattered.sites.0.clone(), &scattered.domain, scattered.calibration, progress);
                Arc::new(known.and_then(|known| known.updated(&scattered.sites.0)).map_or_else(afresh, Ok)?)
            }
        };
        let fit = scheme::fit(
            &dataset,
            &scattered.options,
            &scattered.tuning,
            earlier.and_then(|earlier| earlier.fit.as_ref()),
            progress,
        )?;
        let changes = Arc::new(fit.changes(&scattered.options, &scattered.tuning));
        let content = Content::Scattered(Scattered { calibration: Some(dataset.calibration), ..scattered.clone() });
        let earlier_levels = earlier.map_or(&[][..], |earlier| &earlier.levels);
        let levels = fit
            .spline()
            .cloned()
            .map_or(Ok(Vec::new()), |base| scattered.subdivision.levels(base, earlier_levels, progress))?;
        Ok(Self { changes, levels, fit: Some(fit.clone()), ..Self::bare(content, fit.surface) }.at_level(None))
    }

    /// Shows a level of subdivision, without the edits of finer ones. `None` is the finest: the document's surface.
    pub fn at_level(mut self, level: Option<usize>) -> Self {
        let Some((fit, finest)) = self.fit.as_ref().zip(self.levels.len().checked_sub(1)) else { return self };
        (self.level, self.basis) = (level.map_or(finest, |level| level.min(finest)), None);
        let spline = self.levels[self.level].clone();
        // Fine edits can raise a level surface.
        let scale =
            spline.tangents.iter().filter(|_| self.level > 0).map(|tangent| tangent.z.abs()).fold(0.0, f64::max);
        let scale = fit.dataset.calibration.scale_for(scale).max(fit.surface.scale);
        self.surface = Surface { patches: spline, scale, range: fit.surface.range };
        self
    }

    /// Shows the B-spline of a control point of the level on show.
    pub fn with_basis(mut self, vertex: VertexId, corner: usize) -> Self {
        if let Some(spline) = self.spline().filter(|spline| vertex.index() < spline.tangents.len()) {
            let basis = Arc::new(spline.basis(vertex, corner));
            (self.surface, self.basis) = (Surface::new(basis.clone(), 1.0), Some(basis));
        }
        self
    }

    /// Shows the derivative of the lab's triangles along a direction.
    pub fn with_derivative(self, direction: DVec2) -> Self {
        let derivative =
            self.content.nets().filter(|nets| nets.dimension() == 2).and_then(|_| self.surface.derivative(direction));
        Self { is_derivative: derivative.is_some(), surface: derivative.unwrap_or(self.surface), ..self }
    }

    /// Whether the surface on show is made from the document's, and so cannot be edited.
    pub fn is_study(&self) -> bool {
        self.shows_basis() || self.is_derivative
    }

    /// The document's surface, unless it is a simplex of another dimension, which only has one to stand for it.
    pub fn height_field(&self) -> Result<&Surface> {
        let m = self.content.dimension();
        ensure!(
            m == 2,
            Unsupported,
            "this simplex has dimension {m} and is no surface; check it, refine it into a .drape file, or eval it with --point"
        );
        Ok(&self.surface)
    }

    pub fn shows_basis(&self) -> bool {
        self.basis.is_some()
    }

    /// The user's section line, or else one across the domain.
    pub fn section_line(&self, view: &View, [low, high]: [DVec3; 2]) -> [DVec2; 2] {
        view.section.unwrap_or_else(|| {
            let [from, to] = [DVec2::new(0.04, 0.6), DVec2::new(0.96, 0.68)]
                .map(|share| low.truncate() + (high - low).truncate() * share);
            let inwards = |from: DVec2, to: DVec2| {
                (0..20)
                    .map(|step| from.lerp(to, f64::from(step) / 50.0))
                    .find(|&point| self.surface.sample(point).is_some())
                    .unwrap_or(from)
            };
            [inwards(from, to), inwards(to, from)]
        })
    }

    pub fn outside_note(&self) -> Option<String> {
        let mesh = &self.fit.as_ref().filter(|fit| !fit.dataset.is_on_convex_hull)?.dataset.mesh;
        match mesh.vertex_ids().filter(|&vertex| mesh.star(vertex).len() == 0).count() {
            0 => None,
            1 => Some("1 site lies outside the domain and is not used".to_owned()),
            count => Some(format!("{count} sites lie outside the domain and are not used")),
        }
    }

    /// What was chosen or changed on the user's behalf.
    pub fn notes(&self) -> Vec<String> {
        let is_unused = self.levels.is_empty()
            && self.content.scattered().is_some_and(|scattered| !scattered.subdivision.steps.is_empty());
        let strong = self.net_facts.as_ref().and_then(|lab| lab.strongly_convex).map(|holds| {
            if holds {
                "the formula is strongly convex on a sample of points, which is no proof"
            } else {
                "the formula is not strongly convex: a sampled inequality fails"
            }
            .to_owned()
        });
        let unused = is_unused
            .then(|| "the subdivision and its edits are kept, but apply only to the Powell-Sabin scheme".to_owned());
        self.fit
            .iter()
            .filter_map(|fit| fit.note.clone())
            .chain(self.changes.summary())
            .chain(unused)
            .chain(strong)
            .chain(self.outside_note())
            .collect()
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
        Ok(Some(scheme::fit(&fit.dataset, &options, &Tuning::default(), Some(fit), progress)?.surface))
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
        let (low, high) = match (self.spline(), &self.net_facts) {
            _ if self.shows_basis() => (0.0, 1.0),
            _ if self.is_derivative => self
                .surface
                .polynomial_pieces()
                .into_iter()
                .flatten()
                .flat_map(|(_, net)| net.ordinates)
                .fold((0.0, 0.0), widen),
            (_, Some(lab)) => lab.heights.into(),
            (Some(spline), _) if self.level > 0 => spline.tangents.iter().map(|tangent| tangent.z).fold(empty, widen),
            _ => self.sites().iter().map(|site| site.z).fold(empty, widen),
        };
        // A sliver on the border can swing wildly, and must not flatten the rest of the picture.
        let swing = if high > low { 2.0 * (high - low) } else { f64::INFINITY };
        let count = self.surface.triangle_count();
        let sampled = TriangleId::all(count)
            .filter(|_| count <= MOST_SAMPLED)
            .map(|triangle| self.surface.patch(triangle).value(CENTROID));
        let (low, high) =
            sampled.map(|z| self.surface.snapped(z).max(low - swing).min(high + swing)).fold((low, high), widen);
        let control_net = self.net_facts.as_ref().and_then(|lab| lab.control_net.as_ref());
        let bounds = control_net
            .map_or_else(|| self.surface.bounds(), |net| Bounds::of([net.origin, net.point(net.size - 1).truncate()]));
        [bounds.min.extend(low), bounds.max.extend(high)]
    }
}
