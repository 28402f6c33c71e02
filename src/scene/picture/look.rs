//! What a picture is asked to show.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use super::attention::Attention;
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::{Mesh, TriangleId, VertexId};
use crate::core::surface::{Patches, Surface};
use crate::core::verdict::{Property, Question};
use crate::document::view::{Colouring, Layer, Stage, View};
use crate::model::Model;
use crate::scene::theme::Theme;

/// The part of a view that needs new vertices when it changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    /// What the flags answer, if anything is watched.
    pub question: Option<Question>,
    /// The direction of the derivative, of unit length.
    pub direction: DVec2,
    /// Whether to show the derivative in place of the surface.
    pub derivative: bool,
    /// How far the parts of a tetrahedron shrink, from 0 to 1.
    pub explosion: f64,
    pub layers: BTreeSet<Layer>,
    /// `None` fits the stage to the data.
    pub stage: Option<Stage>,
    pub theme: Theme,
    pub colouring: Colouring,
    /// The level of subdivision. `None` is the finest.
    pub level: Option<usize>,
    pub alone: Option<Alone>,
    /// The vertex and corner of the control point whose B-spline is shown.
    pub basis: Option<(VertexId, usize)>,
    /// Where, in the scene, large data keep their overlays.
    pub focus: DVec2,
    /// Where crowded control triangles and nets are drawn. `None` draws them all, for an image that has no pointer.
    pub attention: Option<Attention>,
}

impl Look {
    pub fn new(view: &View, theme: Theme) -> Self {
        Self {
            question: view.question(),
            direction: view.unit_direction(),
            derivative: false,
            explosion: view.explosion,
            layers: view.layers.clone(),
            stage: view.stage,
            theme,
            colouring: view.colouring,
            level: view.level,
            alone: None,
            basis: None,
            focus: view.camera.target.truncate(),
            attention: Some(Attention::default()),
        }
    }

    /// Whether a view would have the same verdicts.
    pub fn asks_as(&self, view: &View) -> bool {
        self.question == view.question() && self.level == view.level && self.direction == view.unit_direction()
    }

    pub fn watched(&self) -> Option<Property> {
        self.question.as_ref().map(|question| question.property)
    }

    /// Whether the level on show is a √3 step, which draws its own mesh in place of the surface's.
    pub(super) fn shows_half_step(&self, model: &Model) -> bool {
        self.shows(Layer::HalfStep) && model.spline().is_some()
    }

    pub(super) fn shows(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }
}

/// Which rational patch to show alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alone {
    pub triangle: TriangleId,
    /// From 0 to 2.
    pub part: usize,
}

impl Alone {
    pub(super) fn apply(self, surface: &Surface) -> Surface {
        let replaced = Replaced { original: surface.clone(), alone: self };
        Surface { patches: Arc::new(replaced), ..surface.clone() }
    }
}

struct Replaced {
    original: Surface,
    alone: Alone,
}

impl Patches for Replaced {
    fn mesh(&self) -> &Arc<Mesh> {
        self.original.patches.mesh()
    }

    fn patch(&self, index: TriangleId) -> Patch {
        match self.original.patch(index) {
            Patch::Whole(Piece { triangle, form: Form::Blend(blend) }) if index == self.alone.triangle => {
                Patch::Whole(Piece { triangle, form: Form::Rational(blend.part(self.alone.part)) })
            }
            patch => patch,
        }
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }
}
