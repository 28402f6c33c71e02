//! The scheme, the shape to keep, and the sliders.

use egui::{Response, Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{choice, form, heading, number, slider};
use crate::core::scheme::{FitOptions, Keep, Scheme};
use crate::document::sweep;

const SCHEMES: &[(Scheme, &str, &str)] = &[
    (Scheme::PowellSabin, "Powell-Sabin", "Six quadratics per triangle, with control triangles."),
    (Scheme::RationalCubic, "Rational cubic", "A blend of three weighted cubics per triangle."),
    (Scheme::Linear, "Linear", "Flat triangles, for comparison."),
];

const KEEPS: &[(Keep, &str, &str)] = &[
    (Keep::None, "No shape", "Let the surface go where the data lead."),
    (Keep::Positive, "Positive", "Change the surface only where it would go below zero."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered_mut()) else { return };
    let (options, heights) = (&mut scattered.options, picture.extent.map(|corner| corner.z));
    heading(ui, "Surface");
    form(ui, "surface", |ui| {
        let mut scheme = options.scheme.unwrap_or_default();
        if choice(ui, "Scheme", "How the triangles are filled.", &mut scheme, SCHEMES) {
            options.choose_scheme(scheme);
        }
        choice(ui, "Keep", "The shape that the surface must preserve.", &mut options.keep, KEEPS);
        if scheme != Scheme::Linear {
            gamma_slider(ui, "γ", &mut options.gamma);
        }
        if scheme == Scheme::RationalCubic {
            weight_slider(ui, "Weight", &mut options.weight);
        }
        if scheme == Scheme::PowellSabin {
            bounds(ui, options, heights);
        }
    });
}

fn bounds(ui: &mut Ui, options: &mut FitOptions, [low, high]: [f64; 2]) {
    let floor = ("Min", &mut options.min, low, f64::MIN..=low, "Keep the surface at or above a height.");
    let ceiling = ("Max", &mut options.max, high, high..=f64::MAX, "Keep the surface at or below a height.");
    for (name, bound, tightest, range, tip) in [floor, ceiling] {
        let mut bounded = bound.is_some();
        let checkbox = ui.checkbox(&mut bounded, name).on_hover_text(tip);
        *bound = bounded.then(|| bound.unwrap_or(tightest));
        if let Some(value) = bound {
            ui.add(number(value, (high - low) / 300.0).range(range).clamp_existing_to_range(false))
                .labelled_by(checkbox.id);
        }
        ui.end_row();
    }
}

pub(super) fn gamma_slider(ui: &mut Ui, name: &str, gamma: &mut f64) -> Response {
    let tip = "Multiplies the slope at a site: at 0 the surface is level there.";
    slider(ui, name, tip, Slider::new(gamma, 0.0..=1.0).max_decimals(3).min_decimals(2))
}

pub(super) fn weight_slider(ui: &mut Ui, name: &str, weight: &mut f64) -> Response {
    let tip = "Pulls the inside of a triangle towards its corners, and leaves its edges alone.";
    slider(ui, name, tip, Slider::new(weight, sweep::Slider::WEIGHTS).logarithmic(true).max_decimals(2))
}
