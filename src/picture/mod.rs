//! Turns a model into its verdicts and a scene. The window and `drape render` share it.

mod alone;
pub(crate) mod annotate;
mod layers;
mod pen;
pub(crate) mod still;
mod tessellate;
#[cfg(test)]
mod tests;
mod theme;

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::core::error::Result;
use crate::core::progress::Progress;
use crate::core::surface::Surface;
use crate::core::verdict::{Property, Report};
use crate::document::Content;
use crate::document::model::Model;
use crate::document::view::{Layer, Stage, View};
use crate::render::camera::Ray;
use crate::render::scene::{Scene, Style};
pub(crate) use alone::Alone;
pub(crate) use theme::{GHOST, PROVEN, Theme, UNDECIDED, VIOLATED};

/// Something that can be selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Item {
    Site(usize),
    Triangle(usize),
}

/// A point that is drawn and can be picked, in the data's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handle {
    pub item: Item,
    pub position: DVec3,
}

/// The part of a view that needs new vertices when it changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    pub watch: Property,
    pub layers: BTreeSet<Layer>,
    pub stage: Option<Stage>,
    pub theme: Theme,
    pub alone: Option<Alone>,
    /// Where, in the scene, large data keep their overlays.
    pub focus: DVec2,
}

impl Look {
    pub fn new(view: &View, theme: Theme) -> Self {
        Self {
            watch: view.watch,
            layers: view.layers.clone(),
            stage: view.stage,
            theme,
            alone: None,
            focus: view.camera.target.truncate(),
        }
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
    pub handles: Vec<Handle>,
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
        let extent = model.extent();
        let stage = look.stage.unwrap_or_else(|| Stage::fitting(extent));
        let same_verdicts = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.model.surface.patches, &model.surface.patches) && earlier.look.watch == look.watch
        });
        let report = match same_verdicts {
            Some(earlier) => earlier.report.clone(),
            None => Arc::new(model.surface.check_with(look.watch, progress)?),
        };
        progress.stage("Drawing", 0.9)?;
        let surface = match same_verdicts.filter(|earlier| earlier.stage == stage && earlier.look.alone == look.alone) {
            Some(earlier) => earlier.scene.surface.clone(),
            None => {
                let drawn = look.alone.map_or_else(|| model.surface.clone(), |alone| alone.apply(&model.surface));
                tessellate::chunks(&drawn, Some(&report), stage)
            }
        };
        let same_ghost = earlier.filter(|earlier| {
            let same_data = earlier.model.fit.as_ref().zip(model.fit.as_ref());
            earlier.ghost.is_some()
                && earlier.stage == stage
                && same_data.is_some_and(|(a, b)| Arc::ptr_eq(&a.ground, &b.ground) && a.scheme == b.scheme)
        });
        let (ghost, ghost_chunks) = match same_ghost {
            _ if !look.shows(Layer::Ghost) => (None, Vec::new()),
            Some(earlier) => (earlier.ghost.clone(), earlier.scene.ghost.clone()),
            None => {
                let ghost = model.unconstrained(progress)?;
                let chunks = ghost.iter().flat_map(|ghost| tessellate::chunks(ghost, None, stage)).collect();
                (ghost, chunks)
            }
        };
        let layers = layers::draw(&model, &look, stage, extent);
        let scene = Scene { surface, ghost: ghost_chunks, overlays: vec![Arc::new(layers.overlay)] };
        Ok(Self { model, report, look, stage, extent, ghost, scene, handles: layers.handles, thinned: layers.thinned })
    }

    pub fn style(&self, view: &View, pixels_per_point: f32) -> Style {
        let height_in_scene = |z: f64| self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z as f32;
        let [low, high] = self.extent.map(|corner| height_in_scene(corner.z));
        Style {
            background: self.look.theme.background(),
            palette: theme::sequential_palette(),
            colour_range: if high - low > 1e-6 { [low, high] } else { [low - 1.0, high + 1.0] },
            colour_by_height: true,
            pixels_per_point: pixels_per_point * self.look.theme.line_scale(),
            height: view.height as f32,
            surface: view.shows(Layer::Surface),
            opacity: view.opacity,
            triangle_lines: view.shows(Layer::Triangulation),
            piece_lines: view.shows(Layer::Split) && self.model.spline().is_some(),
            flags: view.shows(Layer::Flags),
            floor: (self.report.property == Property::Positive).then(|| height_in_scene(0.0)),
            contours: None,
            zebra: false,
        }
    }

    /// Where a ray first meets the surface, in the data's coordinates. `stage` includes the view's stretch.
    pub fn hit(&self, ray: Ray, stage: Stage) -> Option<DVec3> {
        const STEPS: u32 = 300;
        // The surface may overshoot its data.
        let margin = DVec3::new(1e-6, 1e-6, 0.5 * (self.extent[1].z - self.extent[0].z) * stage.scale.z + 0.1);
        let low = (stage.scene_from_data(self.extent[0]) - margin - ray.origin) / ray.direction;
        let high = (stage.scene_from_data(self.extent[1]) + margin - ray.origin) / ray.direction;
        let (enter, leave) = (low.min(high).max_element().max(0.0), low.max(high).min_element());
        let is_above = |distance: f64| {
            let point = stage.data_from_scene(ray.at(distance));
            self.model.surface.value(point.x, point.y).map(|z| point.z > z)
        };
        let steps = (0..=STEPS)
            .filter(|_| enter < leave)
            .map(|step| enter + (leave - enter) * f64::from(step) / f64::from(STEPS));
        let mut last: Option<(f64, bool)> = None;
        for mut far in steps {
            let side = is_above(far);
            if let Some((mut near, above)) = last.filter(|&(_, above)| side == Some(!above)) {
                for _ in 0..30 {
                    let middle = (near + far) / 2.0;
                    *if is_above(middle) == Some(above) { &mut near } else { &mut far } = middle;
                }
                return self.on_surface(stage.data_from_scene(ray.at(near)).truncate());
            }
            last = side.map(|above| (far, above));
        }
        None
    }

    pub fn on_surface(&self, point: DVec2) -> Option<DVec3> {
        self.model.surface.value(point.x, point.y).map(|z| point.extend(z))
    }

    /// Points along the border of a triangle, on the surface.
    pub fn outline(&self, triangle: usize) -> Vec<DVec3> {
        use crate::core::geometry::{CORNERS, next};
        const PER_EDGE: u32 = 12;
        let (mesh, patch) = (self.model.surface.mesh(), self.model.surface.patch(triangle));
        let along = |corner: usize| {
            (0..=PER_EDGE).map(move |k| CORNERS[corner].lerp(CORNERS[next(corner)], f64::from(k) / f64::from(PER_EDGE)))
        };
        (0..3)
            .flat_map(along)
            .map(|at| (mesh.triangle(triangle).point(at) + mesh.frame.origin).extend(patch.value(at)))
            .collect()
    }
}

impl Picture {
    pub fn has(&self, item: Item) -> bool {
        match item {
            Item::Site(site) => site < self.model.sites().len(),
            Item::Triangle(triangle) => triangle < self.model.surface.triangle_count(),
        }
    }

    /// Where an item is, in the data's coordinates: one point, or an outline.
    pub fn points_of(&self, item: Item) -> Vec<DVec3> {
        match item {
            _ if !self.has(item) => Vec::new(),
            Item::Site(site) => vec![self.model.sites()[site].position().extend(self.model.sites()[site].z)],
            Item::Triangle(triangle) => self.outline(triangle),
        }
    }
}
