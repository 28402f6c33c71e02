//! The model of a document, by the kind of its content, and what can be asked of any model.

use std::sync::Arc;

use glam::DVec2;

use super::fitted::FittedModel;
use super::net_models::{BoxSplineModel, NetFacts, NetsModel};
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::data::sites::Site;
use crate::core::mesh::{Mesh, SiteId, VertexId};
use crate::core::scheme::Fit;
use crate::core::scheme::changes::Changes;
use crate::core::scheme::fair::Misfit;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::surface::Surface;
use crate::document::Content;

/// Everything that is derived from content. Cloning is cheap.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "there are only a few models at a time, and most are fitted")]
pub(crate) enum Model {
    Fitted(FittedModel),
    Nets(NetsModel),
    BoxSpline(BoxSplineModel),
}

impl Model {
    /// Reuses what it can of an `earlier` model; the result is the same without one.
    pub fn build(content: &Content, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        if let Some(earlier) = earlier
            && earlier.content() == content
            && !earlier.shows_derivative()
        {
            return Ok(earlier.clone().at_level(None));
        }
        Ok(match content {
            Content::Scattered(data) => Self::Fitted(FittedModel::new(data, earlier.and_then(Self::fitted), progress)?),
            Content::Nets(nets) => Self::Nets(NetsModel::new(nets, progress)?),
            Content::BoxSpline(spline) => Self::BoxSpline(BoxSplineModel::new(spline, progress)?),
        })
    }

    /// What this was built from, with whatever was measured and chosen on the way.
    pub fn content(&self) -> &Content {
        match self {
            Self::Fitted(model) => &model.content,
            Self::Nets(model) => &model.content,
            Self::BoxSpline(model) => &model.content,
        }
    }

    /// The surface on show: the document's own, one B-spline or a derivative.
    pub fn surface(&self) -> &Surface {
        match self {
            Self::Fitted(model) => &model.surface,
            Self::Nets(model) => &model.surface,
            Self::BoxSpline(model) => &model.surface,
        }
    }

    /// The surface. A simplex of another dimension is refused, since its `surface` is only a picture of it.
    pub fn height_field(&self) -> Result<&Surface> {
        let m = self.content().dimension();
        ensure!(
            m == 2,
            Unsupported,
            "this simplex has dimension {m} and is no surface; it can be checked, refined, and evaluated at single points"
        );
        Ok(self.surface())
    }

    /// Chooses the level to edit; `None` is the finest. The surface is the finished one at every level.
    pub fn at_level(mut self, level: Option<usize>) -> Self {
        if let Self::Fitted(model) = &mut self {
            model.choose_level(level);
        }
        self
    }

    /// Shows the B-spline of a control point of the level on show, if there is such a point.
    pub fn with_basis(mut self, vertex: VertexId, corner: usize) -> Self {
        if let Self::Fitted(model) = &mut self {
            model.show_basis(vertex, corner);
        }
        self
    }

    /// Shows the derivative along a direction, if the document holds polynomial nets on triangles.
    pub fn with_derivative(mut self, direction: DVec2) -> Self {
        if let Self::Nets(model) = &mut self {
            model.show_derivative(direction);
        }
        self
    }

    pub fn shows_basis(&self) -> bool {
        self.fitted().is_some_and(|model| model.basis.is_some())
    }

    pub(super) fn shows_derivative(&self) -> bool {
        matches!(self, Self::Nets(model) if model.shows_derivative)
    }

    /// Whether the surface on show is made from the document's, and so cannot be edited.
    pub fn is_study(&self) -> bool {
        self.shows_basis() || self.shows_derivative()
    }

    /// The mesh whose vertices carry the handles.
    pub fn handle_mesh(&self) -> &Mesh {
        match self.spline() {
            Some(spline) => &spline.mesh,
            None => self.surface().mesh(),
        }
    }
}

/// What only a model of scattered data has. Other kinds answer `None`, nothing or zero.
impl Model {
    pub fn fitted(&self) -> Option<&FittedModel> {
        match self {
            Self::Fitted(model) => Some(model),
            Self::Nets(_) | Self::BoxSpline(_) => None,
        }
    }

