//! The one dialog that is open. Each answers with a command.

use egui::Ui;

use super::buttons::cancel_button;
use super::{Export, Import, NewForm, Prompt, Thumbnails, gallery};
use crate::app::commands::Command;
use crate::app::session::Session;

/// In points: room for a path or a formula. A dialog that needs more widens itself.
const WIDTH: f32 = 460.0;

pub(in crate::app) enum Dialog {
    Path(Prompt),
    New(NewForm),
    Gallery,
    Import(Box<Import>),
    Export(Export),
    /// Whether to save before a command that would lose work.
    Unsaved(Box<Command>),
}

impl Dialog {
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Import(import) if import.is_busy())
    }

    fn show(&mut self, ui: &mut Ui, session: &Session, thumbnails: &mut Thumbnails) -> Option<Command> {
        ui.set_width(WIDTH);
        match self {
            Self::Path(prompt) => prompt.show(ui),
            Self::Import(import) => import.show(ui),
            Self::Export(export) => export.show(ui, session.picture.as_ref()?),
            Self::Gallery => gallery::show(ui, thumbnails),
            Self::New(form) => form.show(ui),
            Self::Unsaved(next) => ask_to_save(ui, session, next),
        }
    }
}

/// Shows the dialog, and closes it once it has an answer.
pub(in crate::app) fn show(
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

fn ask_to_save(ui: &mut Ui, session: &Session, next: &Command) -> Option<Command> {
    ui.heading("Save your changes?");
    ui.label(format!("{} has changes that are not saved.", session.name()));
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
