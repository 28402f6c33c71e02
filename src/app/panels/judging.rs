//! The aids for judging a surface by eye. A row that does not apply is disabled, so that no control moves.

use egui::{Checkbox, Slider, Ui};

use super::layers;
use crate::app::base::labels::{self, Label};
use crate::app::base::style::{Tip, field, form, heading, number, slider};
use crate::app::session::Viewer;
use crate::document::view::{COMB_SCALES, CURVATURE_LIMITS, Layer, View, Zebra};

/// A pixel of drag changes the range by this share of itself.
const RANGE_PER_PIXEL: f64 = 0.01;

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Some(picture) = viewer.picture.clone() else { return };
    heading(ui, "Reflections and curvature");
    ui.horizontal(|ui| {
        layers::checkbox(ui, viewer, Layer::Zebra);
        layers::checkbox(ui, viewer, Layer::Studio);
    });
    let view = &mut viewer.view;
    ui.add_enabled_ui(view.shows(Layer::Zebra), |ui| form(ui, "zebra", |ui| zebra_rows(ui, &mut view.zebra)))
        .response
        .on_disabled_hover_text("Turn on Zebra stripes to set these.");

    let colouring_before = view.colouring;
    form(ui, "colouring", |ui| {
        layers::colour_list(ui, view);
        // Until its picture arrives, a colouring has no automatic range.
        let automatic = (picture.look.colouring == view.colouring).then_some(picture.colour_range[1]);
        range_row(ui, view, automatic);
    });
    if view.colouring != colouring_before {
        // A reflection would hide the colours that were just asked for.
        view.set_layer(Layer::Zebra, false);
        view.set_layer(Layer::Studio, false);
    }

    layers::checkbox(ui, viewer, Layer::Comb);
    let view = &mut viewer.view;
    let has_comb = view.shows(Layer::Comb);
    let scale = Slider::new(&mut view.comb_scale, COMB_SCALES).logarithmic(true).prefix("×").max_decimals(1);
    ui.add_enabled_ui(has_comb, |ui| form(ui, "comb", |ui| row(ui, labels::COMB_SCALE, scale)))
        .response
        .on_disabled_hover_text("Turn on Curvature comb to set this.");
}

fn row(ui: &mut Ui, label: Label, widget: Slider<'_>) {
    slider(ui, label.name, label.tip, widget);
}

fn zebra_rows(ui: &mut Ui, zebra: &mut Zebra) {
    let direction = Slider::new(&mut zebra.direction, Zebra::DIRECTIONS).suffix("°").max_decimals(0);
    row(ui, labels::ZEBRA_DIRECTION, direction);
    let density = Slider::new(&mut zebra.density, Zebra::DENSITIES).logarithmic(true).prefix("×").max_decimals(1);
    row(ui, labels::ZEBRA_DENSITY, density);
    row(ui, labels::ZEBRA_SOFTNESS, Slider::new(&mut zebra.softness, 0.0..=1.0).min_decimals(2).max_decimals(2));
}

/// Setting the number turns Auto off, and turning Auto off keeps the range on show.
fn range_row(ui: &mut Ui, view: &mut View, automatic: Option<f64>) {
    let colouring = view.colouring;
    let chosen = view.curvature_limits.get(&colouring).copied();
    let shown = if colouring.is_curvature() { chosen.or(automatic) } else { None };
    let mut limit = shown.unwrap_or(1.0).clamp(*CURVATURE_LIMITS.start(), *CURVATURE_LIMITS.end());
    let Label { name, tip } = labels::CURVATURE_RANGE;
    field(ui, name, tip, |ui| {
        let widgets = |ui: &mut Ui| {
            let mut is_automatic = chosen.is_none();
            let auto = ui.add_enabled(shown.is_some(), Checkbox::new(&mut is_automatic, "Auto"));
            let is_toggled = auto.tip("Fit the range to nine tenths of the area.").changed();
            let speed = limit * RANGE_PER_PIXEL;
            let value = ui.add_enabled(shown.is_some(), number(&mut limit, speed).prefix("± "));
            if is_toggled && is_automatic {
                view.curvature_limits.remove(&colouring);
            } else if (is_toggled || value.changed()) && CURVATURE_LIMITS.contains(&limit) {
                view.curvature_limits.insert(colouring, limit);
            }
            value.on_disabled_hover_text("Choose a curvature under Colour to set its range.")
        };
        ui.horizontal(widgets).inner
    });
}
