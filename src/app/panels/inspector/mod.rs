//! The first selected item in numbers, or a summary of the document when nothing is selected.

mod aids;
mod blend;
mod control;
mod diagram;
mod ordinate;
mod site;
mod transform;
mod triangle;

use egui::Ui;

use crate::app::base::style::{fact, form, heading, hint};
use crate::app::commands::Command;
use crate::app::session::{OpenDocument, Session};
use crate::core::base::number::{Exact, rounded};
use crate::core::data::gradient::Method;
use crate::core::scheme::Fit;
use crate::model::Model;
use crate::model::edit::Item;

/// Enough to compare a misfit with a noise.
const MISFIT_DIGITS: usize = 3;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(picture) = session.viewer.picture.clone() else { return };
    if session.viewer.selection.first().is_some_and(|&item| picture.has(item)) {
        selection(ui, session, commands);
        transform::show(ui, session);
    } else {
        summary(ui, &session.document, &picture.model);
    }
}

/// It stands above the selection, so that it holds still while that changes.
pub(in crate::app) fn aids(ui: &mut Ui, session: &mut Session) {
    if let Some(picture) = session.viewer.picture.clone() {
        aids::show(ui, &mut session.viewer, &picture);
    }
}

/// Shows nothing if nothing is selected.
pub(in crate::app) fn selection(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(picture) = session.viewer.picture.clone() else { return };
    let count = session.viewer.selection.len();
    if count > 1 {
        ui.add_space(6.0);
        hint(ui, format!("{count} selected. Drags, sliders and z act on all of them; this is the first."));
    }
    let inspected = session.viewer.selection.first().copied().filter(|&item| picture.has(item));
    match inspected {
        Some(Item::Site(site)) => site::show(ui, session, &picture, site, commands),
        Some(Item::Triangle(triangle)) => triangle::show(ui, session, &picture, triangle, commands),
        Some(Item::Ordinate { simplex, slot }) => ordinate::show(ui, session, &picture, simplex, slot),
        Some(item) => control::show(ui, session, &picture, item),
        None => {}
    }
}

fn summary(ui: &mut Ui, document: &OpenDocument, model: &Model) {
    if document.example.is_none() {
        heading(ui, &document.name());
    }
    form(ui, "summary", |ui| {
        if let Some(fit) = model.fit() {
            fact(ui, "Sites", fit.dataset.sites.len().to_string());
            if fit.dataset.mesh.points.len() < fit.dataset.sites.len() {
                fact(ui, "Positions", fit.dataset.mesh.points.len().to_string());
            }
            if fit.fair().is_none() {
                fact(ui, "Slopes by", estimator_name(fit));
            }
            if let Some(misfit) = model.misfit() {
                fact(ui, "RMS residual", rounded(misfit.rms, MISFIT_DIGITS));
                fact(ui, "Largest residual", rounded(misfit.largest, MISFIT_DIGITS));
                fact(ui, "Degrees of freedom", rounded(misfit.freedom, MISFIT_DIGITS));
            }
            fact(ui, "Scale of y", metric_text(model, fit));
            let hull_vertices = fit.dataset.mesh.points.len().saturating_sub(fit.dataset.sites.len());
            if hull_vertices > 0 {
                fact(ui, "Hull vertices", hull_vertices.to_string());
            }
        }
        if let Some(nets) = model.content().nets() {
            let patches = model.refined_nets().len();
            fact(ui, "Dimension", nets.dimension().to_string());
            fact(ui, "Degree", (nets.degree() + nets.elevate).to_string());
            fact(ui, "Patches", patches.to_string());
        } else {
            fact(ui, "Triangles", model.surface().triangle_count().to_string());
        }
    });
    let is_edited = model.content().scattered().is_some_and(|scattered| !scattered.subdivision.edits.is_empty());
    if is_edited && model.misfit().is_some() {
        hint(ui, "These residuals are the fit's, before your edits. The table has those of the surface on show.");
    }
    hint(ui, "Click a point or a triangle to inspect it.");
}

/// The scale of y in force, and who decided it.
fn metric_text(model: &Model, fit: &Fit) -> String {
    let is_set = model.content().scattered().is_some_and(|scattered| scattered.domain.y_scale.is_some());
    let origin = if is_set && model.content().scattered().is_some_and(|scattered| scattered.domain.sketch.is_drawn()) {
        "as drawn"
    } else if is_set {
        "set by you"
    } else if fit.dataset.calibration.has_older_slopes() {
        "as saved"
    } else {
        "chosen from the data"
    };
    format!("× {}, {origin}", Exact(fit.dataset.mesh.frame.y_scale))
}

fn estimator_name(fit: &Fit) -> String {
    let estimator = fit.dataset.calibration.estimator;
    let method = match estimator.method {
        Method::QuinticKernel => "quintic kernel",
        Method::CubicKernel => "cubic kernel",
        Method::LeastSquares => "least squares",
    };
    if estimator.damping < 1.0 { format!("{method} × {}", estimator.damping) } else { method.to_owned() }
}
