//! What the window does with files: saving, exporting, and the chores of every frame.

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};

use super::saved::Saved;
use crate::app::App;
use crate::app::commands::{Command, Purpose};
use crate::app::dialogs::{Dialog, Export, Prompt};
use crate::app::session::Errand;
use crate::app::task::Task;
use crate::io;
use crate::io::Source;
use crate::io::formats::Format;
use crate::model::Model;

impl App {
    pub(in crate::app) fn ask_for_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(Prompt::new(&self.session.context, purpose, self.session.path.clone())));
    }

    pub(in crate::app) fn save(&mut self, next: Option<Box<Command>>) {
        match self.session.path.clone() {
            Some(path) if Format::of(&path) == Some(Format::Document) => self.save_as(path, next),
            _ => self.ask_for_path(Purpose::Save(next)),
        }
    }

    pub(in crate::app) fn save_as(&mut self, path: PathBuf, next: Option<Box<Command>>) {
        let document = self.session.presentable_document();
        let earlier_save = self.saving.take();
        self.saving = Some(Task::spawn(&self.session.context, move |_| {
            // Saves reach the disk in the order in which they were asked for.
            if let Some(earlier_save) = earlier_save {
                earlier_save.wait();
            }
            io::document::save(&document, &path)?;
            Ok(Saved { path, content: document.content, next })
        }));
    }

    pub(in crate::app) fn export(&mut self, export: Export, path: PathBuf) {
        let session = &mut self.session;
        let document = session.presentable_document();
        let picture = session.picture.clone();
        let theme = session.theme;
        let title = session.name();
        session.run_errand(move |progress| {
            let model_on_show: Option<&Model> = picture.as_ref().map(|picture| &picture.model);
            let model = Model::build(&document.content, model_on_show, progress)?;
            let notes = export.write(model, &document.view, theme, &title, &path, progress)?;
            let details: String = notes.iter().map(|note| format!("; {note}")).collect();
            Ok(Errand { notes: vec![format!("Wrote {}{details}", path.display())], edit: None })
        });
    }

    /// Takes in dropped files, finished writes and the close button, and keeps the title and the recovery copy current.
    pub(in crate::app) fn keep_files(&mut self, ui: &Ui, commands: &mut Vec<Command>) {
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| Source::new(file.path())));
        if let Some(source) = dropped {
            commands.push(Command::OpenSource(source));
        }
        self.take_finished_save(commands);
        if let Some(source) = self.session.needs_choices.take() {
            commands.push(Command::Preview(source));
        }
        if ui.input(|input| input.viewport().close_requested()) && !self.may_close {
            ui.send_viewport_cmd(ViewportCommand::CancelClose);
            commands.push(Command::Quit);
        }
        self.update_store(ui);
        self.update_title(ui);
    }

    fn take_finished_save(&mut self, commands: &mut Vec<Command>) {
        match Task::take_result(&mut self.saving) {
            Some(Ok(Saved { path, content, next })) => {
                self.session.mark_saved(path, content);
                if let Some(next) = next {
                    commands.push(*next);
                }
            }
            Some(Err(error)) => self.session.error = Some(error),
            None => {}
        }
    }

    /// Keeps the list of recent files and the recovery copy current.
    fn update_store(&mut self, ui: &Ui) {
        let session = &mut self.session;
        if let Some(recovered) = session.recovered.take() {
            self.store.adopt(&recovered);
        }
        if let Some(path) = &session.path
            && session.path != self.remembered
        {
            self.store.remember(path);
            self.remembered = session.path.clone();
        }
        let has_work_to_lose: bool = session.is_dirty() && !self.may_close;
        let unsaved = if has_work_to_lose { Some(session.presentable_document()) } else { None };
        if let Err(error) = self.store.protect(ui, unsaved.as_ref().map(|document| (document, session.name()))) {
            session.error = Some(error);
        }
    }

    fn update_title(&mut self, ui: &Ui) {
        let unsaved_mark: &str = if self.session.is_dirty() { "*" } else { "" };
        let title = format!("{unsaved_mark}{} - Drape", self.session.name());
        if title != self.title {
            ui.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub(in crate::app) fn quit(&mut self, ui: &Ui) {
        if let Some(saving) = self.saving.take() {
            saving.wait();
        }
        self.store.release();
        self.may_close = true;
        ui.send_viewport_cmd(ViewportCommand::Close);
    }
}
