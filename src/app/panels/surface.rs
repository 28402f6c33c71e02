//! The scheme, the shape to keep, the sliders and the bounds. Each scheme says which of them apply to it.

use std::ops::RangeInclusive;

use egui::{Response, Ui};

use super::smoothing;
use crate::app::base::labels;
use crate::app::base::style::{PIXELS_PER_DRAG, Tip, choice, form, heading, hint, number, slider};
use crate::app::session::{OpenDocument, Session};
use crate::core::base::choice::Choice;
use crate::core::base::number::round_step;
use crate::core::scheme::{FitOptions, Keep, Scheme, Slider};

/// Within starts at about this share of the range of the heights: the last digit of a table with four.
const FIRST_WITHIN_SHARE: f64 = 1e-4;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(scattered) = session.document.content.scattered() else { return };
    let has_sliders = !scattered.is_design() || !scattered.options.is_fair();
    heading(ui, "Surface");
    scheme(ui, &mut session.document);
    keep(ui, session);
    smoothing::shapes_along(ui, session);
    smoothing::show(ui, session);
    if has_sliders {
        whole_slider(ui, &mut session.document, Slider::Gamma);
        whole_slider(ui, &mut session.document, Slider::Weight);
    }
    limits(ui, session);
}

/// Those of γ and the weight that move this surface.
pub(super) fn sliders_that_apply(ui: &mut Ui, document: &mut OpenDocument) {
    for which in [Slider::Gamma, Slider::Weight] {
        if document.content.scattered().is_some_and(|data| why_not_followed(&data.options, which).is_none()) {
            whole_slider(ui, document, which);
        }
    }
}

pub(super) fn scheme(ui: &mut Ui, document: &mut OpenDocument) {
    let Some(scattered) = document.content.scattered_mut() else { return };
    form(ui, "scheme", |ui| scheme_list(ui, &mut scattered.options));
}

pub(super) fn keep(ui: &mut Ui, session: &mut Session) {
    form(ui, "keep", |ui| keep_list(ui, session));
}

/// A slider for the whole surface. One that does not apply is disabled, and says why.
pub(super) fn whole_slider(ui: &mut Ui, document: &mut OpenDocument, which: Slider) {
    let Some(scattered) = document.content.scattered_mut() else { return };
    let options = &mut scattered.options;
    let obstacle = why_not_followed(options, which);
    ui.add_enabled_ui(obstacle.is_none(), |ui| match which {
        Slider::Gamma => form(ui, "gamma", |ui| _ = gamma_slider(ui, "γ", &mut options.gamma)),
        Slider::Weight => form(ui, "weight", |ui| _ = weight_slider(ui, "Weight", &mut options.weight)),
    });
    if let Some(reason) = obstacle {
        hint(ui, reason);
    }
}

fn why_not_followed(options: &FitOptions, which: Slider) -> Option<&'static str> {
    let scheme_follows = options.likely_scheme().abilities().sliders.contains(&which);
    match which {
        Slider::Weight if !scheme_follows => Some("Only the rational cubic has a weight."),
        _ if options.is_fair() => Some("The fair spline chooses its own slopes."),
        _ if options.is_convex_or_concave() => Some("Keeping this shape sets the slopes."),
        Slider::Gamma if !scheme_follows => Some("This scheme has no slopes to scale."),
        _ => None,
    }
}

pub(super) fn limits(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let options = &mut scattered.options;
    // The extent takes in the surface's overshoot, which is just what a bound is to cut off.
    let heights = picture.model.given_heights();
    let takes_bounds = options.likely_scheme().abilities().takes_bounds;
    if !takes_bounds && !options.takes_within() {
        return;
    }
    form(ui, "limits", |ui| {
        if options.takes_within() {
            within(ui, options, heights);
        }
        if takes_bounds {
            bounds(ui, options, heights);
        }
    });
}

