//! Choosing a file: by typed path, by the system's dialog, or by dropping it on the window.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Ui;

use super::session::Session;
use super::style::hint;
use super::task::Task;
use crate::io::Source;

#[derive(Default)]
pub(super) struct Files {
    prompt: Option<Prompt>,
}

struct Prompt {
    path: String,
    is_new: bool,
    browsing: Option<Task<Browsed>>,
    has_no_dialog: bool,
}

enum Browsed {
    Chose(PathBuf),
    Cancelled,
    NoDialog,
}

impl Files {
    pub fn ask_to_open(&mut self, session: &Session) {
        let path = session.path.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
        self.prompt =
            Some(Prompt { path, is_new: true, browsing: Some(browse(&session.context)), has_no_dialog: false });
    }

    pub fn show(&mut self, ui: &Ui, session: &mut Session) {
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        let mut chosen = None;
        if let Some(prompt) = &mut self.prompt {
            let modal = egui::Modal::new(egui::Id::unique("file")).show(ui, |ui| chosen = prompt.show(ui));
            if chosen.is_some() || dropped.is_some() || modal.should_close() {
                self.prompt = None;
            }
        }
        if let Some(path) = chosen.or(dropped) {
            session.open(Source::new(path));
        }
    }
}

impl Prompt {
    fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        match Task::take_result(&mut self.browsing) {
            Some(Ok(Browsed::Chose(path))) => return Some(path),
            Some(Ok(Browsed::Cancelled)) | None => {}
            Some(Ok(Browsed::NoDialog) | Err(_)) => self.has_no_dialog = true,
        }
        ui.set_width(460.0);
        ui.heading("Open");
        let label = ui.label("Path");
        let mut edit = egui::TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY).show(ui);
        let response = edit.response.response.labelled_by(label.id);
        let mut confirmed = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if std::mem::take(&mut self.is_new) {
            response.request_focus();
            let ends = [0, self.path.chars().count()].map(egui::text::CCursor::new);
            edit.state.cursor.set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
            edit.state.store(ui, response.id);
        }
        if self.has_no_dialog {
            hint(
                ui,
                "This desktop has no file dialog; installing xdg-desktop-portal or zenity adds one. Type the path instead.",
            );
        }
        ui.horizontal(|ui| {
            confirmed |= ui.button("Open").clicked();
            if ui.add_enabled(self.browsing.is_none() && !self.has_no_dialog, egui::Button::new("Browse…")).clicked()
            {
                self.browsing = Some(browse(ui));
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        (confirmed && !self.path.trim().is_empty()).then(|| typed_path(&self.path))
    }
}

/// Accepts the quotes and the `~` that a path brings along from a shell or a file manager.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}

fn browse(context: &egui::Context) -> Task<Browsed> {
    Task::spawn(context, |_| {
        let started = Instant::now();
        // Tests must not open dialogs on the desktop that runs them.
        let chosen = if cfg!(test) { None } else { pollster::block_on(rfd::AsyncFileDialog::new().pick_file()) };
        // A missing dialog answers as a cancelled one does, only faster than anyone could click.
        let unanswered =
            if started.elapsed() < Duration::from_millis(400) { Browsed::NoDialog } else { Browsed::Cancelled };
        Ok(chosen.map_or(unanswered, |file| Browsed::Chose(file.path().to_owned())))
    })
}
