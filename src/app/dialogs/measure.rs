//! The dialog that measures the surface: its areas and extremes, and its volumes against a level or another file.

use egui::Ui;

use super::Prompt;
use crate::app::base::advice;
use crate::app::base::style::{drag_speed, fact, field, form, hint, number};
use crate::app::base::task::Follower;
use crate::app::commands::{Command, Purpose};
use crate::app::session::Session;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::document::Content;
use crate::io::Source;
use crate::io::disk::Disk;
use crate::model::Model;

#[derive(Clone, PartialEq)]
struct Request {
    content: Content,
    level: f64,
    /// The base, in place of the level.
    file: Option<Source>,
}

struct Answer {
    rows: Vec<(&'static str, String)>,
    notes: Vec<String>,
}

/// Closing it cancels the work.
#[derive(Default)]
pub(in crate::app) struct Measure {
    level: f64,
    file: Option<Source>,
    /// Shown in the dialog's place while a file is being chosen.
    prompt: Option<Prompt>,
    worker: Follower<Request, Answer>,
    answer: Option<(Request, Result<Answer>)>,
}

impl Measure {
    pub(super) fn is_busy(&self) -> bool {
        self.worker.task().is_some()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &Session) {
        if let Some(answer) = self.worker.receive() {
            self.answer = Some(answer);
        }
        if let Some(prompt) = &mut self.prompt {
            if let Some(Command::OpenSource(source)) = prompt.show(ui) {
                self.file = Some(source);
                self.prompt = None;
                ui.request_repaint();
            }
            return;
        }
        let Some(picture) = &session.viewer.picture else { return };
        ui.heading("Measure");
        self.show_base(ui, drag_speed(picture).z);
        ui.separator();

        let request = Request { content: session.document.content.clone(), level: self.level, file: self.file.clone() };
        match &self.answer {
            Some((answered, Ok(answer))) if *answered == request => answer.show(ui),
            Some((answered, Err(error))) if *answered == request => {
                ui.colored_label(ui.visuals().error_fg_color, advice::explain(error));
            }
            _ => {
                let on_show: Model = picture.model.clone();
                self.worker.follow(ui, request, move |request, progress| request.answer(&on_show, progress));
                self.show_progress(ui);
            }
        }
        if ui.button(if self.is_busy() { "Cancel" } else { "Close" }).clicked() {
            ui.close();
        }
    }

    fn show_base(&mut self, ui: &mut Ui, speed: f64) {
        form(ui, "base", |ui| match &self.file {
            Some(file) => fact(ui, "Base surface", file.path.display().to_string()),
            None => {
                let tip = "The height that the volumes are measured from.";
                field(ui, "Base level", tip, |ui| ui.add(number(&mut self.level, speed)));
            }
        });
        ui.horizontal(|ui| {
            let tip = "Measures cut and fill against another survey or design, where the two overlap.";
            if ui.button("Use a file as the base…").on_hover_text(tip).clicked() {
                self.prompt = Some(Prompt::new(ui, Purpose::Open, None));
            }
            if ui.add_enabled(self.file.is_some(), egui::Button::new("Use a level")).clicked() {
                self.file = None;
            }
        });
    }

    fn show_progress(&self, ui: &mut Ui) {
        let (stage, done) = self.worker.task().map_or(("", 0.0), |task| task.progress.current());
        ui.add(egui::ProgressBar::new(done).text(stage));
    }
}

impl Request {
    fn answer(self, on_show: &Model, progress: &Progress) -> Result<Answer> {
        let model = Model::build(&self.content, Some(on_show), progress)?;
        let mut notes: Vec<String> = Vec::new();
        let measures = match &self.file {
            None => model.measure(self.level, progress)?,
            Some(file) => {
                let opened = file.open(&Disk, progress)?;
                let base = Model::build(&opened.document.content, None, progress);
                let base: Model = base.map_err(|error| error.in_file(&file.path))?;
                let about_base = |note: &Note| format!("The base: {}", advice::explain_note(note));
                notes.extend(opened.notes.iter().chain(&base.notes()).map(about_base));
                model.measure_against(&base, progress)?
            }
        };
        notes.extend(measures.note().map(|note| format!("Note: {note}")));
        Ok(Answer { rows: model.measures_in_words(&measures), notes })
    }
}

impl Answer {
    fn show(&self, ui: &mut Ui) {
        form(ui, "measures", |ui| {
            for (name, value) in &self.rows {
                ui.weak(*name);
                ui.label(value);
                ui.end_row();
            }
        });
        for note in &self.notes {
            hint(ui, note);
        }
        if ui.button("Copy").clicked() {
            ui.copy_text(self.rows.iter().map(|(name, value)| format!("{name}\t{value}\n")).collect());
        }
    }
}