    pub fn fit(&self) -> Option<&Fit> {
        Some(&self.fitted()?.fit)
    }

    /// What keeping a shape changed in the fit.
    pub fn changes(&self) -> Option<&Changes> {
        Some(&self.fitted()?.changes)
    }

    /// A Powell-Sabin spline at each level of subdivision.
    pub fn levels(&self) -> &[Arc<Spline>] {
        self.fitted().map_or(&[], |model| &model.levels)
    }

    /// The level whose control triangles and net are edited.
    pub fn level(&self) -> usize {
        self.fitted().map_or(0, |model| model.level)
    }

    /// The level whose triangles the surface has: [`Self::level`], or a finer one that carries edits.
    pub fn surface_level(&self) -> usize {
        self.fitted().map_or(0, |model| model.surface_level)
    }

    /// The Powell-Sabin spline that the surface is.
    pub fn surface_spline(&self) -> Option<&Arc<Spline>> {
        let model = self.fitted()?;
        model.basis.as_ref().or(model.levels.get(model.surface_level))
    }

    /// The Powell-Sabin spline of the level on show. It lacks the edits of finer levels.
    pub fn spline(&self) -> Option<&Arc<Spline>> {
        self.fitted()?.spline()
    }

    /// Whether the vertices of the spline on show are its own, and so are edited apart from the sites.
    pub fn edits_vertices(&self) -> bool {
        self.fitted().is_some_and(FittedModel::edits_vertices)
    }

    /// Whether the sites are the handles of a fair surface that passes through them, as in a design.
    pub fn is_shaped_by_sites(&self) -> bool {
        self.fit().is_some_and(|fit| fit.fair().is_some()) && self.misfit().is_none()
    }

    /// How far a smoothed surface lies from its data, before any edits of its vertices.
    pub fn misfit(&self) -> Option<Misfit> {
        self.fit()?.fair()?.misfit
    }

    /// How far a site lies above the surface on show. `None` outside the domain.
    pub fn residual(&self, site: &Site) -> Option<f64> {
        Some(site.z - self.surface().sample(site.position())?.z)
    }

    /// The residual of a site that a smoothed surface was fitted to. `None` for any other site or surface.
    pub fn smoothed_residual(&self, id: SiteId) -> Option<f64> {
        let site = self.sites().get(id.index())?;
        let dataset = &self.fit()?.dataset;
        if self.misfit().is_none() || self.is_study() || !dataset.uses(id) || dataset.is_estimated(id) {
            return None;
        }
        self.residual(site)
    }

    /// The stiffness that cross-validation chose, whether or not it is in force.
    pub fn automatic_stiffness(&self) -> Option<f64> {
        Some(self.fit()?.fair()?.chosen.as_ref()?.automatic)
    }

    pub fn sites(&self) -> &[Site] {
        self.content().scattered().map_or(&[], |scattered| &scattered.sites)
    }

    /// The same scheme through the same data, with nothing kept and the sliders at 1.
    pub fn unconstrained(&self, progress: &Progress) -> Result<Option<Surface>> {
        self.fitted().map(|model| model.unconstrained(progress)).transpose()
    }
}

/// What only a model of nets or of a box spline has.
impl Model {
    pub fn net_facts(&self) -> Option<&NetFacts> {
        match self {
            Self::Fitted(_) => None,
            Self::Nets(model) => Some(&model.facts),
            Self::BoxSpline(model) => Some(&model.facts),
        }
    }

    /// The Bézier nets after refinement.
    pub fn refined_nets(&self) -> &[BezierSimplex] {
        match self {
            Self::Nets(model) => &model.refined,
            Self::Fitted(_) | Self::BoxSpline(_) => &[],
        }
    }

    /// For a Bernstein polynomial, whether its formula is strongly convex on a sample.
    pub fn strongly_convex(&self) -> Option<bool> {
        match self {
            Self::Nets(model) => model.strongly_convex,
            Self::Fitted(_) | Self::BoxSpline(_) => None,
        }
    }

    /// The control net of a box spline.
    pub fn control_net(&self) -> Option<&BoxNet> {
        match self {
            Self::BoxSpline(model) => Some(&model.control_net),
            Self::Fitted(_) | Self::Nets(_) => None,
        }
    }
}
