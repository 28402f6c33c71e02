//! Turns a model into its verdicts and a scene. The window and `drape render` share it.

mod alone;
pub(crate) mod annotate;
mod controls;
mod layers;
mod net_overlay;
mod pen;
mod probe;
mod shade;
pub(crate) mod still;
mod tessellate;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::theme::Theme;
use crate::core::base::error::Result;
use crate::core::base::number::round_step;
use crate::core::base::progress::Progress;
use crate::core::mesh::VertexId;
use crate::core::surface::Surface;
use crate::core::verdict::{Property, Question, Report};
use crate::document::Content;
use crate::document::view::{Colouring, Layer, Stage, View};
use crate::model::Model;
use crate::model::edit::Item;
use crate::render::scene::{Scene, Style};
pub(crate) use alone::Alone;
use tessellate::Tessellator;

/// A point that is drawn and can be picked, in the data's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handle {
    pub item: Item,
    pub position: DVec3,
}

/// The part of a view that needs new vertices when it changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    pub question: Question,
    pub direction: DVec2,
    /// Whether to show the derivative along it.
    pub derivative: bool,
    pub explosion: f64,
    pub layers: BTreeSet<Layer>,
    pub stage: Option<Stage>,
    pub theme: Theme,
    pub colouring: Colouring,
    pub level: Option<usize>,
    pub alone: Option<Alone>,
    /// The vertex and corner of the control point whose B-spline is shown.
    pub basis: Option<(VertexId, usize)>,
    /// Where, in the scene, large data keep their overlays.
    pub focus: DVec2,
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
        }
    }

    /// Whether a view would have the same verdicts.
    pub fn asks_as(&self, view: &View) -> bool {
        (&self.question, self.level, self.direction) == (&view.question(), view.level, view.unit_direction())
    }

    fn shows(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }
}

pub(crate) struct Picture {
    pub model: Model,
    pub report: Arc<Report>,
    pub look: Look,
    pub stage: Stage,
    /// The corners of the box around the data.
    pub extent: [DVec3; 2],
    pub ghost: Option<Surface>,
    pub scene: Scene,
    /// The values at the two ends of the colour bar.
    pub colour_range: [f64; 2],
    pub handles: Vec<Handle>,
    /// Flat triangles that can be picked.
    pub plates: Vec<(Item, [DVec3; 3])>,
    /// Whether overlays were drawn only around the focus.
    pub thinned: bool,
}

impl Picture {
    /// Builds the model too, ready for the window to probe.
    pub fn of(content: &Content, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let model = Model::build(content, earlier.map(|earlier| &earlier.model), progress)?;
        let picture = Self::new(model, look, earlier, progress)?;
        // The first look-up builds an index, which must not happen on the window's thread.
        picture.ghost.iter().chain([&picture.model.surface]).for_each(|surface| _ = surface.mesh().locate(DVec2::ZERO));
        Ok(picture)
    }

    /// Reuses what it can of an `earlier` picture; the result is the same without one.
    pub fn new(model: Model, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let model = look
            .basis
            .into_iter()
            .fold(model.at_level(look.level), |model, (vertex, corner)| model.with_basis(vertex, corner));
        let same_question = earlier.filter(|earlier| earlier.look.question == look.question && !look.derivative);
        let changes = same_question.and_then(|earlier| {
            let is_same = Arc::ptr_eq(&earlier.model.surface.patches, &model.surface.patches);
            Some((earlier, if is_same { Vec::new() } else { model.changed_triangles(&earlier.model)? }))
        });
        let report = match &changes {
            Some((earlier, changed)) if changed.is_empty() => earlier.report.clone(),
            Some((earlier, changed)) => Arc::new(model.surface.recheck(&earlier.report, changed)),
            None => Arc::new(model.surface.check_with(&look.question, progress)?),
        };
        // The flags stay those of the surface itself.
        let model = if look.derivative { model.with_derivative(look.direction) } else { model };
        let extent = model.extent();
        let stage = look
            .stage
            .filter(|_| !model.is_study())
            .unwrap_or_else(|| Stage::fitting(extent, model.surface.mesh().frame.y_scale));
        progress.stage("Drawing", 0.9)?;
        let known = changes.as_ref().filter(|(earlier, _)| {
            (earlier.stage, earlier.look.alone, earlier.look.colouring) == (stage, look.alone, look.colouring)
        });
        let drawn = look.alone.map_or_else(|| model.surface.clone(), |alone| alone.apply(&model.surface));
        let tessellator = Tessellator::new(&drawn, Some(&report), stage, look.colouring);
        let surface = known.map_or_else(
            || tessellator.chunks(),
            |(earlier, changed)| tessellator.amend(&earlier.scene.surface, changed),
        );
        let same_ghost = earlier.filter(|earlier| {
            let same_data = earlier.model.fit.as_ref().zip(model.fit.as_ref());
            earlier.ghost.is_some()
                && earlier.stage == stage
                && same_data.is_some_and(|(a, b)| Arc::ptr_eq(&a.dataset, &b.dataset) && a.scheme == b.scheme)
        });
        let (ghost, ghost_chunks) = match same_ghost {
            _ if !look.shows(Layer::Ghost) || model.shows_basis() => (None, Vec::new()),
            Some(earlier) => (earlier.ghost.clone(), earlier.scene.ghost.clone()),
            None => {
                let ghost = model.unconstrained(progress)?;
                let chunks = ghost
                    .iter()
                    .flat_map(|ghost| Tessellator::new(ghost, None, stage, Colouring::Height).chunks())
                    .collect();
                (ghost, chunks)
            }
        };
        let colour_range = if look.colouring == Colouring::Height {
            extent.map(|corner| corner.z)
        } else {
            look.colouring.range(&surface)
        };
        let layers = layers::draw(&model, &look, stage, extent);
        let scene = Scene { surface, ghost: ghost_chunks, overlays: vec![Arc::new(layers.overlay)] };
        Ok(Self {
            model,
            report,
            look,
            stage,
            extent,
            ghost,
            scene,
            colour_range,
            handles: layers.handles,
            plates: layers.plates,
            thinned: layers.thinned,
        })
    }

    pub fn style(&self, view: &View, pixels_per_point: f32) -> Style {
        let height_in_scene = |z: f64| self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z as f32;
        let [low, high] = self.extent.map(|corner| height_in_scene(corner.z));
        let step = round_step((self.extent[1].z - self.extent[0].z) / 20.0);
        Style {
            background: self.look.theme.background(),
            palette: self.look.colouring.palette(),
            colour_range: match self.look.colouring {
                Colouring::Height if high - low > 1e-6 => [low, high],
                Colouring::Height => [low - 1.0, high + 1.0],
                _ => self.colour_range.map(|shade| shade as f32),
            },
            colour_by_height: self.look.colouring == Colouring::Height,
            pixels_per_point: pixels_per_point * self.look.theme.line_scale(),
            height: view.height as f32,
            surface: view.shows(Layer::Surface),
            opacity: view.opacity,
            triangle_lines: view.shows(Layer::Triangulation),
            piece_lines: view.shows(Layer::Split) && self.model.spline().is_some(),
            flags: view.shows(Layer::Flags),
            floor: (self.report.question.property == Property::Positive).then(|| height_in_scene(0.0)),
            contours: view
                .shows(Layer::Contours)
                .then(|| {
                    [height_in_scene((self.stage.centre.z / step).round() * step), (step * self.stage.scale.z) as f32]
                })
                .filter(|contours| contours[0].is_finite()),
            zebra: view.shows(Layer::Zebra),
        }
    }
}
