//! Levels of subdivision: adding, removing and stepping between them, and their ω.

use egui::{Slider, Ui};

use crate::app::base::style::{Tip, form, heading, hint, slider};
use crate::app::session::Session;
use crate::core::scheme::powell_sabin::{HexagonCount, Omega, Step};
use crate::document::subdivision::Subdivision;
use crate::document::view::{Layer, View};
use crate::model::control_triangles::HALF_LEVEL;

/// Each step with its name and its tooltip.
const STEPS: [(Step, &str, &str); 2] = [
    (Step::Triadic, "Triadic step", "Cut every triangle into nine by two √3 steps; the surface stays as it is."),
    (Step::Dyadic, "Dyadic step", "Cut every triangle into four, which only a regular mesh allows."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let view = &mut session.viewer.view;
    let Some(finest_spline) = picture.model.levels().last() else {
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
        view.layers.remove(&Layer::HalfStep);
        view.layers.insert(Layer::Triangulation);
    }
    level(ui, &scattered.subdivision, view);
    omega(ui, &mut scattered.subdivision, view, picture.hexagons);
    removal(ui, &mut scattered.subdivision);
    if scattered.options.is_fair() {
        own_edits(ui, &mut scattered.subdivision);
    }
}

/// A fair spline's edits at level 0 go with no level that could be removed, so they have a button of their own.
fn own_edits(ui: &mut Ui, subdivision: &mut Subdivision) {
    let name = match subdivision.edits.len() - subdivision.edits_finer_than(0) {
        0 => return,
        1 => "Take back the edit at level 0".to_owned(),
        count => format!("Take back {count} edits at level 0"),
    };
    if ui.button(name).tip("Put the control triangles back where the fit has them.").clicked() {
        subdivision.edits.retain(|edit| edit.level > 0);
    }
}

/// Shows nothing unless the surface is a spline that has been subdivided.
pub(super) fn level_alone(ui: &mut Ui, session: &mut Session) {
    let Some(scattered) = session.document.content.scattered() else { return };
    if session.viewer.picture.as_ref().is_some_and(|picture| picture.model.levels().len() > 1) {
        level(ui, &scattered.subdivision, &mut session.viewer.view);
    }
}

pub(super) fn omega_alone(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    omega(ui, &mut scattered.subdivision, &mut session.viewer.view, picture.hexagons);
}

/// Returns the step that was clicked.
fn step_buttons(ui: &mut Ui) -> Option<Step> {
    let mut clicked = None;
    for (step, name, tip) in STEPS {
        if ui.button(name).tip(tip).clicked() {
            clicked = Some(step);
        }
    }
    clicked
}

/// The slider of levels, which stops at each √3 step too.
fn level(ui: &mut Ui, subdivision: &Subdivision, view: &mut View) {
    let finest = subdivision.steps.len();
    let whole = view.level.unwrap_or(finest).min(finest);
    let is_halfway = view.shows(Layer::HalfStep);
    let mut number = whole as f64 + if is_halfway { HALF_LEVEL } else { 0.0 };
    form(ui, "levels", |ui| {
        let tip = "The level whose control triangles are shown and edited. Each half is one √3 step.";
        let widget = Slider::new(&mut number, 0.0..=finest as f64 + HALF_LEVEL).step_by(HALF_LEVEL).fixed_decimals(1);
        if slider(ui, "Level", tip, widget).changed() {
            // A view with no level of its own follows the finest.
            view.level = if number < finest as f64 { Some(number as usize) } else { None };
            view.set_layer(Layer::HalfStep, number.fract() > 0.0);
        }
    });

    if is_halfway {
        hint(ui, "A √3 step puts a vertex in each triangle. Edit at a whole level.");
        if subdivision.steps.get(whole) == Some(&Step::Dyadic) {
            hint(ui, "The next step is dyadic, and does not pass through this one.");
        }
    }
    let finer = subdivision.edits_finer_than(whole);
    if finer > 0 {
        hint(
            ui,
            format!("Edits at finer levels: {finer}. The surface includes them; the handles are those of this level."),
        );
    }
}

/// The slider of ω, and how the level on show meets the hexagon condition.
fn omega(ui: &mut Ui, subdivision: &mut Subdivision, view: &mut View, count: Option<HexagonCount>) {
    let is_free = subdivision.omega_is_free();
    ui.add_enabled_ui(is_free, |ui| {
        form(ui, "omega", |ui| {
            let tip = "How near the old vertices a triadic step puts its new ones. The surface stays as it is.";
            let widget = Slider::new(&mut subdivision.omega.0, Omega::RANGE);
            if slider(ui, "ω", tip, widget.fixed_decimals(2)).changed() {
                view.layers.insert(Layer::Hexagons);
            }
        });
    });
    if !is_free {
        hint(ui, "ω is fixed, since it would move the edits at finer levels.");
    }
    ui.horizontal(|ui| {
        let mut is_shown = view.shows(Layer::Hexagons);
        let tip = "Each triangle's split point must lie inside the hexagon of the new vertices on its edges.";
        if ui.checkbox(&mut is_shown, "Hexagons").tip(tip).changed() {
            view.set_layer(Layer::Hexagons, is_shown);
        }
        let reset = ui.add_enabled(is_free && !subdivision.omega.is_default(), egui::Button::new("ω = 1/3"));
        if reset.tip("The usual ω, which keeps equilateral triangles equilateral.").clicked() {
            subdivision.omega = Omega::default();
        }
    });
    if let Some(count) = count {
        ui.label(count.summary());
    }
}

fn removal(ui: &mut Ui, subdivision: &mut Subdivision) {
    let finest = subdivision.steps.len();
    if finest == 0 {
        return;
    }
    let removal = match subdivision.edits_finer_than(finest - 1) {
        0 => format!("Remove level {finest}"),
        1 => format!("Remove level {finest} and its edit"),
        edits => format!("Remove level {finest} and its {edits} edits"),
    };
    if ui.button(removal).tip("Undo brings it back.").clicked() {
        subdivision.remove_finest();
    }
}
