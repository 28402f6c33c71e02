//! The status bar: the verdict, running work, and the point under the cursor.

use egui::{Button, RichText, Ui};
use glam::DVec3;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::style::verdict_colour;
use crate::core::number::tick_label;
use crate::core::verdict::Verdict;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, cursor: Option<DVec3>, commands: &mut Vec<Command>) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        verdict(ui, session, commands);
        if let Some((stage, done)) = session.progress().map(|progress| progress.current()) {
            ui.add(egui::ProgressBar::new(done).desired_width(200.0).text(stage));
            if ui.button("Cancel").clicked() {
                session.cancel();
            }
        }
        if let Some((point, picture)) = cursor.zip(session.picture.as_ref()) {
            let [x, y, z] =
                [0, 1, 2].map(|axis| tick_label(point[axis], (picture.extent[1] - picture.extent[0])[axis]));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.label(format!("x {x}    y {y}    z {z}"))
            });
        }
    });
    ui.add_space(1.0);
}

fn verdict(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    let Some(picture) = &session.picture else { return };
    let (report, is_current) = (&picture.report, session.current().is_some());
    let text = if is_current {
        RichText::new(report.to_string()).color(verdict_colour(ui, report.verdict()))
    } else {
        RichText::new(format!("Checking… (before: {report})")).weak()
    };
    ui.label(text.size(15.0));
    if is_current && report.verdict() != Verdict::Proven {
        if ui.button("Next").on_hover_text("Frame the next flagged triangle and mark its witness.").clicked() {
            commands.push(Command::NextFlag);
        }
        let mendable = picture.model.fit.is_some() && report.property.mended_by().is_some();
        if mendable
            && ui
                .add(Button::new("Mend"))
                .on_hover_text("Keep this shape, changing the surface only as needed.")
                .clicked()
        {
            commands.push(Command::Mend);
        }
    }
}
