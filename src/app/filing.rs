//! Opening, saving and quitting, without ever losing work unasked.

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};

use super::App;
use super::commands::Command;
use super::dialogs::{Dialog, Export, Prompt, Purpose};
use super::session::Errand;
use super::task::Task;
use crate::document::Content;
use crate::io;
use crate::io::{Source, extension};
use crate::model::Model;

/// A document that is safe in its file.
pub(super) struct Saved {
    path: PathBuf,
    content: Content,
    next: Option<Box<Command>>,
}

impl App {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(Prompt::new(&self.session.context, purpose, self.session.path.clone())));
    }

    pub(super) fn save(&mut self, next: Option<Box<Command>>) {
        match self.session.path.clone().filter(|path| extension(path) == "drape") {
            Some(path) => self.save_as(path, next),
            None => self.ask_for_path(Purpose::Save(next)),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf, next: Option<Box<Command>>) {
        // Saves reach the disk in the order in which they were asked for.
        let (document, earlier) = (self.session.presentable_document(), self.saving.take());
        self.saving = Some(Task::spawn(&self.session.context, move |_| {
            earlier.into_iter().for_each(Task::wait);
            io::document::save(&document, &path).map(|()| Saved { path, content: document.content, next })
        }));
    }

    pub(super) fn export(&mut self, export: Export, path: PathBuf) {
        let session = &mut self.session;
        let (document, picture, theme, title) =
            (session.presentable_document(), session.picture.clone(), session.theme, session.name());
        session.run_errand(move |progress| {
            let model = Model::build(&document.content, picture.as_ref().map(|picture| &picture.model), progress)?;
            let notes = export.write(model, &document.view, theme, &title, &path, progress)?;
            let details: String = notes.iter().map(|note| format!("; {note}")).collect();
            Ok(Errand { notes: vec![format!("Wrote {}{details}", path.display())], edit: None })
        });
    }

    /// Takes in dropped files, finished writes and the close button, and keeps the title and the recovery copy current.
    pub(super) fn keep_files(&mut self, ui: &Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        commands.extend(
            ui.input(|input| input.raw.dropped_files.first().map(|file| Command::OpenSource(Source::new(file.path())))),
        );
        match Task::take_result(&mut self.saving) {
            Some(Ok(Saved { path, content, next })) => {
                session.mark_saved(path, content);
                commands.extend(next.map(|next| *next));
            }
            Some(Err(error)) => session.error = Some(error),
            None => {}
        }
        commands.extend(session.needs_choices.take().map(Command::Preview));
        if ui.input(|input| input.viewport().close_requested()) && !self.may_close {
            ui.send_viewport_cmd(ViewportCommand::CancelClose);
            commands.push(Command::Quit);
        }
        if let Some(recovered) = session.recovered.take() {
            self.store.adopt(&recovered);
        }
        if let Some(path) = session.path.as_ref().filter(|_| session.path != self.remembered) {
            self.store.remember(path);
            self.remembered = session.path.clone();
        }
        let unsaved = (session.is_dirty() && !self.may_close).then(|| session.presentable_document());
        if let Err(error) = self.store.protect(ui, unsaved.as_ref().map(|document| (document, session.name()))) {
            session.error = Some(error);
        }
        let title = format!("{}{} - Drape", if session.is_dirty() { "*" } else { "" }, session.name());
        if title != self.title {
            ui.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub(super) fn quit(&mut self, ui: &Ui) {
        self.saving.take().into_iter().for_each(Task::wait);
        self.store.release();
        self.may_close = true;
        ui.send_viewport_cmd(ViewportCommand::Close);
    }
}
