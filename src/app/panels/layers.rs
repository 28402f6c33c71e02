//! What is watched and what is drawn.

use std::ops::RangeInclusive;

use egui::{Slider, Ui};

use crate::app::base::labels;
use crate::app::base::style::{Tip, choice, form, slider};
use crate::app::session::Viewer;
use crate::core::base::choice::Choice;
use crate::core::base::number::rounded;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, View};
use crate::scene::picture::Picture;

/// From nearly flat to very steep, as multiples of the height that fits the view.
const HEIGHTS: RangeInclusive<f64> = 0.05..=5.0;

/// The pop-over. Its rows are the same for as long as a document is open, so that none moves under the pointer.
pub(in crate::app) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Some(picture) = viewer.picture.clone() else { return };
    form(ui, "display", |ui| display_rows(ui, viewer, &picture));
    ui.separator();
    for &layer in Layer::ALL {
        if labels::layer(layer, &picture.model).is_some() {
            checkbox(ui, viewer, layer);
        } else if picture.model.fit().is_some()
            && let Some((name, why)) = labels::absent_layer(layer)
        {
            ui.add_enabled(false, egui::Checkbox::new(&mut false, name)).on_disabled_hover_text(why);
        }
    }
}

fn display_rows(ui: &mut Ui, viewer: &mut Viewer, picture: &Picture) {
    let view = &mut viewer.view;
    colour_list(ui, view);
    let opacity = Slider::new(&mut view.opacity, 0.0..=1.0).max_decimals(2).min_decimals(2);
    slider(ui, "Opacity", "Lower it to see the nets that lie under the surface.", opacity);
    height_slider(ui, &mut view.height, picture);
}

pub(super) fn watch_rows(ui: &mut Ui, viewer: &mut Viewer) {
    let view = &mut viewer.view;
    watch_list(ui, &mut view.watch);
    one_direction_checkbox(ui, view);
    if view.watches_direction() || viewer.shows_derivative {
        direction_slider(ui, view);
    }
}

pub(super) fn direction_slider(ui: &mut Ui, view: &mut View) {
    let direction = Slider::new(&mut view.direction, -180.0..=180.0).suffix("°").max_decimals(0);
    slider(ui, "Direction", "In degrees anticlockwise from x. Or drag the arrow in the view.", direction);
}

fn watch_list(ui: &mut Ui, watch: &mut Option<Property>) {
    let mut entries = vec![(None, "Nothing".to_owned(), "No verdict and no flags.".to_owned())];
    for &property in Property::ALL {
        entries.push((Some(property), property.title(), format!("{}.", property.description())));
    }
    choice(ui, "Watch", "The property that is proven or flagged in every triangle.", watch, &entries);
}

fn one_direction_checkbox(ui: &mut Ui, view: &mut View) {
    if !view.question().is_some_and(|question| question.is_about_bend()) {
        return;
    }
    ui.label("");
    ui.checkbox(&mut view.directed, "One direction").tip("Ask only about sections along the arrow.");
    ui.end_row();
}

/// The view stores a multiple of the height that fits it, but the slider shows the true exaggeration.
fn height_slider(ui: &mut Ui, height: &mut f64, picture: &Picture) {
    let fitted_exaggeration = picture.stage.scale.z / picture.stage.scale.x;
    let widget = Slider::new(height, HEIGHTS)
        .logarithmic(true)
        .custom_formatter(move |height, _| format!("×{}", rounded(height * fitted_exaggeration, 2)))
        .custom_parser(move |text| {
            let exaggeration: f64 = text.trim_start_matches('×').trim().parse().ok()?;
            Some(exaggeration / fitted_exaggeration)
        });
    slider(ui, "Height", "The vertical exaggeration: at ×1, z has the same scale as x.", widget);
}

/// Shows nothing for a layer that does not apply.
pub(super) fn checkbox(ui: &mut Ui, viewer: &mut Viewer, layer: Layer) {
    let Some(name) = viewer.picture.as_ref().and_then(|picture| labels::layer(layer, &picture.model)) else { return };
    let view = &mut viewer.view;
    let mut is_shown = view.shows(layer);
    let tip = format!("{}.", layer.description());
    if ui.checkbox(&mut is_shown, name).tip(tip).changed() {
        view.set_layer(layer, is_shown);
    }
}

pub(super) fn colour_list(ui: &mut Ui, view: &mut View) {
    let mut entries = Vec::new();
    for &colouring in Colouring::ALL {
        let label = labels::colouring(colouring);
        entries.push((colouring, label.name, label.tip));
    }
    choice(ui, "Colour", "What the surface is coloured by.", &mut view.colouring, &entries);
}
