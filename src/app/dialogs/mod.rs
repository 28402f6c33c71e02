//! The questions that the window asks, one at a time.

mod export;
mod gallery;
mod import;
mod new;
mod path;

use egui::Ui;

use super::commands::Command;
use super::session::Session;
pub(super) use export::{Export, Kind};
pub(super) use import::Import;
pub(super) use new::NewForm;
pub(super) use path::{Prompt, Purpose};

pub(super) enum Dialog {
    Path(Prompt),
    New(NewForm),
    Gallery,
    Import(Box<Import>),
    Export(Export),
    /// Whether to save before a command that would lose work.
    Unsaved(Box<Command>),
}

/// Shows the dialog, and closes it once it has an answer.
pub(super) fn show(ui: &Ui, slot: &mut Option<Dialog>, session: &Session, commands: &mut Vec<Command>) {
    let Some(dialog) = slot else { return };
    let modal = egui::Modal::new(egui::Id::unique("dialog")).show(ui, |ui| {
        ui.set_width(460.0);
        match dialog {
            Dialog::Path(prompt) => prompt.show(ui),
            Dialog::Import(import) => import.show(ui),
            Dialog::Export(export) => export.show(ui, session.picture.as_ref()?),
            Dialog::Gallery => gallery::show(ui),
            Dialog::New(form) => form.show(ui),
            Dialog::Unsaved(next) => unsaved(ui, session, next),
        }
    });
    if modal.inner.is_some() || modal.should_close() {
        *slot = None;
    }
    commands.extend(modal.inner);
}

fn unsaved(ui: &mut Ui, session: &Session, next: &Command) -> Option<Command> {
    ui.heading("Save your changes?");
    ui.label(format!("{} has changes that are not saved.", session.name()));
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        let (save, discard) = (ui.button("Save").clicked(), ui.button("Don't save").clicked());
        cancel_button(ui);
        let next = Box::new(next.clone());
        if save { Some(Command::SaveThen(next)) } else { discard.then_some(Command::Regardless(next)) }
    })
    .inner
}

fn cancel_button(ui: &mut Ui) {
    if ui.button("Cancel").clicked() {
        ui.close();
    }
}
