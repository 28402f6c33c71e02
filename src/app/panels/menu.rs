//! The bar along the top: the menus, the tabs of the workspaces, and the search for a command.

use std::path::PathBuf;

use egui::{Align, Button, Layout, RichText, Ui, Vec2, vec2};

use crate::app::base::platform::key_names;
use crate::app::base::style::HEADING_SIZE;
use crate::app::commands::places::{Drawer, Workspace};
use crate::app::commands::shortcuts::SHORTCUTS;
use crate::app::commands::{Command, Purpose};
use crate::app::session::{Session, Viewer};
use crate::document::examples;
use crate::document::examples::TOPICS;
use crate::document::view::Viewpoint;
use crate::io::Source;

/// In points: the tabs are equally wide, and the largest things in the bar.
const TAB_SIZE: Vec2 = vec2(76.0, 24.0);
const TAB_GAP: f32 = 2.0;

/// `workspace` is the one on show, if any.
pub(in crate::app) fn show(
    ui: &mut Ui,
    session: &mut Session,
    workspace: Option<Workspace>,
    recent: &[PathBuf],
    commands: &mut Vec<Command>,
) {
    ui.spacing_mut().interact_size.y = TAB_SIZE.y;
    let middle = ui.max_rect().center().x;
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| file(ui, &session.viewer, recent, commands));
        ui.menu_button("Edit", |ui| edit(ui, session, commands));
        ui.menu_button("View", |ui| view(ui, &mut session.viewer, commands));
        ui.menu_button("Examples", |ui| lessons(ui, commands));
        ui.menu_button("Help", |ui| {
            item(ui, Command::Palette, true, commands);
            item(ui, Command::Help, true, commands);
        });
        if session.viewer.picture.is_some() {
            let width = (TAB_SIZE.x + TAB_GAP) * Workspace::ALL.len() as f32;
            ui.add_space((middle - width / 2.0 - ui.cursor().left()).max(0.0));
            tabs(ui, workspace, commands);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| item(ui, Command::Palette, true, commands));
    });
}

fn tabs(ui: &mut Ui, shown: Option<Workspace>, commands: &mut Vec<Command>) {
    ui.spacing_mut().item_spacing.x = TAB_GAP;
    for workspace in Workspace::ALL {
        let tab = Button::selectable(shown == Some(workspace), RichText::new(workspace.name()).size(HEADING_SIZE));
        if ui.add_sized(TAB_SIZE, tab).on_hover_text(workspace.purpose()).clicked() {
            commands.push(Command::Workspace(workspace));
        }
    }
}

fn file(ui: &mut Ui, viewer: &Viewer, recent: &[PathBuf], commands: &mut Vec<Command>) {
    item(ui, Command::New, true, commands);
    item(ui, Command::AskFor(Purpose::Open), true, commands);
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| recent_files(ui, recent, commands));
    });
    item(ui, Command::AskFor(Purpose::Import), true, commands);
    ui.separator();
    let has_document = viewer.picture.is_some();
    item(ui, Command::Save, has_document, commands);
    item(ui, Command::AskFor(Purpose::Save(None)), has_document, commands);
    item(ui, Command::Export, has_document, commands);
    item(ui, Command::Measure, has_document, commands);
    ui.separator();
    item(ui, Command::StartScreen, has_document, commands);
    item(ui, Command::Quit, true, commands);
}

fn recent_files(ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
    for path in recent {
        if ui.button(path.display().to_string()).clicked() {
            commands.push(Command::OpenSource(Source::new(path)));
        }
    }
}

fn edit(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    item(ui, Command::Undo, session.document.history.can_undo(), commands);
    item(ui, Command::Redo, session.document.history.can_redo(), commands);
    ui.separator();
    item(ui, Command::SelectAll, session.document.content.scattered().is_some(), commands);
    item(ui, Command::Delete, session.viewer.selected_sites().next().is_some(), commands);
    // The text arrives in a later frame, as if the keys had been pressed.
    if ui.add(Button::new("Paste rows").shortcut_text(key_names(ui, "Ctrl+V"))).clicked() {
        ui.send_viewport_cmd(egui::ViewportCommand::RequestPaste);
    }
}

fn lessons(ui: &mut Ui, commands: &mut Vec<Command>) {
    item(ui, Command::Gallery, true, commands);
    ui.separator();
    for (topic, heading, _) in TOPICS {
        ui.menu_button(heading, |ui| {
            for example in examples::all().filter(|example| example.topic == topic) {
                if ui.button(example.title).on_hover_text(example.lesson).clicked() {
                    commands.push(Command::OpenSource(Source::example(example.name)));
                }
            }
        });
    }
}

fn view(ui: &mut Ui, viewer: &mut Viewer, commands: &mut Vec<Command>) {
    item(ui, Command::FrameAll, true, commands);
    item(ui, Command::FrameSelection, !viewer.selection.is_empty(), commands);
    item(ui, Command::NextFlag, true, commands);
    ui.separator();
    for viewpoint in [Viewpoint::Oblique, Viewpoint::Top, Viewpoint::Front, Viewpoint::Side] {
        item(ui, Command::Look(viewpoint), true, commands);
    }
    ui.checkbox(&mut viewer.view.camera.orthographic, "Orthographic");
    ui.separator();
    for command in
        [Command::ToggleDrawer(Drawer::Table), Command::ToggleDrawer(Drawer::Plots), Command::ToggleLayersPanel]
    {
        item(ui, command, true, commands);
    }
    ui.separator();
    item(ui, Command::Present, true, commands);
    let mut theme = ui.theme();
    for (choice, name) in [(egui::Theme::Light, "Light theme"), (egui::Theme::Dark, "Dark theme")] {
        if ui.radio_value(&mut theme, choice, name).clicked() {
            ui.set_theme(choice);
        }
    }
}

/// An entry with the name and the keys that the list of shortcuts gives its command.
fn item(ui: &mut Ui, command: Command, enabled: bool, commands: &mut Vec<Command>) {
    let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| shortcut.command == command) else { return };
    let button = Button::new(shortcut.name).shortcut_text(ui.format_shortcut(&shortcut.keys));
    if ui.add_enabled(enabled, button).clicked() {
        commands.push(command);
    }
}
