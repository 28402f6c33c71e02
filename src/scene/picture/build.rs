//! A picture, and how one is built from a model and the picture before it.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::layers;
use super::look::Look;
use super::pen::{Handle, Plate};
use super::tessellate::Tessellator;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::scheme::powell_sabin::HexagonCount;
use crate::core::surface::Surface;
use crate::core::verdict::{Report, Witness};
use crate::document::Content;
use crate::document::view::{Colouring, Layer, Stage};
use crate::model::Model;
use crate::render::scene::{Chunk, Scene};

/// Fitting and judging take about this share of the time that a picture needs.
const PROGRESS_BEFORE_DRAWING: f32 = 0.9;

/// A model with its verdicts, and all that is drawn of it.
pub(crate) struct Picture {
    pub model: Model,
    /// `None` if nothing is watched.
    pub report: Option<Arc<Report>>,
    pub look: Look,
    pub stage: Stage,
    /// The corners of the box around the data.
    pub extent: [DVec3; 2],
    /// The surface with no shape kept, if its layer is on.
    pub ghost: Option<Surface>,
    /// How the level on show meets the hexagon condition, if the layer of hexagons is on.
    pub hexagons: Option<HexagonCount>,
    pub scene: Scene,
    /// The values at the two ends of the colour bar.
    pub colour_range: [f64; 2],
    pub handles: Vec<Handle>,
    pub plates: Vec<Plate>,
    /// Whether overlays were drawn only around the focus.
    pub thinned: bool,
}

/// The surface with no shape kept, and its vertices.
#[derive(Default)]
struct Ghost {
    surface: Option<Surface>,
    chunks: Vec<Arc<Chunk>>,
}

impl Picture {
    /// Builds the model too, ready for the window to probe.
    pub fn of(content: &Content, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let model = Model::build(content, earlier.map(|earlier| &earlier.model), progress)?;
        let picture = Self::new(model, look, earlier, progress)?;
        if let Some(ghost) = &picture.ghost {
            prepare_look_ups(ghost);
        }
        prepare_look_ups(&picture.model.surface);
        Ok(picture)
    }

    /// Reuses what it can of an `earlier` picture; the result is the same without one.
    pub fn new(model: Model, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let mut model = model.at_level(look.level);
        if let Some((vertex, corner)) = look.basis {
            model = model.with_basis(vertex, corner);
        }

        // A derivative is another surface than the one judged, so what changed in that one says nothing about it.
        let comparable = if look.derivative { None } else { earlier };
        let earlier_verdicts = comparable.map(|earlier| (&earlier.model, earlier.report.as_ref()));
        let judged = model.judged(look.question.as_ref(), earlier_verdicts, progress)?;
        // The flags stay those of the surface itself.
        if look.derivative {
            model = model.with_derivative(look.direction);
        }

        let extent = model.extent();
        let stage = match look.stage {
            Some(kept) if !model.is_study() => kept,
            _ => Stage::fitting(extent, model.surface.drawn_y_scale()),
        };
        progress.stage("Drawing", PROGRESS_BEFORE_DRAWING)?;
        let changes = comparable.zip(judged.changed.as_deref());
        let surface = surface_chunks(&model.surface, judged.report.as_deref(), &look, stage, changes);
        let ghost = ghost(&model, &look, stage, earlier, progress)?;
        let colour_range = match look.colouring {
            Colouring::Height => extent.map(|corner| corner.z),
            colouring => colouring.range(&surface),
        };
        let hexagons = if look.shows(Layer::Hexagons) { model.hexagon_count() } else { None };
        let pen = layers::draw(&model, &look, stage, extent);
        Ok(Self {
            model,
            report: judged.report,
            look,
            stage,
            extent,
            ghost: ghost.surface,
            hexagons,
            scene: Scene { surface, ghost: ghost.chunks, overlays: vec![Arc::new(pen.overlay)] },
            colour_range,
            handles: pen.handles,
            plates: pen.plates,
            thinned: pen.thinned,
        })
    }

    pub fn witness(&self, triangle: TriangleId) -> Option<&Witness> {
        self.report.as_ref()?.witness(triangle)
    }

    #[cfg(test)]
    pub fn report(&self) -> &Report {
        self.report.as_ref().expect("a property is watched")
    }

    /// Whether a triangle that has not changed would get the vertices that it has here.
    fn tessellates_as(&self, look: &Look, stage: Stage) -> bool {
        self.stage == stage && self.look.alone == look.alone && self.look.colouring == look.colouring
    }

    /// Whether this picture holds the ghost that `model` would have on `stage`.
    fn has_ghost_of(&self, model: &Model, stage: Stage) -> bool {
        let (Some(own), Some(other)) = (&self.model.fit, &model.fit) else { return false };
        let is_same_fit = Arc::ptr_eq(&own.dataset, &other.dataset) && own.scheme == other.scheme;
        self.ghost.is_some() && self.stage == stage && is_same_fit
    }
}

/// The first look-up in a mesh builds an index, which must not happen on the window's thread.
fn prepare_look_ups(surface: &Surface) {
    _ = surface.mesh().locate(DVec2::ZERO);
}

/// `changes` is an earlier picture and the triangles that differ from it, if they are known.
fn surface_chunks(
    surface: &Surface,
    report: Option<&Report>,
    look: &Look,
    stage: Stage,
    changes: Option<(&Picture, &[TriangleId])>,
) -> Vec<Arc<Chunk>> {
    let drawn = match look.alone {
        Some(alone) => alone.apply(surface),
        None => surface.clone(),
    };
    let tessellator = Tessellator::new(&drawn, report, stage, look.colouring);
    if let Some((earlier, changed)) = changes
        && earlier.tessellates_as(look, stage)
    {
        return tessellator.amend(&earlier.scene.surface, changed);
    }
    tessellator.chunks()
}

fn ghost(model: &Model, look: &Look, stage: Stage, earlier: Option<&Picture>, progress: &Progress) -> Result<Ghost> {
    if !look.shows(Layer::Ghost) || model.shows_basis() {
        return Ok(Ghost::default());
    }
    if let Some(earlier) = earlier
        && earlier.has_ghost_of(model, stage)
    {
        return Ok(Ghost { surface: earlier.ghost.clone(), chunks: earlier.scene.ghost.clone() });
    }
    let Some(surface) = model.unconstrained(progress)? else { return Ok(Ghost::default()) };
    let chunks = Tessellator::new(&surface, None, stage, Colouring::Height).chunks();
    Ok(Ghost { surface: Some(surface), chunks })
}
