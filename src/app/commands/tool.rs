//! The tools, which say what a drag or a click in the view does.

use egui::Key;

use crate::document::Content;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Tool {
    #[default]
    Lift,
    Slide,
    Tilt,
    Box,
    Lasso,
    Add,
}

impl Tool {
    pub const ALL: [Self; 6] = [Self::Lift, Self::Slide, Self::Tilt, Self::Box, Self::Lasso, Self::Add];

    /// The key that chooses it, with no modifier.
    pub fn key(self) -> Key {
        match self {
            Self::Lift => Key::Z,
            Self::Slide => Key::X,
            Self::Tilt => Key::T,
            Self::Box => Key::B,
            Self::Lasso => Key::L,
            Self::Add => Key::A,
        }
    }

    /// The tool's name and what it does, or `None` if it does not apply to the content.
    pub fn wording(self, content: &Content) -> Option<(&'static str, &'static str)> {
        let has_sites = content.scattered().is_some();
        let has_triangles = content.nets().is_some_and(|nets| nets.dimension() == 2);
        match self {
            Self::Lift => Some(("Lift", "Drag a point up or down; drag elsewhere to orbit.")),
            Self::Slide if has_sites => Some(("Slide", "Drag a data point in plan.")),
            Self::Tilt if has_sites => Some(("Tilt", "Drag a point or a control triangle to tilt its tangent plane.")),
            Self::Box => Some(("Box", "Drag a box to select what is in it.")),
            Self::Lasso => Some(("Lasso", "Draw round what you want to select.")),
            Self::Add if has_sites => Some(("Add", "Click to add a data point.")),
            Self::Add if has_triangles => Some(("Split", "Click to split a triangle there.")),
            Self::Slide | Self::Tilt | Self::Add => None,
        }
    }
}
