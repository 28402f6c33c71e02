//! The model, and the choice of which of its surfaces is on show.

use std::sync::Arc;

use glam::DVec2;

use super::levels::largest_height;
use super::net_facts::NetFacts;
use crate::core::base::error::{Result, ensure};
use crate::core::data::sites::Site;
use crate::core::mesh::{Mesh, SiteId, VertexId};
use crate::core::scheme::Fit;
use crate::core::scheme::changes::Changes;
use crate::core::scheme::fair::Misfit;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::surface::Surface;
use crate::document::Content;

/// Everything that is derived from content.
#[derive(Clone)]
pub(crate) struct Model {
    pub content: Content,
    /// The surface on show: the document's own, one B-spline or a derivative.
    pub surface: Surface,
    /// For scattered data.
    pub fit: Option<Fit>,
    /// For nets and box splines.
    pub net_facts: Option<Arc<NetFacts>>,
    /// What keeping a shape changed in the fit.
    pub changes: Arc<Changes>,
    /// A Powell-Sabin spline at each level of subdivision; otherwise empty.
    pub levels: Vec<Arc<Spline>>,
    /// The level whose control triangles and net are edited.
    pub level: usize,
    /// The level whose triangles `surface` has: `level`, or a finer one that carries edits.
    pub surface_level: usize,
    /// The B-spline that `surface` shows in place of the spline.
    basis: Option<Arc<Spline>>,
    /// Whether `surface` shows a derivative of the document's nets.
    is_derivative: bool,
}

impl Model {
    /// A model that holds a surface and nothing else yet.
    pub(super) fn bare(content: Content, surface: Surface) -> Self {
        Self {
            content,
            surface,
            fit: None,
            net_facts: None,
            changes: Arc::default(),
            levels: Vec::new(),
            level: 0,
            surface_level: 0,
            basis: None,
            is_derivative: false,
        }
    }

    /// Chooses the level to edit; `None` is the finest. The surface is the finished one at every level.
    pub fn at_level(mut self, level: Option<usize>) -> Self {
        let Some(fit) = &self.fit else {
            return self;
        };
        if self.levels.is_empty() {
            return self;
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
        let scale = fit.dataset.calibration.scale_for(edited_height).max(fit.surface.scale);
        self.surface = Surface { patches: spline, scale, range: fit.surface.range };
        self
    }

    /// Shows the B-spline of a control point of the level on show, if there is such a point.
    pub fn with_basis(mut self, vertex: VertexId, corner: usize) -> Self {
        if let Some(spline) = self.spline()
            && vertex.index() < spline.tangents.len()
        {
            let basis = Arc::new(spline.basis(vertex, corner));
            self.surface = Surface::new(basis.clone(), 1.0);
            self.basis = Some(basis);
        }
        self
    }

    /// Shows the derivative along a direction, if the document holds polynomial nets on triangles.
    pub fn with_derivative(mut self, direction: DVec2) -> Self {
        let holds_triangles = self.content.nets().is_some_and(|nets| nets.dimension() == 2);
        if holds_triangles && let Some(derivative) = self.surface.derivative(direction) {
            self.surface = derivative;
            self.is_derivative = true;
        }
        self
    }

    pub fn shows_basis(&self) -> bool {
        self.basis.is_some()
    }

    pub(super) fn shows_derivative(&self) -> bool {
        self.is_derivative
    }

    /// Whether the surface on show is made from the document's, and so cannot be edited.
    pub fn is_study(&self) -> bool {
        self.shows_basis() || self.shows_derivative()
    }

    /// The surface. A simplex of another dimension is refused, since its `surface` is only a picture of it.
    pub fn height_field(&self) -> Result<&Surface> {
        let m = self.content.dimension();
        ensure!(
            m == 2,
            Unsupported,
            "this simplex has dimension {m} and is no surface; it can be checked, refined, and evaluated at single points"
        );
        Ok(&self.surface)
    }

    /// The Powell-Sabin spline that `surface` is, if any.
    pub fn surface_spline(&self) -> Option<&Arc<Spline>> {
        self.basis.as_ref().or(self.levels.get(self.surface_level))
    }

    /// The mesh whose vertices carry the handles.
    pub fn handle_mesh(&self) -> &Mesh {
        match self.spline() {
            Some(spline) => &spline.mesh,
            None => self.surface.mesh(),
        }
    }

    /// The Powell-Sabin spline of the level on show, if any. It lacks the edits of finer levels.
    pub fn spline(&self) -> Option<&Arc<Spline>> {
        self.basis.as_ref().or(self.levels.get(self.level))
    }

    /// Whether the vertices of the spline on show are its own, and so are edited apart from the sites.
    pub fn edits_vertices(&self) -> bool {
        self.level > 0 || self.fit.as_ref().is_some_and(|fit| fit.fair().is_some())
    }

    /// Whether the sites are the handles of a fair surface that passes through them, as in a design.
    pub fn is_shaped_by_sites(&self) -> bool {
        self.fit.as_ref().is_some_and(|fit| fit.fair().is_some()) && self.misfit().is_none()
    }

    /// How far a smoothed surface lies from its data, before any edits of its vertices.
    pub fn misfit(&self) -> Option<Misfit> {
        self.fit.as_ref()?.fair()?.misfit
    }

    /// How far a site lies above the surface on show. `None` outside the domain.
    pub fn residual(&self, site: &Site) -> Option<f64> {
        Some(site.z - self.surface.sample(site.position())?.z)
    }

    /// The residual of a site that a smoothed surface was fitted to. `None` for any other site or surface.
    pub fn smoothed_residual(&self, id: SiteId) -> Option<f64> {
        let site = self.sites().get(id.index())?;
        let dataset = &self.fit.as_ref()?.dataset;
        if self.misfit().is_none() || self.is_study() || !dataset.uses(id) || dataset.is_estimated(id) {
            return None;
        }
        self.residual(site)
    }

    /// The stiffness that cross-validation chose, whether or not it is in force.
    pub fn automatic_stiffness(&self) -> Option<f64> {
        Some(self.fit.as_ref()?.fair()?.chosen.as_ref()?.automatic)
    }

    /// Empty unless the content is scattered data.
    pub fn sites(&self) -> &[Site] {
        self.content.scattered().map_or(&[], |scattered| &scattered.sites)
    }
}
