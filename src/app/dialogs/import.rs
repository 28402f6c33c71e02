//! A preview of a table, with the choice of columns and of what to do with repeated sites.

use egui::{RichText, Ui};

use super::buttons::confirm_or_cancel;
use super::plan_preview;
use crate::app::advice;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint, verdict_colour};
use crate::app::task::Cached;
use crate::core::base::error::{ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::data::sites::Duplicates;
use crate::core::scheme::Smoothing;
use crate::core::verdict::Verdict;
use crate::io::Source;
use crate::io::table::{Decimal, NO_COLUMN, Preview, shortened};

/// In points: room for several columns of the table.
const WIDTH: f32 = 620.0;
/// The choices leave the rest of it to the plan of the points.
const CHOICES_WIDTH: f32 = 400.0;

const AXES: [&str; 3] = ["x", "y", "z"];

const POLICIES: &[(Duplicates, &str, &str)] = &[
    (Duplicates::Error, "Refuse", "Name the lines, so that they can be corrected."),
    (Duplicates::Mean, "Average", "Take the mean of their heights."),
    (Duplicates::First, "Keep the first", "Take the first row."),
];

const MARKS: &[(Option<Decimal>, &str, &str)] = &[
    (None, "Detect", "Let the file decide."),
    (Some(Decimal::Point), "Point", "1,234.5"),
    (Some(Decimal::Comma), "Comma", "1.234,5"),
];

pub(in crate::app) struct Import {
    source: Source,
    /// The no-data code, as it is being typed.
    no_data: String,
    trial: Cached<Source, Trial>,
}

/// What reading the file with the present choices gives.
struct Trial {
    preview: Option<Preview>,
    outcome: Result<Reading>,
}

struct Reading {
    site_count: usize,
    notes: Vec<String>,
}

impl Import {
    pub fn new(source: Source) -> Self {
        Self { source, no_data: String::new(), trial: Cached::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.trial.is_busy()
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.set_width(WIDTH);
        let file = self.source.path.file_name().unwrap_or_default();
        ui.heading(format!("Import {}", file.to_string_lossy()));
        if let Some(preview) = self.trial.latest().and_then(|trial| trial.preview.clone()) {
            egui::ScrollArea::horizontal().show(ui, |ui| {
                egui::Grid::new("preview").striped(true).show(ui, |ui| preview_rows(ui, &preview));
            });
            ui.separator();
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(CHOICES_WIDTH);
                    form(ui, "columns", |ui| self.column_choices(ui, &preview));
                });
                ui.vertical(|ui| plan_preview::show(ui, &preview.points));
            });
        }
        form(ui, "repeats", |ui| {
            let tip = "For rows with the same x and y but another z.";
            choice(ui, "Repeated sites", tip, &mut self.source.duplicates, POLICIES);
        });

        let mut is_readable = false;
        let mut has_repeats = false;
        if let Some(trial) = self.trial.show(ui, self.source.clone(), Some(try_reading)) {
            show_outcome(ui, &trial.outcome);
            is_readable = trial.outcome.is_ok();
            has_repeats = trial.outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::RepeatedSites);
        }
        let tip = "Import every row, and fit a surface that passes near them.";
        if has_repeats && ui.button("Keep them and smooth").on_hover_text(tip).clicked() {
            let mut source = self.source.clone();
            source.duplicates = Duplicates::Keep;
            source.overrides.smooth = Some(Smoothing::Auto);
            return Some(Command::OpenSource(source));
        }
        if !confirm_or_cancel(ui, "Import", is_readable) {
            return None;
        }
        Some(Command::OpenSource(self.source.clone()))
    }

    fn column_choices(&mut self, ui: &mut Ui, preview: &Preview) {
        let mut options: Vec<(Option<usize>, &str, &str)> = Vec::new();
        for (column, name) in preview.names.iter().enumerate() {
            options.push((Some(column), name, "Read this column."));
        }
        let columns = &mut self.source.columns;
        for (axis, asked) in [&mut columns.x, &mut columns.y, &mut columns.z].into_iter().enumerate() {
            let detected = preview.chosen.get(axis).copied();
            let mut column = asked.as_deref().and_then(column_index).or(detected);
            let name = format!("Column of {}", AXES[axis]);
            if choice(ui, &name, "Which column to read.", &mut column, &options) {
                *asked = column.map(|column| (column + 1).to_string());
            }
        }
        options.insert(0, (None, "None", "All sites weigh the same."));
        let mut column = columns.error.as_deref().map_or(preview.error, column_index);
        if choice(ui, "Standard errors", "Smoothing trusts a site less if its error is larger.", &mut column, &options)
        {
            columns.error = Some(column.map_or(NO_COLUMN.to_owned(), |column| (column + 1).to_string()));
        }
        choice(ui, "Decimal mark", "Where the file leaves it in doubt.", &mut columns.decimal, MARKS);

        let edit = egui::TextEdit::singleline(&mut self.no_data).hint_text("such as -9999").desired_width(220.0);
        field(ui, "No-data code", "A z that stands for a missing value.", |ui| ui.add(edit));
        columns.nodata = self.no_data.trim().parse().ok();
    }
}

/// The index of a column that is asked for by its number, which counts from 1.
fn column_index(asked: &str) -> Option<usize> {
    let number: usize = asked.parse().ok()?;
    number.checked_sub(1)
}

/// A file that cannot be read still makes a trial, since its preview is what helps to correct the choices.
fn try_reading(source: Source, progress: &Progress) -> Result<Trial> {
    let outcome = source.open(progress).map(|opened| {
        let site_count = opened.document.content.scattered().map_or(0, |scattered| scattered.sites.len());
        Reading { site_count, notes: opened.notes }
    });
    Ok(Trial { preview: source.preview(), outcome })
}

fn show_outcome(ui: &mut Ui, outcome: &Result<Reading>) {
    match outcome {
        Ok(reading) => {
            ui.colored_label(verdict_colour(ui, Verdict::Proven), format!("{} sites", reading.site_count));
            for note in &reading.notes {
                hint(ui, note);
            }
        }
        Err(error) => {
            ui.colored_label(verdict_colour(ui, Verdict::Violated), advice::explain(error));
        }
    }
}

/// The first rows of the table. Columns that will not be read are faint.
fn preview_rows(ui: &mut Ui, preview: &Preview) {
    for (column, name) in preview.names.iter().enumerate() {
        let title = match axis_read_from(preview, column) {
            Some(axis) if name == axis => RichText::new(name).strong(),
            Some(axis) => RichText::new(format!("{name} (as {axis})")).strong(),
            None => RichText::new(name).weak(),
        };
        ui.label(title);
    }
    ui.end_row();
    for row in &preview.rows {
        for (column, cell) in row.iter().enumerate() {
            if axis_read_from(preview, column).is_some() {
                ui.label(shortened(cell));
            } else {
                ui.weak(shortened(cell));
            }
        }
        ui.end_row();
    }
}

fn axis_read_from(preview: &Preview, column: usize) -> Option<&'static str> {
    if preview.error == Some(column) {
        return Some("error");
    }
    let axis = preview.chosen.iter().position(|&chosen| chosen == column)?;
    Some(AXES[axis])
}
