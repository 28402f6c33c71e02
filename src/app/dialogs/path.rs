//! Choosing a file: by typed path, or by the system's dialog where there is one.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Ui;

use super::{Export, cancel_button};
use crate::app::commands::Command;
use crate::app::style::hint;
use crate::app::task::Task;
use crate::io::{Source, extension};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) enum Purpose {
    Open,
    Import,
    Boundary,
    /// With the command to run once the document is saved.
    Save(Option<Box<Command>>),
    Export(Export),
}

impl Purpose {
    fn verb(&self) -> &'static str {
        match self {
            Self::Open | Self::Boundary => "Open",
            Self::Import => "Preview",
            Self::Save(_) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// The ending that a file to be written must have.
    fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import | Self::Boundary => None,
            Self::Save(_) => Some("drape"),
            Self::Export(export) => Some(export.extension()),
        }
    }

    fn command(&self, path: PathBuf) -> Command {
        match self {
            Self::Open => Command::OpenSource(Source::new(path)),
            Self::Import => Command::Preview(Source::new(path)),
            Self::Boundary => Command::SetBoundary(path),
            Self::Save(next) => Command::SaveAs(path, next.clone()),
            Self::Export(export) => Command::WriteExport(export.clone(), path),
        }
    }
}

pub(in crate::app) struct Prompt {
    purpose: Purpose,
    text: String,
    is_new: bool,
    browsing: Option<Task<Browsed>>,
    has_no_dialog: bool,
}

enum Browsed {
    Chose(PathBuf),
    Cancelled,
    NoDialog,
}

impl Prompt {
    /// `beside` is the open file, which suggests a folder and a name.
    pub fn new(context: &egui::Context, purpose: Purpose, beside: Option<PathBuf>) -> Self {
        let suggestion = match purpose.extension() {
            None => beside.unwrap_or_default(),
            Some(ending) => {
                let open = beside.unwrap_or_else(|| "surface".into());
                // Never the data's own name.
                let clashes = ending != "drape" && extension(&open) == ending;
                open.with_extension(if clashes { format!("out.{ending}") } else { ending.to_owned() })
            }
        };
        let mut prompt = Self {
            purpose,
            text: suggestion.display().to_string(),
            is_new: true,
            browsing: None,
            has_no_dialog: false,
        };
        prompt.browse(context);
        prompt
    }

    fn completed(&self, mut path: PathBuf) -> PathBuf {
        if let Some(ending) = self.purpose.extension().filter(|&ending| extension(&path) != ending) {
            path.add_extension(ending);
        }
        path
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        match Task::take_result(&mut self.browsing) {
            // The system has asked about replacing the file, unless the ending makes it another.
            Some(Ok(Browsed::Chose(path))) if self.completed(path.clone()) == path => {
                return Some(self.purpose.command(path));
            }
            Some(Ok(Browsed::Chose(path))) => self.text = self.completed(path).display().to_string(),
            Some(Ok(Browsed::Cancelled)) | None => {}
            Some(Ok(Browsed::NoDialog) | Err(_)) => self.has_no_dialog = true,
        }
        ui.heading(format!("{} a file", self.purpose.verb()));
        let entered = self.edit(ui);
        let path = self.completed(typed_path(&self.text));
        let replaces = self.purpose.extension().is_some() && path.exists();
        if replaces {
            ui.colored_label(ui.visuals().warn_fg_color, format!("{} exists already.", path.display()));
        }
        if self.has_no_dialog {
            hint(
                ui,
                "This desktop has no file dialog; installing xdg-desktop-portal or zenity adds one. Type the path instead.",
            );
        }
        let confirmed = ui.horizontal(|ui| {
            let clicked = ui.button(if replaces { "Replace" } else { self.purpose.verb() }).clicked();
            if ui.add_enabled(self.browsing.is_none() && !self.has_no_dialog, egui::Button::new("Browse…")).clicked()
            {
                self.browse(ui);
            }
            cancel_button(ui);
            clicked || (entered && !replaces)
        });
        (confirmed.inner && !self.text.trim().is_empty()).then(|| self.purpose.command(path))
    }

    /// Returns whether Enter was pressed in the field.
    fn edit(&mut self, ui: &mut Ui) -> bool {
        let label = ui.label("Path");
        let mut edit = egui::TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).show(ui);
        let response = edit.response.response.labelled_by(label.id);
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            response.request_focus();
            let ends = [0, self.text.chars().count()].map(egui::text::CCursor::new);
            edit.state.cursor.set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
            edit.state.store(ui, response.id);
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    }

    fn browse(&mut self, context: &egui::Context) {
        let (suggestion, opens) =
            (std::path::absolute(typed_path(&self.text)).unwrap_or_default(), self.purpose.extension().is_none());
        self.browsing = Some(Task::spawn(context, move |_| {
            let started = Instant::now();
            let dialog =
                suggestion.parent().into_iter().fold(rfd::AsyncFileDialog::new(), rfd::AsyncFileDialog::set_directory);
            let chosen = match opens {
                // Tests must not open dialogs on the desktop that runs them.
                _ if cfg!(test) => None,
                true => pollster::block_on(dialog.pick_file()),
                false => pollster::block_on(
                    dialog.set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy()).save_file(),
                ),
            };
            // A missing dialog answers as a cancelled one does, only faster than anyone could click.
            let unanswered =
                if started.elapsed() < Duration::from_millis(400) { Browsed::NoDialog } else { Browsed::Cancelled };
            Ok(chosen.map_or(unanswered, |file| Browsed::Chose(file.path().to_owned())))
        }));
    }
}

/// Accepts the quotes and the `~` that a path brings along from a shell or a file manager.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}
