//! What a view changes in a picture without new vertices: the renderer's settings, and the marks painted over it.

use glam::{DVec2, DVec3};

use super::axes::Axes;
use super::build::Picture;
use super::{colour_bar, fill, floor};
use crate::core::base::number::round_step;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, View, Zebra};
use crate::render::camera::Camera;
use crate::render::scene::{Colour, Ground, Stripes, Style};
use crate::scene::theme::Theme;

/// About this many contours show the shape without hiding the colours.
const CONTOUR_COUNT: f64 = 20.0;
/// Heights that span less of the scene than this are level: colouring them would show only rounding.
const LEAST_COLOURED_SPAN: f32 = 1e-6;
/// In points: the side of the square at the top right of a window's view that is left to the view cube.
pub(super) const CUBE_CORNER: f64 = 120.0;

impl Picture {
    pub fn style(&self, view: &View, pixels_per_point: f32) -> Style {
        let watches_sign = self.look.watched() == Some(Property::Positive);
        Style {
            background: self.look.theme.background(),
            palette: self.look.colouring.palette(),
            colour_range: self.palette_range(view),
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
            zebra: view.shows(Layer::Zebra).then(|| stripes(view.zebra)),
            studio: view.shows(Layer::Studio),
            ground: view.shows(Layer::Axes).then(|| self.ground(view)),
            polished: self.look.colouring == Colouring::Plain,
        }
    }

    /// The axes' labels, the comb, the direction and the colour bar, in a window. `camera` measures in points.
    pub fn marks(&self, view: &View, camera: &Camera) -> Vec<Mark> {
        self.marks_clear_of(CUBE_CORNER, view, camera)
    }

    /// `corner` is the side of a square at the top right that the colour bar leaves empty.
    pub(super) fn marks_clear_of(&self, corner: f64, view: &View, camera: &Camera) -> Vec<Mark> {
        let theme = self.look.theme;
        let mut marks = Vec::new();
        let labels = &self.model.content().labels();
        if view.shows(Layer::Axes) {
            let dates = self.model.content().dates();
            let axes =
                Axes { labels, dates, extent: self.extent, stage: self.stage, stretch: view.height, camera, theme };
            marks.extend(axes.marks());
        }
        if self.shows_comb(view) {
            marks.extend(self.comb_marks(view, camera));
        }
        marks.extend(self.direction_marks(view, camera));
        let is_mirror = view.shows(Layer::Zebra) || view.shows(Layer::Studio);
        let shows_colours = view.shows(Layer::Surface) && !is_mirror && self.look.colouring != Colouring::Plain;
        if view.shows(Layer::ColourBar) && shows_colours {
            let colouring = self.look.colouring;
            let title = if colouring == Colouring::Height { &labels[2] } else { colouring.title() };
            marks.extend(colour_bar::marks(colouring, title, self.shown_range(view), camera.size, corner, theme));
        }
        marks
    }

    pub(super) fn shows_comb(&self, view: &View) -> bool {
        view.shows(Layer::Comb) && self.model.content().dimension() == 2
    }

    /// The values at the two ends of the colour bar.
    pub fn shown_range(&self, view: &View) -> [f64; 2] {
        view.curvature_limits.get(&self.look.colouring).map_or(self.colour_range, |&limit| [-limit, limit])
    }

    fn ground(&self, view: &View) -> Ground {
        let ground = floor::ground(self.extent, self.stage, self.model.content().dates(), self.look.theme);
        let shadow = if view.shows(Layer::Surface) { self.shadow.clone() } else { None };
        Ground { shadow, ..ground }
    }

    fn full_depth_in_scene(&self) -> Option<f32> {
        let question = self.look.question.as_ref()?;
        Some((self.full_depth? * fill::scene_per_unit(question, self.stage)) as f32)
    }

    fn height_in_scene(&self, z: f64) -> f32 {
        self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z as f32
    }

    /// The ends of the palette as the shader measures them, which for heights is in the scene.
    fn palette_range(&self, view: &View) -> [f32; 2] {
        if self.look.colouring != Colouring::Height {
            return self.shown_range(view).map(|shade| shade as f32);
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

fn stripes(Zebra { direction, density, softness }: Zebra) -> Stripes {
    let across = DVec2::from_angle(direction.to_radians()).as_vec2().into();
    Stripes { across, density: density as f32, softness: softness as f32 }
}

/// The size of labels: as small as reads easily.
pub(crate) const TEXT_SIZE: f32 = 12.5;
/// A little more than a digit of that size is wide.
const CHARACTER_WIDTH: f64 = 7.0;
/// Keeps neighbouring labels apart.
const TEXT_PADDING: f64 = 6.0;
/// The height of a label's backing, which is nearly opaque to keep it readable over the surface.
const BACKING_HEIGHT: f64 = 17.0;
const BACKING_ALPHA: u8 = 215;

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

impl Mark {
    /// Text on a backing, centred on a point.
    pub(super) fn label(at: DVec2, text: String, theme: Theme) -> [Self; 2] {
        let half = DVec2::new(text_width(&text), BACKING_HEIGHT) / 2.0;
        let [r, g, b] = theme.background();
        let backing = Self::Box { corners: [at - half, at + half], colour: [r, g, b, BACKING_ALPHA] };
        [backing, Self::Text { at, anchor: DVec2::splat(0.5), text, colour: theme.text() }]
    }
}

/// A little more than a label takes.
pub(super) fn text_width(text: &str) -> f64 {
    CHARACTER_WIDTH * text.len() as f64 + TEXT_PADDING
}
