//! The row of buttons above the views.

use egui::Ui;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::document::Content;
use crate::document::view::{Panes, Viewpoint};

/// What a drag or a click with the first button does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Lift,
    Slide,
    Tilt,
    Box,
    Lasso,
    Add,
}

const TOOLS: [Tool; 6] = [Tool::Lift, Tool::Slide, Tool::Tilt, Tool::Box, Tool::Lasso, Tool::Add];

impl Tool {
    /// The tool's name and tooltip, or `None` if it does not apply to the content.
    fn wording(self, content: &Content) -> Option<(&'static str, &'static str)> {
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

pub(super) fn show(ui: &mut Ui, tool: &mut Tool, session: &mut Session, commands: &mut Vec<Command>) {
    tools(ui, tool, &session.document.content);
    ui.separator();
    panes(ui, &mut session.viewer.view.panes);
    ui.separator();
    viewpoints(ui, commands);
}

pub(super) fn tools(ui: &mut Ui, chosen: &mut Tool, content: &Content) {
    for tool in TOOLS {
        if let Some((name, tip)) = tool.wording(content) {
            ui.selectable_value(chosen, tool, name).on_hover_text(tip);
        } else if *chosen == tool {
            *chosen = Tool::Lift;
        }
    }
}

fn panes(ui: &mut Ui, chosen: &mut Panes) {
    for (panes, name, tip) in [
        (Panes::Space, "3D", "Show the surface in space."),
        (Panes::Plan, "Plan", "Show the surface as a map."),
        (Panes::Both, "Both", "Show the 3D and plan views side by side."),
    ] {
        ui.selectable_value(chosen, panes, name).on_hover_text(tip);
    }
}

fn viewpoints(ui: &mut Ui, commands: &mut Vec<Command>) {
    for (command, name, tip) in [
        (Command::Look(Viewpoint::Oblique), "Reset", "Look at everything from the usual angle."),
        (Command::Look(Viewpoint::Top), "Top", "Look straight down."),
        (Command::Look(Viewpoint::Front), "Front", "Look along y."),
        (Command::Look(Viewpoint::Side), "Side", "Look along x."),
        (Command::FrameAll, "Frame all", "Fit the data into the view again."),
    ] {
        if ui.button(name).on_hover_text(tip).clicked() {
            commands.push(command);
        }
    }
}
