//! Flat marks over a view, which the window and the still image both paint. Everything is measured in points.

use glam::DVec2;

use crate::render::scene::Colour;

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
