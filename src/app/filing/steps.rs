//! What the window does with files: saving, exporting, and the chores of every frame.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};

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
        let generation = self.session.generation();
        let earlier_save = self.saving.take();
        self.saving = Some(Task::spawn(&self.session.context, move |_| {
            // Saves reach the disk in the order in which they were asked for.
            if let Some(earlier_save) = earlier_save {
                earlier_save.wait();
            }
            io::document::save(&document, &path)?;
            Ok(Saved { generation, path, content: document.content, next })
        }));
    }

    pub(in crate::app) fn export(&mut self, export: Export, path: PathBuf) {
        self.last_export = Some(export.clone());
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

    /// Opens a file that was dropped on the window, and the preview of a table that needs choices.
    pub(in crate::app) fn take_arriving_files(&mut self, context: &Context, commands: &mut Vec<Command>) {
        let dropped = context.input(|input| input.raw.dropped_files.first().map(|file| Source::new(file.path())));
        if let Some(source) = dropped {
            commands.push(Command::OpenSource(source));
        }
        if let Some(source) = self.session.needs_choices.take() {
            commands.push(Command::Preview(source));
        }
    }

    pub(in crate::app) fn take_finished_save(&mut self, context: &Context) {
        match Task::take_result(&mut self.saving) {
            // Another document has opened meanwhile. Neither the path nor the waiting command is meant for it.
            Some(Ok(saved)) if saved.generation != self.session.generation() => self.store.remember(&saved.path),
            Some(Ok(saved)) => {
                self.session.mark_saved(saved.path, saved.content);
                if let Some(next) = saved.next {
                    self.run(*next, context);
                }
            }
            Some(Err(error)) => self.session.error = Some(error),
            None => {}
        }
    }

    pub(in crate::app) fn update_title(&mut self, context: &Context) {
        let unsaved_mark: &str = if self.session.is_dirty() { "*" } else { "" };
        let title = format!("{unsaved_mark}{} - Drape", self.session.name());
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}
