//! The menu bar.

use egui::{Button, Ui};

use crate::app::commands::{Command, SHORTCUTS};
use crate::app::session::Session;
use crate::document::examples::EXAMPLES;
use crate::document::view::Viewpoint;
use crate::io::Source;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| {
            item(ui, Command::Open, true, commands);
            ui.separator();
            item(ui, Command::Quit, true, commands);
        });
        ui.menu_button("View", |ui| view(ui, session, commands));
        ui.menu_button("Examples", |ui| {
            for example in EXAMPLES {
                if ui.button(example.title).on_hover_text(example.lesson).clicked() {
                    commands.push(Command::OpenSource(Source::example(example.name)));
                }
            }
        });
        ui.menu_button("Help", |ui| item(ui, Command::Help, true, commands));
    });
}

fn view(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    item(ui, Command::FrameAll, true, commands);
    item(ui, Command::FrameSelection, !session.selection.is_empty(), commands);
    item(ui, Command::NextFlag, true, commands);
    ui.separator();
    for viewpoint in [Viewpoint::Oblique, Viewpoint::Top, Viewpoint::Front, Viewpoint::Side] {
        item(ui, Command::Look(viewpoint), true, commands);
    }
    ui.checkbox(&mut session.document.view.camera.orthographic, "Orthographic");
}

fn item(ui: &mut Ui, command: Command, enabled: bool, commands: &mut Vec<Command>) {
    let Some((_, name, keys)) = SHORTCUTS.iter().find(|(listed, ..)| *listed == command) else { return };
    if ui.add_enabled(enabled, Button::new(*name).shortcut_text(ui.format_shortcut(keys))).clicked() {
        commands.push(command);
    }
}
