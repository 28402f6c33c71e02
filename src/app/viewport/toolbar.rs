//! The row of buttons above the views.

use egui::Ui;

use crate::app::commands::Command;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::document::Content;
use crate::document::view::{Panes, Viewpoint};

pub(super) fn show(ui: &mut Ui, tool: &mut Tool, session: &mut Session, commands: &mut Vec<Command>) {
    tools(ui, tool, &session.document.content);
    ui.separator();
    panes(ui, &mut session.viewer.view.panes);
    ui.separator();
    viewpoints(ui, commands);
}

pub(super) fn tools(ui: &mut Ui, chosen: &mut Tool, content: &Content) {
    for tool in Tool::ALL {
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
