//! Opening, saving and quitting, without ever losing work unasked.

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};

use super::App;
use super::commands::Command;
use super::dialogs::{Dialog, Prompt, Purpose};
use super::task::Task;
use crate::document::Content;
use crate::io::{self, Source, atomic, extension};

/// A file that has been written.
pub(super) struct Written {
    path: PathBuf,
    /// The content that is now safe, if it was the document that was written.
    saved: Option<Content>,
    next: Option<Box<Command>>,
}

impl App {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(Prompt::new(&self.session.context, purpose, self.session.path.clone())));
    }

    pub(super) fn save(&mut self, next: Option<Box<Command>>) {
        match self.session.path.clone().filter(|path| extension(path) == "drape") {
            Some(path) => self.write(Purpose::Save(next), path),
            None => self.ask_for_path(Purpose::Save(next)),
        }
    }

    pub(super) fn write(&mut self, purpose: Purpose, path: PathBuf) {
        let (document, table) = (self.session.presentable_document(), self.plots.convergence_table().to_vec());
        // Files are written in the order in which they were asked for.
        let earlier = self.writing.take();
        self.writing = Some(Task::spawn(&self.session.context, move |_| {
            earlier.into_iter().for_each(Task::wait);
            match purpose {
                Purpose::Save(next) => {
                    io::document::save(&document, &path).map(|()| Written { path, saved: Some(document.content), next })
                }
                _ => atomic::write(&path, |out| io::convergence::write(&table, out)).map(|()| Written {
                    path,
                    saved: None,
                    next: None,
                }),
            }
        }));
    }

    /// Takes in dropped files, finished writes and the close button, and keeps the title and the recovery copy current.
    pub(super) fn keep_files(&mut self, ui: &Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        commands.extend(
            ui.input(|input| input.raw.dropped_files.first().map(|file| Command::OpenSource(Source::new(file.path())))),
        );
        match Task::take_result(&mut self.writing) {
            Some(Ok(Written { path, saved: Some(content), next })) => {
                session.mark_saved(path, content);
                commands.extend(next.map(|next| *next));
            }
            Some(Ok(Written { path, .. })) => session.notes.push(format!("Wrote {}", path.display())),
            Some(Err(error)) => session.error = Some(error),
            None => {}
        }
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
        self.writing.take().into_iter().for_each(Task::wait);
        self.store.release();
        self.may_close = true;
        ui.send_viewport_cmd(ViewportCommand::Close);
    }
}
