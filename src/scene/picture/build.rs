//! A picture, and how one is built from a model and the picture before it.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::attention::Attention;
use super::look::Look;
use super::pen::{Handle, NetPoints, Plate};
use super::sign::Sign;
use super::tessellate::Tessellator;
use super::{fill, layers, shadow};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::scheme::powell_sabin::HexagonCount;
use crate::core::surface::Surface;
use crate::core::verdict::{Effort, Report, Witness};
use crate::document::view::{Colouring, Layer, Stage};
use crate::document::{Content, Scattered};
use crate::model::Model;
use crate::model::verdicts::Judged;
use crate::render::scene::{Chunk, Scene, Shadow};

/// Fitting and judging take about this share of the time that a picture needs.
const PROGRESS_BEFORE_DRAWING: f32 = 0.9;
/// A surface of so few triangles is settled at once. That takes a few frames at worst, and spares a flicker.
const FEW_TRIANGLES: usize = 300;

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
    /// What the surface casts on the ground, if that is shown.
    pub(super) shadow: Option<Arc<Shadow>>,
    /// The values at the two ends of the colour bar, unless the view sets them.
    pub colour_range: [f64; 2],
    /// The depth of fault at which the fill is strongest, in the data's units. `None` if nothing is filled.
    pub full_depth: Option<f64>,
    /// The kinds of flag and of overlay that the scene holds.
    pub(super) signs: BTreeSet<Sign>,
    pub handles: Vec<Handle>,
    pub plates: Vec<Plate>,
    pub net_points: NetPoints,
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
    /// Builds the model too, ready for the window to probe. Hard triangles may be left for [`Self::settled`].
    pub fn of(content: &Content, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let model = Model::build(content, earlier.map(|earlier| &earlier.model), progress)?;
        let picture = Self::with_effort(model, look, earlier, Effort::Hasty, progress)?;
        if let Some(ghost) = &picture.ghost {
            prepare_look_ups(ghost);
        }
        prepare_look_ups(picture.model.surface());
        Ok(picture)
    }

    /// Leaves nothing pending. Reuses what it can of an `earlier` picture; the result is the same without one.
    pub fn new(model: Model, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        Self::with_effort(model, look, earlier, Effort::Full, progress)
    }

    /// How many triangles a hasty check has left for later.
    pub fn pending_count(&self) -> usize {
        self.report.as_ref().map_or(0, |report| report.pending.len())
    }

    /// The same picture with no triangle pending.
    pub fn settled(&self, progress: &Progress) -> Result<Self> {
        progress.stage("Settling hard triangles", 0.0)?;
        let mut judged = Judged { report: None, changed: None };
        if let Some(report) = &self.report {
            judged.report = Some(Arc::new(self.model.surface().settled(report, progress)?));
        }
        Self::drawn(self.model.clone(), judged, self.look.clone(), Some(self), progress)
    }

    /// Whether control triangles or nets are drawn only around the pointer and the selection.
    pub fn follows_attention(&self) -> bool {
        self.signs.contains(&Sign::NearPointer)
    }

    /// The same picture with its controls drawn elsewhere. It shares the surface's vertices and verdicts.
    pub fn attending_to(&self, attention: Attention) -> Self {
        let look = Look { attention: Some(attention), ..self.look.clone() };
        let pen = layers::draw(&self.model, self.report.as_deref(), &look, self.stage, self.extent);
        Self {
            model: self.model.clone(),
            report: self.report.clone(),
            look,
            ghost: self.ghost.clone(),
            scene: Scene { overlays: vec![Arc::new(pen.overlay)], ..self.scene.clone() },
            shadow: self.shadow.clone(),
            signs: pen.signs,
            handles: pen.handles,
            plates: pen.plates,
            net_points: pen.net_points,
            thinned: pen.thinned,
            ..*self
        }
    }

    fn with_effort(
        model: Model,
        look: Look,
        earlier: Option<&Picture>,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Self> {
        let mut model = model.at_level(look.level);
        if let Some((vertex, corner)) = look.basis {
            model = model.with_basis(vertex, corner);
        }

        // A derivative is another surface than the one judged, so what changed in that one says nothing about it.
        let comparable = if look.derivative { None } else { earlier };
        let earlier_verdicts = comparable.map(|earlier| (&earlier.model, earlier.report.as_ref()));
        // A picture of a derivative does not keep the surface that it would have to settle.
        let cannot_wait = look.derivative || model.surface().triangle_count() <= FEW_TRIANGLES;
        let effort = if cannot_wait { Effort::Full } else { effort };
        let judged = model.judged(look.question.as_ref(), earlier_verdicts, effort, progress)?;
        // The flags stay those of the surface itself.
        if look.derivative {
            model = model.with_derivative(look.direction);
        }
        Self::drawn(model, judged, look, earlier, progress)
    }

    fn drawn(model: Model, judged: Judged, look: Look, earlier: Option<&Picture>, progress: &Progress) -> Result<Self> {
        let extent = model.extent();
        let is_design = model.content().scattered().is_some_and(Scattered::is_design);
        let stage = match look.stage {
            Some(kept) if !model.is_study() => kept,
            _ if is_design && !model.is_study() => Stage::fitting(extent, 1.0).in_proportion(),
            _ => Stage::fitting(extent, model.surface().drawn_y_scale()),
        };
        progress.stage("Drawing", PROGRESS_BEFORE_DRAWING)?;
        let changes = earlier.zip(judged.changed.as_deref());
        let surface = surface_chunks(model.surface(), judged.report.as_deref(), &look, stage, changes);
        let ghost = ghost(&model, &look, stage, earlier, progress)?;
        let colour_range = match look.colouring {
            Colouring::Height => extent.map(|corner| corner.z),
            colouring => colouring.range(&surface),
        };
        let hexagons = if look.shows(Layer::Hexagons) { model.hexagon_count() } else { None };
        let full_depth = match &look.question {
            // A derivative's heights are not the margins of the surface that was judged.
            Some(question) if !look.derivative => fill::full_depth(&model, question),
            _ => None,
        };
        let pen = layers::draw(&model, judged.report.as_deref(), &look, stage, extent);
        let shadow = shadow(&model, &look, stage, earlier);
        Ok(Self {
            shadow,
            model,
            report: judged.report,
            look,
            stage,
            extent,
            ghost: ghost.surface,
            hexagons,
            scene: Scene { surface, ghost: ghost.chunks, overlays: vec![Arc::new(pen.overlay)] },
            colour_range,
            full_depth,
            signs: pen.signs,
            handles: pen.handles,
            plates: pen.plates,
            net_points: pen.net_points,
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
        let (Some(own), Some(other)) = (self.model.fit(), model.fit()) else { return false };
        let is_same_fit = Arc::ptr_eq(&own.dataset, &other.dataset) && own.scheme == other.scheme;
        let smoothing_of = |model: &Model| Some((model.misfit()?.stiffness, model.levels()[0].mesh.points.len()));
        let is_as_smooth = smoothing_of(&self.model) == smoothing_of(model);
        self.ghost.is_some() && self.stage == stage && is_same_fit && is_as_smooth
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

fn shadow(model: &Model, look: &Look, stage: Stage, earlier: Option<&Picture>) -> Option<Arc<Shadow>> {
    if !look.shows(Layer::Axes) || model.content().dimension() != 2 {
        return None;
    }
    let has_same_plan = |earlier: &&Picture| {
        earlier.stage == stage && std::ptr::eq(earlier.model.surface().mesh(), model.surface().mesh())
    };
    let kept = earlier.filter(has_same_plan).and_then(|earlier| earlier.shadow.clone());
    Some(kept.unwrap_or_else(|| Arc::new(shadow::cast_by(model.surface(), stage))))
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
