//! The window's names and tooltips for schemes, shapes, colourings and layers.

use crate::core::scheme::{Keep, Scheme};
use crate::document::view::{Colouring, Layer};
use crate::model::Model;

/// The sliders for uniform subdivision and for degree elevation.
pub(in crate::app) const REFINEMENTS: [&str; 2] = ["Subdivide", "Elevate"];

pub(in crate::app) struct Label {
    pub name: &'static str,
    pub tip: &'static str,
}

pub(in crate::app) const ZEBRA_DIRECTION: Label = Label {
    name: "Angle",
    tip: "The direction of the stripes. Turn them to cross the crease or the bend in question.",
};
pub(in crate::app) const ZEBRA_DENSITY: Label = Label { name: "Density", tip: "More stripes show a gentler bend." };
pub(in crate::app) const ZEBRA_SOFTNESS: Label =
    Label { name: "Softness", tip: "Crisp edges show kinks. Soft ones show how the reflection flows." };
pub(in crate::app) const CURVATURE_RANGE: Label = Label {
    name: "Range",
    tip: "The curvature at the ends of the colours. Fix it to compare before and after an edit.",
};
pub(in crate::app) const COMB_SCALE: Label = Label { name: "Teeth", tip: "The length of the comb's teeth." };

pub(in crate::app) fn scheme(scheme: Scheme) -> Label {
    let (name, tip) = match scheme {
        Scheme::PowellSabin => ("Powell-Sabin", "Six quadratics per triangle, with control triangles."),
        Scheme::RationalCubic => ("Rational cubic", "A blend of three weighted cubics per triangle."),
        Scheme::Quartic => ("Quartic", "Quartics joined smoothly: one per triangle, or three on a thin one."),
        Scheme::Envelope => ("Envelope", "Convex quadratics; exists for all strictly convex data."),
        Scheme::Fair => ("Fair spline", "The spline that bends least. It can smooth noise, and keep any shape."),
        Scheme::Linear => ("Linear", "Flat triangles, for comparison."),
    };
    Label { name, tip }
}

pub(in crate::app) fn keep(keep: Keep) -> Label {
    let (name, tip) = match keep {
        Keep::None => ("No shape", "Let the surface go where the data lead."),
        Keep::Positive => ("Positive", "Change the surface only where it would go below zero."),
        Keep::Convex => ("Convex", "A surface that is proven convex, for convex data."),
        Keep::Concave => ("Concave", "A surface that is proven concave, for concave data."),
        Keep::CornerBound => ("Corner bound", "The quartic's published rule, which does not imply convexity."),
    };
    Label { name, tip }
}

pub(in crate::app) fn colouring(colouring: Colouring) -> Label {
    let (name, tip) = match colouring {
        Colouring::Plain => ("Plain", "One colour, so that the light alone shows the shape."),
        Colouring::Height => ("Height", "z itself."),
        Colouring::Slope => ("Slope", "The length of the gradient."),
        Colouring::GaussianCurvature => ("Gaussian curvature", "Positive on domes and bowls, negative on saddles."),
        Colouring::MeanCurvature => ("Mean curvature", "Positive in bowls, negative on domes."),
        Colouring::LeastEigenvalue => {
            ("Least eigenvalue", "Of the Hessian: negative wherever the surface is not convex.")
        }
    };
    Label { name, tip }
}

/// The layer's name, if it applies to the model.
pub(in crate::app) fn layer(layer: Layer, model: &Model) -> Option<&'static str> {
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
        Layer::Studio => Some("Studio"),
        Layer::Comb => (model.content().dimension() == 2).then_some("Curvature comb"),
        Layer::Changes => has_changes.then_some("What was changed"),
        Layer::Ghost => has_sites.then_some("Unconstrained ghost"),
        Layer::ZeroPlane => Some("Plane z = 0"),
        Layer::Axes => Some("Axes"),
        Layer::ColourBar => Some("Colour bar and key"),
    }
}

/// The name of a layer that data may have at one time and not at another, and why they do not have it now.
pub(in crate::app) fn absent_layer(layer: Layer) -> Option<(&'static str, &'static str)> {
    const NEEDS_SPLINE: &str = "Only Powell-Sabin and fair splines have these.";
    match layer {
        Layer::Curves => Some(("Curves", "No outline, crease or mirror is drawn.")),
        Layer::Stems => Some(("Stems", "The surface is not smoothed, so it passes through its points.")),
        Layer::Split => Some(("Powell-Sabin split", NEEDS_SPLINE)),
        Layer::ControlTriangles => Some(("Control triangles", NEEDS_SPLINE)),
        Layer::Changes => Some(("What was changed", "Nothing was changed to keep a shape.")),
        _ => None,
    }
}
