//! A preview of a table, with the choice of columns and of what to do with repeated sites.

use egui::{RichText, Ui};

use super::cancel_button;
use crate::app::advice;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint, verdict_colour};
use crate::app::task::Cached;
use crate::core::base::error::Result;
use crate::core::data::sites::Duplicates;
use crate::core::verdict::Verdict;
use crate::io::Source;
use crate::io::table::{Decimal, Preview, shortened};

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
    no_data: String,
    trial: Cached<Source, Trial>,
}

/// What reading the file with the present choices gives.
struct Trial {
    preview: Option<Preview>,
    /// The number of sites, and the notes.
    outcome: Result<(usize, Vec<String>)>,
}

impl Import {
    pub fn new(source: Source) -> Self {
        Self { source, no_data: String::new(), trial: Cached::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.trial.is_busy()
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.set_width(620.0);
        ui.heading(format!("Import {}", self.source.path.file_name().unwrap_or_default().to_string_lossy()));
        if let Some(preview) = self.trial.latest().and_then(|trial| trial.preview.clone()) {
            rows(ui, &preview);
            self.choices(ui, &preview);
        }
        form(ui, "repeats", |ui| {
            _ = choice(
                ui,
                "Repeated sites",
                "For rows with the same x and y but another z.",
                &mut self.source.duplicates,
                POLICIES,
            )
        });
        let attempt = |source: Source, progress: &_| {
            let outcome = source
                .open(progress)
                .map(|opened| (opened.document.content.scattered().map_or(0, |data| data.sites.len()), opened.notes));
            Ok(Trial { preview: source.preview(), outcome })
        };
        let outcome = self.trial.show(ui, self.source.clone(), Some(attempt)).map(|trial| &trial.outcome);
        match outcome {
            Some(Ok((count, notes))) => {
                ui.colored_label(verdict_colour(ui, Verdict::Proven), format!("{count} sites"));
                notes.iter().for_each(|note| hint(ui, note));
            }
            Some(Err(error)) => _ = ui.colored_label(verdict_colour(ui, Verdict::Violated), advice::explain(error)),
            None => {}
        }
        let is_readable = outcome.is_some_and(Result::is_ok);
        let chosen = ui
            .horizontal(|ui| (ui.add_enabled(is_readable, egui::Button::new("Import")).clicked(), cancel_button(ui)).0)
            .inner;
        chosen.then(|| Command::OpenSource(self.source.clone()))
    }

    fn choices(&mut self, ui: &mut Ui, preview: &Preview) {
        let options: Vec<(Option<usize>, &str, &str)> = preview
            .names
            .iter()
            .enumerate()
            .map(|(column, name)| (Some(column), name.as_str(), "Read this column."))
            .collect();
        let columns = &mut self.source.columns;
        form(ui, "columns", |ui| {
            for (axis, (name, asked)) in
                [("Column of x", &mut columns.x), ("Column of y", &mut columns.y), ("Column of z", &mut columns.z)]
                    .into_iter()
                    .enumerate()
            {
                let mut column = asked
                    .as_ref()
                    .and_then(|asked| asked.parse::<usize>().ok()?.checked_sub(1))
                    .or(preview.chosen.get(axis).copied());
                if choice(ui, name, "Which column to read.", &mut column, &options) {
                    *asked = column.map(|column| (column + 1).to_string());
                }
            }
            choice(ui, "Decimal mark", "Where the file leaves it in doubt.", &mut columns.decimal, MARKS);
            let edit = egui::TextEdit::singleline(&mut self.no_data).hint_text("such as -9999").desired_width(220.0);
            field(ui, "No-data code", "A z that stands for a missing value.", |ui| ui.add(edit));
            columns.nodata = self.no_data.trim().parse().ok();
        });
    }
}

fn rows(ui: &mut Ui, preview: &Preview) {
    egui::ScrollArea::horizontal().show(ui, |ui| {
        egui::Grid::new("preview").striped(true).show(ui, |ui| {
            let role =
                |column: usize| preview.chosen.iter().position(|&own| own == column).map(|axis| ["x", "y", "z"][axis]);
            for (column, name) in preview.names.iter().enumerate() {
                ui.label(role(column).map_or_else(
                    || RichText::new(name).weak(),
                    |role| {
                        RichText::new(if name == role { name.clone() } else { format!("{name} (as {role})") }).strong()
                    },
                ));
            }
            ui.end_row();
            for row in &preview.rows {
                row.iter().enumerate().for_each(|(column, field)| {
                    _ = if role(column).is_some() { ui.label(shortened(field)) } else { ui.weak(shortened(field)) }
                });
                ui.end_row();
            }
        });
    });
    ui.separator();
}
