//! The commands that have keys, with their names in the menus.

use egui::{Event, InputState, Key, KeyboardShortcut, Modifiers, Ui};

use super::places::{Drawer, Workspace};
use super::tool::Tool;
use super::{Command, Purpose, Turn};
use crate::document::view::Viewpoint;

pub(in crate::app) struct Shortcut {
    pub command: Command,
    pub name: &'static str,
    pub keys: KeyboardShortcut,
}

const fn shortcut(command: Command, name: &'static str, modifiers: Modifiers, key: Key) -> Shortcut {
    Shortcut { command, name, keys: KeyboardShortcut::new(modifiers, key) }
}

const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Of two shortcuts on one key, the one with more modifiers must come first.
pub(in crate::app) const SHORTCUTS: &[Shortcut] = &[
    shortcut(Command::New, "New…", Modifiers::COMMAND, Key::N),
    shortcut(Command::AskFor(Purpose::Open), "Open…", Modifiers::COMMAND, Key::O),
    shortcut(Command::AskFor(Purpose::Save(None)), "Save As…", COMMAND_SHIFT, Key::S),
    shortcut(Command::Save, "Save", Modifiers::COMMAND, Key::S),
    shortcut(Command::AskFor(Purpose::Import), "Import with a preview…", Modifiers::COMMAND, Key::I),
    shortcut(Command::Export, "Export…", Modifiers::COMMAND, Key::E),
    shortcut(Command::Measure, "Measure…", COMMAND_SHIFT, Key::M),
    shortcut(Command::Quit, "Quit", Modifiers::COMMAND, Key::Q),
    shortcut(Command::Redo, "Redo", COMMAND_SHIFT, Key::Z),
    shortcut(Command::Redo, "Redo", Modifiers::COMMAND, Key::Y),
    shortcut(Command::Undo, "Undo", Modifiers::COMMAND, Key::Z),
    shortcut(Command::SelectAll, "Select all points", Modifiers::COMMAND, Key::A),
    shortcut(Command::Delete, "Delete points", Modifiers::NONE, Key::Delete),
    // The key that a Mac labels "delete".
    shortcut(Command::Delete, "Delete points", Modifiers::NONE, Key::Backspace),
    shortcut(Command::FrameAll, "Frame all", Modifiers::NONE, Key::Home),
    shortcut(Command::FrameSelection, "Frame selection", Modifiers::NONE, Key::F),
    shortcut(Command::Look(Viewpoint::Oblique), "Oblique view", Modifiers::NONE, Key::Num0),
    shortcut(Command::Look(Viewpoint::Top), "Top view", Modifiers::NONE, Key::Num1),
    shortcut(Command::Look(Viewpoint::Front), "Front view", Modifiers::NONE, Key::Num2),
    shortcut(Command::Look(Viewpoint::Side), "Side view", Modifiers::NONE, Key::Num3),
    shortcut(Command::NextFlag, "Next flagged triangle", Modifiers::NONE, Key::N),
    shortcut(Command::Workspace(Workspace::Data), "Data workspace", Modifiers::COMMAND, Key::Num1),
    shortcut(Command::Workspace(Workspace::Design), "Design workspace", Modifiers::COMMAND, Key::Num2),
    shortcut(Command::Workspace(Workspace::Study), "Study workspace", Modifiers::COMMAND, Key::Num3),
    shortcut(Command::Workspace(Workspace::Lesson), "Lesson workspace", Modifiers::COMMAND, Key::Num4),
    shortcut(Command::ToggleDrawer(Drawer::Table), "Table of data", Modifiers::NONE, Key::D),
    shortcut(Command::ToggleDrawer(Drawer::Plots), "Section and plots", Modifiers::NONE, Key::P),
    shortcut(Command::ToggleLayersPanel, "Layers and colours", Modifiers::NONE, Key::V),
    shortcut(Command::Palette, "Search commands…", Modifiers::COMMAND, Key::K),
    shortcut(Command::StartScreen, "Start screen", Modifiers::NONE, Key::F2),
    shortcut(Command::Gallery, "Gallery of lessons…", Modifiers::COMMAND, Key::G),
    // These are the keys that a presenter's remote control sends.
    shortcut(Command::Lesson(Turn::Next), "Next lesson", Modifiers::NONE, Key::PageDown),
    shortcut(Command::Lesson(Turn::Previous), "Previous lesson", Modifiers::NONE, Key::PageUp),
    shortcut(Command::Present, "Presentation mode", Modifiers::NONE, Key::F5),
    shortcut(Command::Help, "Mouse and keys", Modifiers::NONE, Key::F1),
];

/// The commands that this frame's keys ask for. A text field, a dialog or a drag keeps the keys for itself.
pub(in crate::app) fn pressed(ui: &Ui) -> Vec<Command> {
    let mut commands = Vec::new();
    let has_dialog = ui.memory(|memory| memory.top_modal_layer().is_some());
    if ui.text_edit_focused() || has_dialog || ui.dragged_id().is_some() {
        return commands;
    }
    for shortcut in SHORTCUTS {
        if ui.input_mut(|input| input.consume_shortcut(&shortcut.keys)) {
            commands.push(shortcut.command.clone());
        }
    }
    for tool in Tool::ALL {
        if ui.input_mut(|input| input.modifiers.is_none() && input.consume_key(Modifiers::NONE, tool.key())) {
            commands.push(Command::Tool(tool));
        }
    }
    if let Some(text) = ui.input(pasted_text) {
        commands.push(Command::Paste(text));
    }
    commands
}

fn pasted_text(input: &InputState) -> Option<String> {
    for event in &input.events {
        if let Event::Paste(text) = event {
            return Some(text.clone());
        }
    }
    None
}
