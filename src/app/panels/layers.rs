//! What is watched and what is drawn.

use egui::{Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{choice, form, heading, slider};
use crate::core::base::choice::Choice;
use crate::core::base::number::rounded;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer};
use crate::model::Model;

const PROPERTIES: &[(Property, &str, &str)] = &[
    (Property::Positive, "Positivity", "Flag triangles that go below zero."),
    (Property::Convex, "Convexity", "Flag triangles that bend down in some direction."),
    (Property::Concave, "Concavity", "Flag triangles that bend up in some direction."),
    (Property::NetConvex, "Net convexity", "Flag triangles whose Bézier net has a ridge."),
    (Property::Monotone, "Monotonicity", "Flag triangles that fall along a direction."),
];

const COLOURINGS: &[(Colouring, &str, &str)] = &[
    (Colouring::Height, "Height", "z itself."),
    (Colouring::Slope, "Slope", "The length of the gradient."),
    (Colouring::GaussianCurvature, "Gaussian curvature", "Positive on domes and bowls, negative on saddles."),
    (Colouring::MeanCurvature, "Mean curvature", "Positive in bowls, negative on domes."),
    (Colouring::LeastEigenvalue, "Least eigenvalue", "Of the Hessian: negative wherever the surface is not convex."),
];

/// The layer's name, if it applies to the model.
fn name(layer: Layer, model: &Model) -> Option<&'static str> {
    let is_spline = model.spline().is_some();
    match layer {
        Layer::Surface => Some("Surface"),
        Layer::Flags => Some("Flags"),
        Layer::Points => model.fit.is_some().then_some("Data points"),
        Layer::Triangulation => Some("Triangulation"),
        Layer::Split => is_spline.then_some("PS split"),
        Layer::Net => Some(if model.net_facts.as_ref().is_some_and(|lab| lab.control_net.is_some()) {
            "Control net"
        } else {
            "Bézier net"
        }),
        Layer::ControlTriangles => is_spline.then_some("PS control triangles"),
        Layer::HalfStep => is_spline.then_some("√3 half step"),
        Layer::Contours => Some("Contour lines"),
        Layer::Zebra => Some("Zebra stripes"),
        Layer::Changes => model.changes.summary().map(|_| "What was changed"),
        Layer::Ghost => model.fit.is_some().then_some("Unconstrained ghost"),
        Layer::ZeroPlane => Some("Plane z = 0"),
        Layer::Axes => Some("Axes"),
        Layer::ColourBar => Some("Colour bar"),
    }
}

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let (Some(picture), view) = (&session.picture, &mut session.document.view) else { return };
    // A curve is a plot, and has no layers.
    if picture.model.content.dimension() == 1 {
        return;
    }
    heading(ui, "Display");
    form(ui, "display", |ui| {
        choice(ui, "Watch", "The property that is proven or flagged in every triangle.", &mut view.watch, PROPERTIES);
        if view.watch == Property::Monotone || session.shows_derivative {
            slider(
                ui,
                "Direction",
                "In degrees anticlockwise from x.",
                Slider::new(&mut view.direction, -180.0..=180.0).suffix("°").max_decimals(0),
            );
        }
        choice(ui, "Colour", "What the surface is coloured by.", &mut view.colouring, COLOURINGS);
        let tip = "Lower it to see the nets that lie under the surface.";
        slider(ui, "Opacity", tip, Slider::new(&mut view.opacity, 0.0..=1.0).max_decimals(2).min_decimals(2));
        let fitted = picture.stage.scale.z / picture.stage.scale.x;
        let exaggeration = Slider::new(&mut view.height, 0.05..=5.0)
            .logarithmic(true)
            .custom_formatter(move |height, _| format!("×{}", rounded(height * fitted, 2)))
            .custom_parser(move |text| Some(text.trim_start_matches('×').trim().parse::<f64>().ok()? / fitted));
        slider(ui, "Height", "The vertical exaggeration: at ×1, z has the same scale as x.", exaggeration);
    });
    heading(ui, "Layers");
    for &layer in Layer::ALL {
        let Some(name) = name(layer, &picture.model) else { continue };
        let tip = format!("{}.", layer.description());
        if ui.checkbox(&mut view.shows(layer), name).on_hover_text(tip).changed() && !view.layers.remove(&layer) {
            view.layers.insert(layer);
        }
    }
}
