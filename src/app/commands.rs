//! What menus, buttons and keys ask for.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::App;
use super::dialogs::{Dialog, Export, Import, Kind, NewForm, Purpose};
use super::plots::Plots;
use crate::core::verdict::Witness;
use crate::document::Document;
use crate::document::view::Viewpoint;
use crate::io::Source;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    New,
    Start(Box<Document>),
    AskFor(Purpose),
    OpenSource(Source),
    Recover(PathBuf),
    Save,
    SaveThen(Box<Command>),
    /// Runs a command although it loses work.
    Regardless(Box<Command>),
    SaveAs(PathBuf, Option<Box<Command>>),
    Preview(Source),
    SetBoundary(PathBuf),
    Export,
    WriteExport(Export, PathBuf),
    Quit,
    Undo,
    Redo,
    SelectAll,
    Delete,
    Paste(String),
    FrameAll,
    FrameSelection,
    Look(Viewpoint),
    NextFlag,
    Mend,
    SectionThrough(Witness),
    Gallery,
    Present,
    Help,
}

const fn key(modifiers: Modifiers, key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(modifiers, key)
}

const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Of two shortcuts on one key, the one with more modifiers must come first.
pub(super) const SHORTCUTS: &[(Command, &str, KeyboardShortcut)] = &[
    (Command::New, "New…", key(Modifiers::COMMAND, Key::N)),
    (Command::AskFor(Purpose::Open), "Open…", key(Modifiers::COMMAND, Key::O)),
    (Command::AskFor(Purpose::Save(None)), "Save As…", key(COMMAND_SHIFT, Key::S)),
    (Command::Save, "Save", key(Modifiers::COMMAND, Key::S)),
    (Command::AskFor(Purpose::Import), "Import with a preview…", key(Modifiers::COMMAND, Key::I)),
    (Command::Export, "Export…", key(Modifiers::COMMAND, Key::E)),
    (Command::Quit, "Quit", key(Modifiers::COMMAND, Key::Q)),
    (Command::Redo, "Redo", key(COMMAND_SHIFT, Key::Z)),
    (Command::Redo, "Redo", key(Modifiers::COMMAND, Key::Y)),
    (Command::Undo, "Undo", key(Modifiers::COMMAND, Key::Z)),
    (Command::SelectAll, "Select all points", key(Modifiers::COMMAND, Key::A)),
    (Command::Delete, "Delete points", key(Modifiers::NONE, Key::Delete)),
    (Command::FrameAll, "Frame all", key(Modifiers::NONE, Key::Home)),
    (Command::FrameSelection, "Frame selection", key(Modifiers::NONE, Key::F)),
    (Command::Look(Viewpoint::Oblique), "Oblique view", key(Modifiers::NONE, Key::Num0)),
    (Command::Look(Viewpoint::Top), "Top view", key(Modifiers::NONE, Key::Num1)),
    (Command::Look(Viewpoint::Front), "Front view", key(Modifiers::NONE, Key::Num2)),
    (Command::Look(Viewpoint::Side), "Side view", key(Modifiers::NONE, Key::Num3)),
    (Command::NextFlag, "Next flagged triangle", key(Modifiers::NONE, Key::N)),
    (Command::Gallery, "Gallery of lessons…", key(Modifiers::COMMAND, Key::G)),
    (Command::Present, "Presentation mode", key(Modifiers::NONE, Key::F5)),
    (Command::Help, "Mouse and keys", key(Modifiers::NONE, Key::F1)),
];

pub(super) fn from_keyboard(ui: &Ui) -> Vec<Command> {
    if ui.text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some()) || ui.dragged_id().is_some() {
        return Vec::new();
    }
    let pressed = SHORTCUTS.iter().filter(|(.., keys)| ui.input_mut(|input| input.consume_shortcut(keys)));
    let pasted = |event: &egui::Event| {
        if let egui::Event::Paste(text) = event { Some(Command::Paste(text.clone())) } else { None }
    };
    pressed.map(|(command, ..)| command.clone()).chain(ui.input(|input| input.events.iter().find_map(pasted))).collect()
}

impl App {
    pub(super) fn run(&mut self, command: Command, ui: &Ui) {
        let loses_work =
            matches!(command, Command::Start(_) | Command::OpenSource(_) | Command::Recover(_) | Command::Quit);
        if loses_work && self.session.is_dirty() {
            self.dialog = Some(Dialog::Unsaved(Box::new(command)));
        } else {
            self.perform(command, ui);
        }
        ui.request_repaint();
    }

    fn perform(&mut self, command: Command, ui: &Ui) {
        let session = &mut self.session;
        let has_document = session.picture.is_some();
        match command {
            Command::New => self.dialog = Some(Dialog::New(NewForm::default())),
            Command::Start(document) => session.start(*document),
            Command::AskFor(purpose @ (Purpose::Open | Purpose::Import)) => self.ask_for_path(purpose),
            Command::Preview(source) => self.dialog = Some(Dialog::Import(Box::new(Import::new(source)))),
            Command::OpenSource(source) => session.open(source),
            Command::Recover(path) => session.recover(path),
            Command::Regardless(command) => self.perform(*command, ui),
            Command::Quit => self.quit(ui),
            Command::Gallery => self.dialog = Some(Dialog::Gallery),
            Command::Present => {
                session.theme.presenting ^= true;
                ui.set_zoom_factor(if session.theme.presenting { 1.35 } else { 1.0 });
            }
            Command::Help => self.shows_help = true,
            _ if !has_document => {}
            Command::AskFor(purpose) => self.ask_for_path(purpose),
            Command::Save => self.save(None),
            Command::SaveThen(next) => self.save(Some(next)),
            Command::SaveAs(path, next) => self.save_as(path, next),
            Command::SetBoundary(path) => session.set_boundary(path),
            Command::Export => {
                self.dialog =
                    session.picture.as_ref().map(|picture| Dialog::Export(Export::new(picture, Kind::Mesh("obj"))))
            }
            Command::WriteExport(export, path) => self.export(export, path),
            Command::Undo => session.history.undo(&mut session.document.content),
            Command::Redo => session.history.redo(&mut session.document.content),
            Command::SelectAll => session.select_all_sites(),
            Command::Delete => session.delete_sites(),
            Command::Paste(text) => session.paste(text),
            Command::FrameAll => session.document.view.stage = None,
            Command::FrameSelection => session.frame_selection(),
            Command::Look(viewpoint) => session.look_from(viewpoint),
            Command::NextFlag => session.next_flag(),
            Command::Mend => session.mend(),
            Command::SectionThrough(witness) => Plots::cut_through(session, &witness),
        }
    }
}
