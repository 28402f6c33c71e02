//! The questions that the window asks, one at a time. Each answers with a command.

mod export;
mod gallery;
mod import;
mod measure;
mod new;
mod palette;
mod path;
pub(super) mod start;
mod thumbnails;

use egui::{Button, Ui};

use crate::app::commands::Command;
use crate::app::session::{OpenDocument, Session};
pub(super) use export::ExportForm;
pub(super) use import::Import;
pub(super) use measure::Measure;
pub(super) use new::NewForm;
pub(super) use palette::Palette;
pub(super) use path::Prompt;
pub(super) use thumbnails::Thumbnails;

/// In points: room for a path or a formula. A dialog that needs more widens itself.
const WIDTH: f32 = 460.0;

pub(super) enum Dialog {
    Path(Prompt),
    New(NewForm),
    Gallery,
    Palette(Palette),
    Import(Box<Import>),
    Export(Box<ExportForm>),
    Measure(Box<Measure>),
    /// Whether to save before a command that would lose work.
    Unsaved(Box<Command>),
}

impl Dialog {
    pub fn is_busy(&self) -> bool {
        match self {
            Self::Import(import) => import.is_busy(),
            Self::Measure(measure) => measure.is_busy(),
            Self::Export(export) => export.is_busy(),
            _ => false,
        }
    }

    fn show(&mut self, ui: &mut Ui, session: &Session, thumbnails: &mut Thumbnails) -> Option<Command> {
        ui.set_width(WIDTH);
        match self {
            Self::Path(prompt) => prompt.show(ui),
            Self::Import(import) => import.show(ui),
            Self::Export(export) => export.show(ui, session),
            Self::Measure(measure) => {
                measure.show(ui, session);
                None
            }
            Self::Gallery => gallery::show(ui, thumbnails),
            Self::Palette(palette) => palette.show(ui, session),
            Self::New(form) => form.show(ui),
            Self::Unsaved(next) => ask_to_save(ui, &session.document, next),
        }
    }
}

/// Shows the dialog, and closes it once it has an answer.
pub(super) fn show(
    ui: &Ui,
    slot: &mut Option<Dialog>,
    session: &Session,
    thumbnails: &mut Thumbnails,
    commands: &mut Vec<Command>,
) {
    let Some(dialog) = slot else { return };
    let modal = egui::Modal::new(egui::Id::unique("dialog")).show(ui, |ui| dialog.show(ui, session, thumbnails));
    if let Some(answer) = modal.inner {
        commands.push(answer);
        *slot = None;
    } else if modal.should_close() {
        *slot = None;
    }
}

fn ask_to_save(ui: &mut Ui, document: &OpenDocument, next: &Command) -> Option<Command> {
    ui.heading("Save your changes?");
    ui.label(format!("{} has changes that are not saved.", document.name()));
    ui.add_space(6.0);
    let mut answer = None;
    ui.horizontal(|ui| {
        if ui.button("Save").clicked() {
            answer = Some(Command::SaveThen(Box::new(next.clone())));
        }
        if ui.button("Don't save").clicked() && answer.is_none() {
            answer = Some(Command::Regardless(Box::new(next.clone())));
        }
        cancel_button(ui);
    });
    answer
}

fn cancel_button(ui: &mut Ui) {
    if ui.button("Cancel").clicked() {
        ui.close();
    }
}

/// A button that confirms, with Cancel beside it. Returns whether the first was clicked.
fn confirm_or_cancel(ui: &mut Ui, name: &str, enabled: bool) -> bool {
    let row = ui.horizontal(|ui| {
        let confirmed = ui.add_enabled(enabled, Button::new(name)).clicked();
        cancel_button(ui);
        confirmed
    });
    row.inner
}
