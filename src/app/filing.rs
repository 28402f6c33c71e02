//! Saving, exporting and quitting, without ever losing work unasked.

use std::io::Write;
use std::path::PathBuf;

use egui::{Context, ViewportCommand};

use crate::app::App;
use crate::app::base::advice::{self, Notice};
use crate::app::base::task::Task;
use crate::app::commands::export::{Export, Subject};
use crate::app::commands::{Command, Purpose};
use crate::app::dialogs::{Dialog, Prompt};
use crate::app::session::JobOutcome;
use crate::app::session::store::Unsaved;
use crate::document::DocumentData;
use crate::io;
use crate::io::Source;
use crate::io::formats::Format;

/// A document that is safe in its file.
pub(super) struct Saved {
    /// Which of the session's documents it is.
    pub generation: u64,
    pub path: PathBuf,
    pub document: DocumentData,
    /// The command that was waiting for the save.
    pub next: Option<Box<Command>>,
}

impl App {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        self.dialog =
            Some(Dialog::Path(Prompt::new(&self.session.context, purpose, self.session.document.path.clone())));
    }

    pub(super) fn save(&mut self, next: Option<Box<Command>>) {
        match self.session.document.path.clone() {
            Some(path) if Format::of(&path) == Some(Format::Document) => self.save_as(path, next),
            _ => self.ask_for_path(Purpose::Save(next)),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf, next: Option<Box<Command>>) {
        let document = self.session.document_to_save();
        let generation = self.session.document.generation();
        let earlier_save = self.saving.take();
        self.saving = Some(Task::spawn(&self.session.context, move |_| {
            // Saves reach the disk in the order in which they were asked for.
            if let Some(earlier_save) = earlier_save {
                earlier_save.wait();
            }
            io::disk::write_durably(&path, |out| io::document::write(&document, out))?;
            Ok(Saved { generation, path, document, next })
        }));
    }

    pub(super) fn export(&mut self, export: Export, path: PathBuf) {
        self.last_export = Some(export.clone());
        let subject = self.session.subject_to_export();
        self.session.worker.run_job(move |progress| {
            let Subject { model, view, theme, title } = subject(progress)?;
            let notes = export.write(model, &view, theme, &title, &path, progress)?;
            let details: String = notes.iter().map(|note| format!("; {}", advice::explain_note(note))).collect();
            Ok(JobOutcome { notes: vec![Notice::success(format!("Wrote {}{details}", path.display()))], edit: None })
        });
    }

    /// Opens a file that was dropped on the window, and the preview of a table that needs choices.
    pub(super) fn take_arriving_files(&mut self, context: &Context, commands: &mut Vec<Command>) {
        let dropped = context.input(|input| input.raw.dropped_files.first().map(|file| Source::new(file.path())));
        if let Some(source) = dropped {
            commands.push(Command::OpenSource(source));
        }
        if let Some(source) = self.session.worker.needs_choices.take() {
            commands.push(Command::Preview(source));
        }
    }

    pub(super) fn take_finished_save(&mut self, context: &Context) {
        match Task::take_result(&mut self.saving) {
            // Another document has opened meanwhile. Neither the path nor the waiting command is meant for it.
            Some(Ok(saved)) if saved.generation != self.session.document.generation() => {
                self.store.remember(&saved.path)
            }
            Some(Ok(saved)) => {
                self.session.document.mark_saved(saved.path, saved.document);
                if let Some(next) = saved.next {
                    self.run(*next, context);
                }
            }
            Some(Err(error)) => self.session.error = Some(error),
            None => {}
        }
    }

    pub(super) fn update_title(&mut self, context: &Context) {
        let unsaved_mark: &str = if self.session.has_unsaved_changes() { "*" } else { "" };
        let title = format!("{unsaved_mark}{} - Drape", self.session.document.name());
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

/// What keeps unsaved work from being lost: the question on closing, and the recovery copy.
impl App {
    /// Turns the close button into the Quit command, which asks about unsaved work.
    pub(super) fn answer_close_request(&mut self, context: &Context) {
        if self.may_close || !context.input(|input| input.viewport().close_requested()) {
            return;
        }
        self.run(Command::Quit, context);
        if !self.may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            // A minimised window must come back for its question to be seen.
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            context.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    pub(super) fn quit(&mut self, context: &Context) {
        if let Some(saving) = self.saving.take() {
            saving.wait();
        }
        self.store.release();
        self.preferences.write(&self.store.folder);
        self.may_close = true;
        context.send_viewport_cmd(ViewportCommand::Close);
    }

    /// Keeps the list of recent files and the recovery copy current.
    pub(super) fn update_store(&mut self, context: &Context) {
        if let Some(recovered) = self.session.document.recovered.take() {
            self.store.adopt(&recovered);
        }
        if let Some(path) = &self.session.document.path
            && self.session.document.path != self.last_recent
        {
            self.store.remember(path);
            self.last_recent = Some(path.clone());
        }
        if let Err(error) = self.store.protect(context, self.unsaved()) {
            self.session.error = Some(error);
        }
    }

    /// The work that is neither saved nor given up.
    fn unsaved(&self) -> Option<Unsaved> {
        if self.may_close || !self.session.has_unsaved_changes() {
            return None;
        }
        Some(Unsaved { document: self.session.document_to_save(), identity: self.session.document.identity() })
    }

    /// Copies the very latest state, and lets a save finish, when the window must go without asking.
    pub(super) fn rescue(&mut self) {
        if let Some(unsaved) = self.unsaved()
            && let Err(error) = self.store.rescue(&unsaved)
        {
            // This may run during a panic, when a second one from `eprintln!` would abort the program.
            let _ = writeln!(std::io::stderr(), "the latest changes could not be kept: {}", advice::explain(&error));
        }
        if let Some(saving) = self.saving.take() {
            saving.wait();
        }
    }
}

/// A panic drops the app as it unwinds, and so does a system that ends the program without asking.
impl Drop for App {
    fn drop(&mut self) {
        self.rescue();
    }
}
