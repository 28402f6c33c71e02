//! The right panel: what is selected, in numbers.

mod blend;
mod control;
mod diagram;
mod ordinate;
mod site;
mod triangle;

use egui::Ui;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::style::{fact, form, heading, hint};
use crate::core::data::gradient::Method;
use crate::model::edit::Item;
use crate::scene::picture::Picture;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(picture) = session.picture.clone() else { return };
    // A lesson stays in sight while its reader selects things.
    if let Some(example) = session.example {
        heading(ui, example.title);
        ui.add(egui::Label::new(example.lesson).wrap());
    }
    if session.selection.len() > 1 {
        ui.add_space(6.0);
        hint(
            ui,
            format!("{} selected. Drags and sliders act on all of them; this is the first.", session.selection.len()),
        );
    }
    match session.selection.first().copied().filter(|&item| picture.has(item)) {
        Some(Item::Site(site)) => site::show(ui, session, &picture, site, commands),
        Some(Item::Triangle(triangle)) => triangle::show(ui, session, &picture, triangle, commands),
        Some(Item::Ordinate { simplex, slot }) => ordinate::show(ui, session, &picture, simplex, slot),
        Some(item) => control::show(ui, session, &picture, item),
        None => summary(ui, session, &picture),
    }
}

fn summary(ui: &mut Ui, session: &Session, picture: &Picture) {
    if session.example.is_none() {
        heading(ui, &session.name());
    }
    form(ui, "summary", |ui| {
        if let Some(fit) = &picture.model.fit {
            let estimator = fit.dataset.calibration.estimator;
            let method = match estimator.method {
                Method::QuinticKernel => "quintic kernel",
                Method::CubicKernel => "cubic kernel",
                Method::LeastSquares => "least squares",
            };
            fact(ui, "Sites", fit.dataset.sites.len().to_string());
            fact(
                ui,
                "Slopes by",
                if estimator.damping < 1.0 { format!("{method} × {}", estimator.damping) } else { method.to_owned() },
            );
        }
        match picture.model.content.nets() {
            Some(nets) => {
                fact(ui, "Dimension", nets.dimension().to_string());
                fact(ui, "Degree", (nets.degree() + nets.elevate).to_string());
                fact(ui, "Patches", picture.model.net_facts.as_ref().map_or(0, |lab| lab.refined.len()).to_string());
            }
            None => fact(ui, "Triangles", picture.model.surface.triangle_count().to_string()),
        }
    });
    hint(ui, "Click a point or a triangle to inspect it.");
}
