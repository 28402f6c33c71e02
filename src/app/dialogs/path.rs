//! Choosing a file: by typed path, or by the system's dialog where there is one.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::Ui;
use egui::text::{CCursor, CCursorRange};
use rfd::{AsyncFileDialog, FileHandle};

use super::cancel_button;
use crate::app::base::style::hint;
use crate::app::base::task::Task;
use crate::app::commands::{Command, Purpose};
use crate::io::Source;
use crate::io::formats::{Format, Role, extension};

/// A missing dialog answers as a cancelled one does, only faster than anyone could click.
const QUICKEST_CLICK: Duration = Duration::from_millis(400);

impl Purpose {
    fn verb(&self) -> &'static str {
        match self {
            Self::Open | Self::Boundary | Self::Creases => "Open",
            Self::Import => "Preview",
            Self::Save(_) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// The ending that a file to be written must have.
    fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import | Self::Boundary | Self::Creases => None,
            Self::Save(_) => Some(Format::Document.ending()),
            Self::Export(export) => Some(export.ending()),
        }
    }

    fn command(&self, path: PathBuf) -> Command {
        match self {
            Self::Open => Command::OpenSource(Source::new(path)),
            Self::Import => Command::Preview(Source::new(path)),
            Self::Boundary => Command::SetBoundary(path),
            Self::Creases => Command::SetCreases(path),
            Self::Save(next) => Command::SaveAs(path, next.clone()),
            Self::Export(export) => Command::WriteExport(export.clone(), path),
        }
    }
}

pub(in crate::app) struct Prompt {
    purpose: Purpose,
    text: String,
    /// Whether the field has yet to take the focus.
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
        let suggestion: PathBuf = match purpose.ending() {
            None => beside.unwrap_or_default(),
            Some(ending) => suggested_output(&beside.unwrap_or_else(|| "surface".into()), ending),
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

    /// The path with the ending that it must have.
    fn completed(&self, mut path: PathBuf) -> PathBuf {
        if let Some(ending) = self.purpose.ending()
            && extension(&path) != ending
        {
            path.add_extension(ending);
        }
        path
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        if let Some(path) = self.take_browsed_path() {
            return Some(self.purpose.command(path));
        }
        ui.heading(format!("{} a file", self.purpose.verb()));
        let entered: bool = self.edit(ui);
        let path: PathBuf = self.completed(typed_path(&self.text));
        let replaces: bool = self.purpose.ending().is_some() && path.exists();
        if replaces {
            ui.colored_label(ui.visuals().warn_fg_color, format!("{} exists already.", path.display()));
        }
        if self.has_no_dialog {
            hint(
                ui,
                "This desktop has no file dialog; installing xdg-desktop-portal or zenity adds one. \
                 Type the path instead.",
            );
        }
        let clicked: bool = ui.horizontal(|ui| self.buttons(ui, replaces)).inner;
        // Replacing a file takes a click, so that a hasty Enter loses nothing.
        let confirmed: bool = clicked || (entered && !replaces);
        if !confirmed || self.text.trim().is_empty() {
            return None;
        }
        Some(self.purpose.command(path))
    }

    /// Takes in the answer of the system's dialog. Returns the path if it can be used without another question.
    fn take_browsed_path(&mut self) -> Option<PathBuf> {
        match Task::take_result(&mut self.browsing)? {
            Ok(Browsed::Chose(path)) => {
                let completed: PathBuf = self.completed(path.clone());
                // The system has asked about replacing the file, unless the ending makes it another.
                if completed == path {
                    return Some(path);
                }
                self.text = completed.display().to_string();
            }
            Ok(Browsed::Cancelled) => {}
            Ok(Browsed::NoDialog) | Err(_) => self.has_no_dialog = true,
        }
        None
    }

    /// Returns whether the button that confirms was clicked.
    fn buttons(&mut self, ui: &mut Ui, replaces: bool) -> bool {
        let label: &str = if replaces { "Replace" } else { self.purpose.verb() };
        let clicked: bool = ui.button(label).clicked();
        let can_browse: bool = self.browsing.is_none() && !self.has_no_dialog;
        if ui.add_enabled(can_browse, egui::Button::new("Browse…")).clicked() {
            self.browse(ui);
        }
        cancel_button(ui);
        clicked
    }

    /// Returns whether Enter was pressed in the field.
    fn edit(&mut self, ui: &mut Ui) -> bool {
        let label = ui.label("Path");
        let mut edit = egui::TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).show(ui);
        let response = edit.response.response.labelled_by(label.id);
        if self.is_new && !ui.is_sizing_pass() {
            self.is_new = false;
            response.request_focus();
            let whole_text = CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()));
            edit.state.cursor.set_char_range(Some(whole_text));
            edit.state.store(ui, response.id);
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    }

    fn browse(&mut self, context: &egui::Context) {
        let suggestion: PathBuf = std::path::absolute(typed_path(&self.text)).unwrap_or_default();
        let ending: Option<&'static str> = self.purpose.ending();
        self.browsing = Some(Task::spawn(context, move |_| Ok(ask_the_system(&suggestion, ending))));
    }
}

/// The open file's name with another ending. Only a document may be offered its own name, never the data.
fn suggested_output(open: &Path, ending: &str) -> PathBuf {
    let is_the_data: bool = extension(open) == ending && Format::of(open) != Some(Format::Document);
    if is_the_data { open.with_extension(format!("out.{ending}")) } else { open.with_extension(ending) }
}

/// Waits for the system's dialog. `ending` is that of a file to be written, and nothing for a file to be read.
fn ask_the_system(suggestion: &Path, ending: Option<&str>) -> Browsed {
    // Tests must not open dialogs on the desktop that runs them.
    if cfg!(test) {
        return Browsed::NoDialog;
    }
    let started = Instant::now();
    let mut dialog = AsyncFileDialog::new();
    if let Some(folder) = suggestion.parent() {
        dialog = dialog.set_directory(folder);
    }
    let chosen: Option<FileHandle> = match ending {
        None => pollster::block_on(with_filters_for_reading(dialog).pick_file()),
        Some(ending) => {
            if let Some(format) = Format::with_ending(ending) {
                dialog = with_filter(dialog, format);
            }
            let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
            pollster::block_on(dialog.set_file_name(name).save_file())
        }
    };
    match chosen {
        Some(file) => Browsed::Chose(file.path().to_owned()),
        None if started.elapsed() < QUICKEST_CLICK => Browsed::NoDialog,
        None => Browsed::Cancelled,
    }
}

/// A table may have any ending, so the first filter shows every file.
fn with_filters_for_reading(mut dialog: AsyncFileDialog) -> AsyncFileDialog {
    // macOS merges all filters into one, which would hide such tables.
    if cfg!(target_os = "macos") {
        return dialog;
    }
    dialog = dialog.add_filter("All files", &["*"]);
    for format in Format::with_role(Role::Open) {
        dialog = with_filter(dialog, format);
    }
    dialog
}

fn with_filter(dialog: AsyncFileDialog, format: Format) -> AsyncFileDialog {
    let row = format.row();
    dialog.add_filter(row.name, row.endings)
}

/// Accepts the quotes and the `~` that a path brings along from a shell or a file manager.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    if let Some(under_home) = text.strip_prefix("~/")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(under_home);
    }
    text.into()
}
