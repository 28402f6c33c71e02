//! The tools, which say what a drag or a click in the view does.

use egui::Key;

use crate::document::Content;
use crate::model::Model;
use crate::model::edit::Fixed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Tool {
    #[default]
    Lift,
    Slide,
    Tilt,
    Gizmo,
    Box,
    Lasso,
    Add,
}

impl Tool {
    pub const ALL: [Self; 7] = [Self::Lift, Self::Slide, Self::Tilt, Self::Gizmo, Self::Box, Self::Lasso, Self::Add];

    /// The key that chooses it, with no modifier.
    pub fn key(self) -> Key {
        match self {
            Self::Lift => Key::Z,
            Self::Slide => Key::X,
            Self::Tilt => Key::T,
            Self::Gizmo => Key::G,
            Self::Box => Key::B,
            Self::Lasso => Key::L,
            Self::Add => Key::A,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lift => "Lift",
            Self::Slide => "Slide",
            Self::Tilt => "Tilt",
            Self::Gizmo => "Gizmo",
            Self::Box => "Box",
            Self::Lasso => "Lasso",
            Self::Add => "Add",
        }
    }

    /// The tool's name and what it does, or `None` if it does not apply to the content.
    pub fn wording(self, content: &Content) -> Option<(&'static str, &'static str)> {
        let has_sites = content.scattered().is_some();
        let has_triangles = content.nets().is_some_and(|nets| nets.dimension() == 2);
        let does = match self {
            Self::Lift => "Drag a point up or down.",
            Self::Slide if has_sites => "Drag a data point in plan.",
            Self::Tilt if has_sites => "Drag a point or a control triangle to tilt its tangent plane.",
            Self::Gizmo => "Drag a grip of the selection, or hold it and type an amount.",
            Self::Box => "Drag a box to select what is in it.",
            Self::Lasso => "Draw round what you want to select.",
            Self::Add if has_sites => "Click to add a data point.",
            Self::Add if has_triangles => return Some(("Split", "Click to split a triangle there.")),
            Self::Slide | Self::Tilt | Self::Add => return None,
        };
        Some((self.name(), does))
    }

    /// Why it can do nothing to this model, if that is so.
    pub fn refusal(self, model: &Model) -> Option<&'static str> {
        let applies = self.wording(model.content()).is_some();
        match self {
            Self::Tilt => model.why_nothing_tilts().map(Fixed::reason),
            Self::Gizmo if model.is_study() => Some(Fixed::Study.reason()),
            Self::Slide if !applies => Some("The points of a net move only up and down."),
            Self::Add if !applies => Some("Points can be added only to scattered data and to nets on triangles."),
            _ => None,
        }
    }
}
