//! The status bar: the verdict, running work, and the point under the cursor.

use egui::{Button, RichText, Ui};
use glam::DVec3;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::style::verdict_colour;
use crate::core::base::number::tick_label;
use crate::core::verdict::{Property, Verdict};

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, cursor: Option<DVec3>, commands: &mut Vec<Command>) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        lab_verdicts(ui, session);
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
    // The lab has said it already; and in another dimension the flags are only those of a slice.
    let is_said =
        picture.model.net_facts.is_some() && matches!(report.question.property, Property::Convex | Property::NetConvex);
    if picture.model.content.dimension() == 1 || (is_said && picture.model.content.dimension() > 2) {
        return;
    }
    let text = if is_current {
        RichText::new(report.to_string()).color(verdict_colour(ui, report.verdict()))
    } else {
        RichText::new(format!("Checking… (before: {report})")).weak()
    };
    if picture.model.content.dimension() > 2 {
        ui.label("On the slice:");
    }
    if !is_said {
        ui.label(text.size(15.0));
    }
    if is_current && report.verdict() != Verdict::Proven {
        if ui.button("Next").on_hover_text("Frame the next flagged triangle and mark its witness.").clicked() {
            commands.push(Command::NextFlag);
        }
        let mendable =
            picture.model.fit.is_some() && crate::core::scheme::Keep::mending(report.question.property).is_some();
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

/// The two verdicts that the lab compares.
fn lab_verdicts(ui: &mut Ui, session: &Session) {
    let Some(lab) = session.picture.as_ref().and_then(|picture| picture.model.net_facts.as_ref()) else { return };
    let names = if lab.control_net.is_some() {
        ["Control net convex", "Refined net convex"]
    } else {
        ["Net convex", "Surface convex"]
    };
    let ridges = if lab.ridges > 0 { format!(" ({} failing)", lab.ridges) } else { String::new() };
    for (name, verdict, detail) in [(names[0], lab.net, ridges.as_str()), (names[1], lab.surface, "")] {
        ui.label(match session.current() {
            Some(_) => {
                RichText::new(format!("{name}: {verdict}{detail}")).color(verdict_colour(ui, verdict)).size(15.0)
            }
            None => RichText::new(format!("{name}: checking…")).weak().size(15.0),
        });
        ui.separator();
    }
}
