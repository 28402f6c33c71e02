//! The menu bar.

use std::path::PathBuf;

use egui::{Button, Ui};

use crate::app::commands::{Command, SHORTCUTS};
use crate::app::dialogs::Purpose;
use crate::app::session::Session;
use crate::document::examples;
use crate::document::examples::TOPICS;
use crate::document::view::Viewpoint;
use crate::io::Source;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, recent: &[PathBuf], commands: &mut Vec<Command>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| file(ui, session, recent, commands));
        ui.menu_button("Edit", |ui| {
            item(ui, Command::Undo, session.history.can_undo(), commands);
            item(ui, Command::Redo, session.history.can_redo(), commands);
            ui.separator();
            item(ui, Command::SelectAll, session.document.content.scattered().is_some(), commands);
            item(ui, Command::Delete, session.selected_sites().next().is_some(), commands);
            if ui.add(Button::new("Paste rows").shortcut_text("Ctrl+V")).clicked() {
                ui.send_viewport_cmd(egui::ViewportCommand::RequestPaste);
            }
        });
        ui.menu_button("View", |ui| view(ui, session, commands));
        ui.menu_button("Examples", |ui| {
            item(ui, Command::Gallery, true, commands);
            ui.separator();
            for (topic, heading, _) in TOPICS {
                ui.menu_button(heading, |ui| {
                    let lessons = examples::all().filter(|example| example.topic == topic);
                    let chosen =
                        lessons.filter(|example| ui.button(example.title).on_hover_text(example.lesson).clicked());
                    commands.extend(chosen.map(|example| Command::OpenSource(Source::example(example.name))));
                });
            }
        });
        ui.menu_button("Help", |ui| item(ui, Command::Help, true, commands));
    });
}

fn file(ui: &mut Ui, session: &Session, recent: &[PathBuf], commands: &mut Vec<Command>) {
    item(ui, Command::New, true, commands);
    item(ui, Command::AskFor(Purpose::Open), true, commands);
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            let chosen = recent.iter().filter(|path| ui.button(path.display().to_string()).clicked());
            commands.extend(chosen.map(|path| Command::OpenSource(Source::new(path))));
        });
    });
    item(ui, Command::AskFor(Purpose::Import), true, commands);
    ui.separator();
    item(ui, Command::Save, session.picture.is_some(), commands);
    item(ui, Command::AskFor(Purpose::Save(None)), session.picture.is_some(), commands);
    item(ui, Command::Export, session.picture.is_some(), commands);
    ui.separator();
    item(ui, Command::Quit, true, commands);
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
    ui.separator();
    item(ui, Command::Present, true, commands);
    let mut theme = ui.theme();
    for (choice, name) in [(egui::Theme::Light, "Light theme"), (egui::Theme::Dark, "Dark theme")] {
        if ui.radio_value(&mut theme, choice, name).clicked() {
            ui.set_theme(choice);
        }
    }
}

fn item(ui: &mut Ui, command: Command, enabled: bool, commands: &mut Vec<Command>) {
    let Some((_, name, keys)) = SHORTCUTS.iter().find(|(listed, ..)| *listed == command) else { return };
    if ui.add_enabled(enabled, Button::new(*name).shortcut_text(ui.format_shortcut(keys))).clicked() {
        commands.push(command);
    }
}
