//! The window's names and tooltips for schemes and shapes.

use crate::core::scheme::{Keep, Scheme};

/// The sliders for uniform subdivision and for degree elevation.
pub(in crate::app) const REFINEMENTS: [&str; 2] = ["Subdivide", "Elevate"];

pub(in crate::app) struct Label {
    pub name: &'static str,
    pub tip: &'static str,
}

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
