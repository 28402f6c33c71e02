//! What is watched and what is drawn.

use std::ops::RangeInclusive;

use egui::{Slider, Ui};

use crate::app::base::style::{choice, form, section, slider};
use crate::app::session::Viewer;
use crate::core::base::choice::Choice;
use crate::core::base::number::rounded;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, View};
use crate::model::Model;
use crate::scene::picture::Picture;

/// From nearly flat to very steep, as multiples of the height that fits the view.
const HEIGHTS: RangeInclusive<f64> = 0.05..=5.0;

const COLOURINGS: &[(Colouring, &str, &str)] = &[
    (Colouring::Plain, "Plain", "One colour, so that the light alone shows the shape."),
    (Colouring::Height, "Height", "z itself."),
    (Colouring::Slope, "Slope", "The length of the gradient."),
    (Colouring::GaussianCurvature, "Gaussian curvature", "Positive on domes and bowls, negative on saddles."),
    (Colouring::MeanCurvature, "Mean curvature", "Positive in bowls, negative on domes."),
    (Colouring::LeastEigenvalue, "Least eigenvalue", "Of the Hessian: negative wherever the surface is not convex."),
];

/// The layer's name, if it applies to the model.
fn layer_name(layer: Layer, model: &Model) -> Option<&'static str> {
    let is_spline = model.spline().is_some();
    let has_sites = model.fit().is_some();
    let has_control_net = model.control_net().is_some();
    let is_drawn = model.content().scattered().is_some_and(|scattered| scattered.domain.sketch.is_drawn());
    let has_changes = model.change_summary().is_some();
    match layer {
        Layer::Surface => Some("Surface"),
        Layer::Flags => Some("Flags"),
        Layer::Points => has_sites.then_some("Data points"),
        Layer::Curves => is_drawn.then_some("Curves"),
        Layer::Stems => model.misfit().is_some().then_some("Stems"),
        Layer::Triangulation => Some("Triangulation"),
        Layer::Split => is_spline.then_some("Powell-Sabin split"),
        Layer::Net if has_control_net => Some("Control net"),
        Layer::Net => Some("Bézier net"),
        Layer::ControlTriangles => is_spline.then_some("Control triangles"),
        // The controls of subdivision switch these.
        Layer::HalfStep | Layer::Hexagons => None,
        Layer::Contours => Some("Contour lines"),
        Layer::Zebra => Some("Zebra stripes"),
        Layer::Changes => has_changes.then_some("What was changed"),
        Layer::Ghost => has_sites.then_some("Unconstrained ghost"),
        Layer::ZeroPlane => Some("Plane z = 0"),
        Layer::Axes => Some("Axes"),
        Layer::ColourBar => Some("Colour bar and key"),
    }
}

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Some(picture) = viewer.picture.clone() else { return };
    // A curve is a plot, and has no layers.
    if picture.model.content().dimension() == 1 {
        return;
    }
    section(ui, "Display", true, |ui| form(ui, "display", |ui| display_rows(ui, viewer, &picture)));
    section(ui, "Layers", true, |ui| {
        for &layer in Layer::ALL {
            checkbox(ui, viewer, layer);
        }
    });
}

fn display_rows(ui: &mut Ui, viewer: &mut Viewer, picture: &Picture) {
    watch_rows(ui, viewer);
    let view = &mut viewer.view;
    choice(ui, "Colour", "What the surface is coloured by.", &mut view.colouring, COLOURINGS);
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
    ui.checkbox(&mut view.directed, "One direction").on_hover_text("Ask only about sections along the arrow.");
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
    let Some(name) = viewer.picture.as_ref().and_then(|picture| layer_name(layer, &picture.model)) else { return };
    let view = &mut viewer.view;
    let mut is_shown = view.shows(layer);
    let tip = format!("{}.", layer.description());
    if !ui.checkbox(&mut is_shown, name).on_hover_text(tip).changed() {
        return;
    }
    if is_shown {
        view.layers.insert(layer);
    } else {
        view.layers.remove(&layer);
    }
}
