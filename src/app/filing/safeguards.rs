//! What keeps unsaved work from being lost: the question on closing, and the recovery copy.

use std::io::Write;

use egui::{Context, ViewportCommand};

use crate::app::commands::Command;
use crate::app::store::Unsaved;
use crate::app::{App, advice};

impl App {
    /// Turns the close button into the Quit command, which asks about unsaved work.
    pub(in crate::app) fn answer_close_request(&mut self, context: &Context) {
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

    pub(in crate::app) fn quit(&mut self, context: &Context) {
        if let Some(saving) = self.saving.take() {
            saving.wait();
        }
        self.store.release();
        self.preferences.write(&self.store.folder);
        self.may_close = true;
        context.send_viewport_cmd(ViewportCommand::Close);
    }

    /// Keeps the list of recent files and the recovery copy current.
    pub(in crate::app) fn update_store(&mut self, context: &Context) {
        if let Some(recovered) = self.session.recovered.take() {
            self.store.adopt(&recovered);
        }
        if let Some(path) = &self.session.path
            && self.session.path != self.remembered
        {
            self.store.remember(path);
            self.remembered = Some(path.clone());
        }
        if let Err(error) = self.store.protect(context, self.unsaved()) {
            self.session.error = Some(error);
        }
    }

    /// The work that is neither saved nor given up.
    fn unsaved(&self) -> Option<Unsaved> {
        if self.may_close || !self.session.is_dirty() {
            return None;
        }
        Some(Unsaved { document: self.session.presentable_document(), provenance: self.session.provenance() })
    }

    /// Copies the very latest state, and lets a save finish, when the window must go without asking.
    pub(in crate::app) fn rescue(&mut self) {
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
