//! Levels of subdivision: adding, removing and stepping between them.

use egui::{Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{form, heading, hint, slider};
use crate::core::scheme::powell_sabin::Step;
use crate::document::view::Layer;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered_mut()) else { return };
    let (subdivision, view) = (&mut scattered.subdivision, &mut session.document.view);
    let Some(finest_spline) = picture.model.levels.last() else {
        if !subdivision.steps.is_empty() {
            hint(ui, "The subdivision and its edits are kept, and come back with the Powell-Sabin scheme.");
        }
        return;
    };
    heading(ui, "Subdivision");
    ui.horizontal(|ui| {
        for (step, name, tip) in [
            (
                Step::Triadic,
                "Triadic step",
                "Cut every triangle into nine by two √3 steps; the surface stays as it is.",
            ),
            (Step::Dyadic, "Dyadic step", "Cut every triangle into four, which only a regular mesh allows."),
        ] {
            if ui.button(name).on_hover_text(tip).clicked() {
                match step.size_after(finest_spline.mesh.triangles.len(), 1) {
                    Ok(_) => subdivision.steps.push(step),
                    Err(refusal) => session.error = Some(refusal),
                }
                view.level = None;
                view.layers.insert(Layer::Triangulation);
            }
        }
    });
    let finest = subdivision.steps.len();
    if finest == 0 {
        return;
    }
    let mut level = view.level.map_or(finest, |level| level.min(finest));
    form(ui, "levels", |ui| {
        if slider(ui, "Level", "The level whose triangles are shown and edited.", Slider::new(&mut level, 0..=finest))
            .changed()
        {
            view.level = (level < finest).then_some(level);
        }
    });
    let (hidden, at_finest) = (subdivision.edits_finer_than(level), subdivision.edits_finer_than(finest - 1));
    if hidden > 0 {
        hint(ui, format!("Edits at finer levels: {hidden}. They are kept, but not shown at this level."));
    }
    let with_edits = match at_finest {
        0 => String::new(),
        1 => " and its edit".to_owned(),
        _ => format!(" and its {at_finest} edits"),
    };
    if ui.button(format!("Remove level {finest}{with_edits}")).on_hover_text("Undo brings it back.").clicked() {
        subdivision.remove_finest();
    }
}
