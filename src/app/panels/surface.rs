//! The scheme, the shape to keep, and the sliders.

use egui::{Response, Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{choice, form, heading, hint, number, slider};
use crate::core::scheme::{FitOptions, Keep, Scheme};

const SCHEMES: &[(Option<Scheme>, &str, &str)] = &[
    (Some(Scheme::PowellSabin), "Powell-Sabin", "Six quadratics per triangle, with control triangles."),
    (Some(Scheme::RationalCubic), "Rational cubic", "A blend of three weighted cubics per triangle."),
    (Some(Scheme::Quartic), "Quartic", "One quartic per triangle, joined smoothly."),
    (Some(Scheme::Envelope), "Envelope", "Convex quadratics; exists for all strictly convex data."),
    (Some(Scheme::Linear), "Linear", "Flat triangles, for comparison."),
    (None, "Automatic", "The quartic if it can be convex, and otherwise the envelope."),
];

const KEEPS: &[(Keep, &str, &str)] = &[
    (Keep::None, "No shape", "Let the surface go where the data lead."),
    (Keep::Positive, "Positive", "Change the surface only where it would go below zero."),
    (Keep::Convex, "Convex", "A surface that is proven convex, for convex data."),
    (Keep::Concave, "Concave", "A surface that is proven concave, for concave data."),
    (Keep::CornerBound, "Corner bound", "The quartic's published rule, which does not imply convexity."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered_mut()) else { return };
    let (options, heights) = (&mut scattered.options, picture.extent.map(|corner| corner.z));
    heading(ui, "Surface");
    form(ui, "surface", |ui| {
        let is_open = options.is_convex_or_concave();
        let mut chosen = if is_open { options.scheme } else { Some(options.likely_scheme()) };
        if choice(
            ui,
            "Scheme",
            "How the triangles are filled.",
            &mut chosen,
            &SCHEMES[..SCHEMES.len() - usize::from(!is_open)],
        ) {
            options.choose_scheme(chosen);
        }
        let mut keep = options.keep;
        if choice(ui, "Keep", "The shape that the surface must preserve.", &mut keep, KEEPS) {
            options.choose_keep(keep);
            session.document.view.watch = keep.property().unwrap_or(session.document.view.watch);
        }
        let scheme = options.likely_scheme();
        if scheme != Scheme::Linear && !options.is_convex_or_concave() {
            gamma_slider(ui, "γ", &mut options.gamma);
        }
        if scheme == Scheme::RationalCubic {
            weight_slider(ui, "Weight", &mut options.weight);
        }
        if scheme == Scheme::PowellSabin {
            bounds(ui, options, heights);
        }
    });
    if let Some(note) = picture.model.fit.as_ref().and_then(|fit| fit.note.as_ref()) {
        hint(ui, format!("The surface is {note}."));
    }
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
    slider(ui, name, tip, Slider::new(weight, crate::core::scheme::Slider::WEIGHTS).logarithmic(true).max_decimals(2))
}