fn scheme_list(ui: &mut Ui, options: &mut FitOptions) {
    let mut entries: Vec<(Option<Scheme>, &str, &str)> = Vec::new();
    for &scheme in Scheme::ALL {
        let label = labels::scheme(scheme);
        entries.push((Some(scheme), label.name, label.tip));
    }
    let mut chosen = Some(options.likely_scheme());
    // Only a convex or concave fit tries one scheme after another.
    if options.is_convex_or_concave() && !options.is_fair() {
        entries.push((None, "Automatic", "The quartic if it can be convex, and otherwise the envelope."));
        chosen = options.scheme;
    }
    if choice(ui, "Scheme", "How the triangles are filled.", &mut chosen, &entries) {
        options.choose_scheme(chosen);
    }
}

/// Every shape is offered, since choosing one that the scheme cannot keep changes to a scheme that can.
fn keep_list(ui: &mut Ui, session: &mut Session) {
    let Some(scattered) = session.document.content.scattered() else { return };
    let mut entries: Vec<(Keep, &str, &str)> = Vec::new();
    for &keep in Keep::ALL {
        let label = labels::keep(keep);
        entries.push((keep, label.name, label.tip));
    }
    let mut chosen = scattered.options.keep;
    if choice(ui, "Keep", "The shape that the surface must preserve.", &mut chosen, &entries) {
        session.choose_keep(chosen);
    }
}

/// How far a convex or concave fit may move heights that lie from `lowest` to `highest`.
fn within(ui: &mut Ui, options: &mut FitOptions, [lowest, highest]: [f64; 2]) {
    let first = round_step(FIRST_WITHIN_SHARE * (highest - lowest));
    let limit = OptionalHeight {
        name: "Within",
        tip: "Let heights move by up to this much, as rounded tables need. None moves unless it must.",
        first,
        allowed: 0.0..=f64::MAX,
    };
    let speed = options.within.unwrap_or(0.0).max(first) / PIXELS_PER_DRAG;
    limit.show(ui, &mut options.within, speed);
}

/// Unless the surface is smoothed, a bound cannot lie between the `lowest` and `highest` heights of the data.
fn bounds(ui: &mut Ui, options: &mut FitOptions, [lowest, highest]: [f64; 2]) {
    let speed = (highest - lowest) / PIXELS_PER_DRAG;
    let smooths = options.smooth.is_some();
    let highest_min = if smooths { options.max.unwrap_or(f64::MAX) } else { lowest };
    let lowest_max = if smooths { options.min.unwrap_or(f64::MIN) } else { highest };
    let floor = OptionalHeight {
        name: "Min",
        tip: "Keep the surface at or above a height.",
        first: lowest.min(highest_min),
        allowed: f64::MIN..=highest_min,
    };
    floor.show(ui, &mut options.min, speed);
    let ceiling = OptionalHeight {
        name: "Max",
        tip: "Keep the surface at or below a height.",
        first: highest.max(lowest_max),
        allowed: lowest_max..=f64::MAX,
    };
    ceiling.show(ui, &mut options.max, speed);
}

/// A row with a checkbox, and a height while it is ticked.
struct OptionalHeight {
    name: &'static str,
    tip: &'static str,
    /// The height that it starts with.
    first: f64,
    allowed: RangeInclusive<f64>,
}

impl OptionalHeight {
    fn show(self, ui: &mut Ui, height: &mut Option<f64>, speed: f64) {
        let mut is_on = height.is_some();
        let checkbox = ui.checkbox(&mut is_on, self.name).tip(self.tip);
        if is_on {
            let value = height.get_or_insert(self.first);
            let widget = number(value, speed).range(self.allowed).clamp_existing_to_range(false);
            ui.add(widget).labelled_by(checkbox.id);
        } else {
            *height = None;
        }
        ui.end_row();
    }
}

pub(super) fn gamma_slider(ui: &mut Ui, name: &str, gamma: &mut f64) -> Response {
    let tip = "Multiplies the slope at a site: at 0 the surface is level there.";
    slider(ui, name, tip, egui::Slider::new(gamma, 0.0..=1.0).max_decimals(3).min_decimals(2))
}

pub(super) fn weight_slider(ui: &mut Ui, name: &str, weight: &mut f64) -> Response {
    let tip = "Pulls the inside of a triangle towards its corners, and leaves its edges alone.";
    slider(ui, name, tip, egui::Slider::new(weight, Slider::WEIGHTS).logarithmic(true).max_decimals(2))
}
