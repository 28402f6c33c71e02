//! Levels of subdivision: adding, removing and stepping between them.

use egui::{Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{form, heading, hint, slider};
use crate::core::scheme::powell_sabin::Step;
use crate::document::Scattered;
use crate::document::view::{Layer, View};

/// Each step with its name and its tooltip.
const STEPS: [(Step, &str, &str); 2] = [
    (Step::Triadic, "Triadic step", "Cut every triangle into nine by two √3 steps; the surface stays as it is."),
    (Step::Dyadic, "Dyadic step", "Cut every triangle into four, which only a regular mesh allows."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let view = &mut session.document.view;
    let Some(finest_spline) = picture.model.levels.last() else {
        if !scattered.subdivision.steps.is_empty() {
            hint(ui, "The subdivision and its edits are kept, and come back with the Powell-Sabin scheme.");
        }
        return;
    };

    heading(ui, "Subdivision");
    if let Some(step) = ui.horizontal(step_buttons).inner {
        match step.size_after(finest_spline.mesh.triangles.len(), 1) {
            Ok(_) => scattered.subdivision.steps.push(step),
            Err(refusal) => session.error = Some(refusal),
        }
        view.level = None;
        view.layers.insert(Layer::Triangulation);
    }
    if !scattered.subdivision.steps.is_empty() {
        levels(ui, scattered, view);
    }
}

/// Returns the step that was clicked.
fn step_buttons(ui: &mut Ui) -> Option<Step> {
    let mut clicked = None;
    for (step, name, tip) in STEPS {
        if ui.button(name).on_hover_text(tip).clicked() {
            clicked = Some(step);
        }
    }
    clicked
}

fn levels(ui: &mut Ui, scattered: &mut Scattered, view: &mut View) {
    let subdivision = &mut scattered.subdivision;
    let finest = subdivision.steps.len();
    let mut level = view.level.unwrap_or(finest).min(finest);
    form(ui, "levels", |ui| {
        let tip = "The level whose triangles are shown and edited.";
        if slider(ui, "Level", tip, Slider::new(&mut level, 0..=finest)).changed() {
            // A view with no level of its own follows the finest.
            view.level = if level < finest { Some(level) } else { None };
        }
    });

    let hidden = subdivision.edits_finer_than(level);
    if hidden > 0 {
        hint(ui, format!("Edits at finer levels: {hidden}. They are kept, but not shown at this level."));
    }
    let removal = match subdivision.edits_finer_than(finest - 1) {
        0 => format!("Remove level {finest}"),
        1 => format!("Remove level {finest} and its edit"),
        edits => format!("Remove level {finest} and its {edits} edits"),
    };
    if ui.button(removal).on_hover_text("Undo brings it back.").clicked() {
        subdivision.remove_finest();
    }
}
