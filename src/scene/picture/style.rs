//! What a view changes in a picture without new vertices: the renderer's settings, and the marks painted over it.

use glam::{DVec2, DVec3};

use super::axes::Axes;
use super::build::Picture;
use super::{colour_bar, fill};
use crate::core::base::number::round_step;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, View};
use crate::render::camera::Camera;
use crate::render::scene::{Colour, Style};

/// About this many contours show the shape without hiding the colours.
const CONTOUR_COUNT: f64 = 20.0;
/// Heights that span less of the scene than this are level: colouring them would show only rounding.
const LEAST_COLOURED_SPAN: f32 = 1e-6;

impl Picture {
    pub fn style(&self, view: &View, pixels_per_point: f32) -> Style {
        let watches_sign = self.look.watched() == Some(Property::Positive);
        Style {
            background: self.look.theme.background(),
            palette: self.look.colouring.palette(),
            colour_range: self.palette_range(),
            colour_by_height: self.look.colouring == Colouring::Height,
            pixels_per_point: pixels_per_point * self.look.theme.line_scale(),
            height: view.height as f32,
            surface: view.shows(Layer::Surface),
            opacity: view.opacity,
            triangle_lines: view.shows(Layer::Triangulation) && !self.look.shows_half_step(&self.model),
            piece_lines: view.shows(Layer::Split) && self.model.spline().is_some(),
            flags: view.shows(Layer::Flags),
            full_depth: self.full_depth_in_scene(),
            floor: if watches_sign { Some(self.height_in_scene(0.0)) } else { None },
            contours: if view.shows(Layer::Contours) { self.contours() } else { None },
            zebra: view.shows(Layer::Zebra),
            polished: self.look.colouring == Colouring::Plain,
        }
    }

    /// The axes' labels, the direction and the colour bar. `camera` measures in points.
    pub fn marks(&self, view: &View, camera: &Camera) -> Vec<Mark> {
        let theme = self.look.theme;
        let mut marks = Vec::new();
        let labels = &self.model.content().labels();
        if view.shows(Layer::Axes) {
            let dates = self.model.content().dates();
            let axes =
                Axes { labels, dates, extent: self.extent, stage: self.stage, stretch: view.height, camera, theme };
            marks.extend(axes.marks());
        }
        marks.extend(self.direction_marks(view, camera));
        let shows_colours =
            view.shows(Layer::Surface) && !view.shows(Layer::Zebra) && self.look.colouring != Colouring::Plain;
        if view.shows(Layer::ColourBar) && shows_colours {
            let colouring = self.look.colouring;
            let title = if colouring == Colouring::Height { &labels[2] } else { colouring.title() };
            marks.extend(colour_bar::marks(colouring, title, self.colour_range, camera.size, theme));
        }
        marks
    }

    fn full_depth_in_scene(&self) -> Option<f32> {
        let question = self.look.question.as_ref()?;
        Some((self.full_depth? * fill::scene_per_unit(question, self.stage)) as f32)
    }

    fn height_in_scene(&self, z: f64) -> f32 {
        self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z as f32
    }

    /// The ends of the palette as the shader measures them, which for heights is in the scene.
    fn palette_range(&self) -> [f32; 2] {
        if self.look.colouring != Colouring::Height {
            return self.colour_range.map(|shade| shade as f32);
        }
        let [low, high] = self.extent.map(|corner| self.height_in_scene(corner.z));
        if high - low > LEAST_COLOURED_SPAN { [low, high] } else { [low - 1.0, high + 1.0] }
    }

    /// The height of one contour and the step to the next, in the scene. Level data have none.
    fn contours(&self) -> Option<[f32; 2]> {
        let [low, high] = self.extent;
        let step = round_step((high.z - low.z) / CONTOUR_COUNT);
        let middle = self.height_in_scene((self.stage.centre.z / step).round() * step);
        if !middle.is_finite() {
            return None;
        }
        Some([middle, (step * self.stage.scale.z) as f32])
    }
}

/// The size of labels: as small as reads easily.
pub(crate) const TEXT_SIZE: f32 = 12.5;
/// A little more than a digit of that size is wide.
const CHARACTER_WIDTH: f64 = 7.0;
/// Keeps neighbouring labels apart.
const TEXT_PADDING: f64 = 6.0;

pub(crate) enum Mark {
    /// `anchor` is the point of the text's box that stands at `at`: (0, 0) is its top left and (1, 1) its bottom right.
    Text {
        at: DVec2,
        anchor: DVec2,
        text: String,
        colour: Colour,
    },
    Line {
        ends: [DVec2; 2],
        colour: Colour,
    },
    /// A line with round ends; or a disc, if they coincide.
    Stroke {
        ends: [DVec2; 2],
        width: f64,
        colour: Colour,
    },
    /// A filled rectangle, by its top left and bottom right corners.
    Box {
        corners: [DVec2; 2],
        colour: Colour,
    },
}

/// A little more than a label takes.
pub(super) fn text_width(text: &str) -> f64 {
    CHARACTER_WIDTH * text.len() as f64 + TEXT_PADDING
}
