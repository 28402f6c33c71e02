//! The controls of the fair spline: how much it smooths, and the directions along which it keeps a shape.

use egui::{Align2, FontId, Rect, Slider, Ui, pos2};
use glam::DVec2;

use crate::app::base::style::{PIXELS_PER_DRAG, Tip, form, number, slider, verdict_colour};
use crate::app::session::Session;
use crate::app::session::fairing;
use crate::core::base::limits::MAGNITUDE;
use crate::core::base::number::rounded;
use crate::core::scheme::{FitOptions, Smoothing};
use crate::core::verdict::{Property, Verdict};
use crate::document::Scattered;
use crate::document::view::{Layer, View};

/// In points: the word under the slider is small, so that it points at one place.
const MARK_TEXT_SIZE: f32 = 10.0;
/// In points: the mark shows beside the rail's own edge.
const MARK_WIDTH: f32 = 2.0;
/// As a share of a slider's height: how far short of the rail's ends egui stops the handle.
const HANDLE_INSET: f32 = 0.3;
/// Enough to tell whole degrees apart.
const ANGLE_DIGITS: usize = 3;
/// Nobody knows a noise better than this.
const NOISE_DIGITS: usize = 2;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    ui.horizontal(|ui| switches(ui, scattered, &mut session.viewer.view));

    let options = &mut scattered.options;
    let Some(smoothing) = options.smooth else { return };
    let Some(misfit) = picture.model.misfit() else { return };
    let stiffness = if let Smoothing::Stiffness(given) = smoothing { given } else { misfit.stiffness };
    form(ui, "smoothing", |ui| stiffness_slider(ui, options, stiffness, picture.model.automatic_stiffness()));
    ui.add_space(MARK_TEXT_SIZE / 2.0);
    form(ui, "noise", |ui| noise_row(ui, options, misfit.rms));
}

fn switches(ui: &mut Ui, scattered: &mut Scattered, view: &mut View) {
    let mut smooths = scattered.options.smooth.is_some();
    let tip = "Pass near noisy data, and not through them. Any shape can then be kept, and sites may repeat.";
    if ui.checkbox(&mut smooths, "Smooth").tip(tip).changed() {
        fairing::set_smoothing(&mut scattered.options, if smooths { Some(Smoothing::Auto) } else { None });
        view.layers.insert(Layer::Stems);
    }
    if !smooths {
        return;
    }
    let auto = egui::Button::new("Auto").selected(scattered.options.smooth == Some(Smoothing::Auto));
    if ui.add(auto).tip("Choose the smoothing by cross-validation, for the data as they stand.").clicked() {
        scattered.options.smooth = Some(Smoothing::Auto);
        scattered.tuning.smoothing = None;
    }
}

fn stiffness_slider(ui: &mut Ui, options: &mut FitOptions, before: f64, automatic: Option<f64>) {
    let text_of = |stiffness: f64| format!("{stiffness:.1e}");
    let mut stiffness = before;
    let widget = Slider::new(&mut stiffness, Smoothing::STIFFNESSES)
        .logarithmic(true)
        .custom_formatter(move |value, _| text_of(value))
        // The text on show is rounded, and must not pass for a new value.
        .custom_parser(move |text| if text == text_of(before) { None } else { text.trim().parse().ok() });
    let tip = "The weight of bending against misfit: from following every site to a plane.";
    let response = slider(ui, "Smoothing", tip, widget);
    if response.changed() && stiffness != before {
        options.smooth = Some(Smoothing::Stiffness(stiffness));
    }
    if let Some(automatic) = automatic {
        let rail = response.rect.with_max_x(response.rect.left() + ui.spacing().slider_width);
        mark_auto(ui, rail, automatic);
    }
}

fn mark_auto(ui: &Ui, rail: Rect, automatic: f64) {
    let (least, most) = Smoothing::STIFFNESSES.into_inner();
    let share = (automatic / least).ln() / (most / least).ln();
    let x = egui::lerp(rail.x_range().shrink(HANDLE_INSET * rail.height()), share as f32);
    let ink = verdict_colour(ui, Verdict::Proven);
    ui.painter().vline(x, rail.y_range(), (MARK_WIDTH, ink));
    ui.painter().text(pos2(x, rail.bottom()), Align2::CENTER_TOP, "auto", FontId::proportional(MARK_TEXT_SIZE), ink);
}

/// The noise starts at about the `rms` residual on show.
fn noise_row(ui: &mut Ui, options: &mut FitOptions, rms: f64) {
    let mut is_stated = matches!(options.smooth, Some(Smoothing::Noise(_)));
    let tip = "Smooth until the RMS residual is the noise that you state, in the units of z.";
    let checkbox = ui.checkbox(&mut is_stated, "Noise").tip(tip);
    if checkbox.changed() {
        let first: f64 = rounded(rms, NOISE_DIGITS).parse().unwrap_or(rms);
        options.smooth = Some(if is_stated { Smoothing::Noise(first.max(f64::MIN_POSITIVE)) } else { Smoothing::Auto });
    }
    if let Some(Smoothing::Noise(noise)) = &mut options.smooth {
        let speed = *noise / PIXELS_PER_DRAG;
        ui.add(number(noise, speed).range(f64::MIN_POSITIVE..=MAGNITUDE)).labelled_by(checkbox.id);
    }
    ui.end_row();
}

pub(super) fn increasing(ui: &mut Ui, session: &mut Session) {
    form(ui, "increasing", |ui| increasing_row(ui, session));
}

/// Every shape that can be kept along a direction.
pub(super) fn shapes_along(ui: &mut Ui, session: &mut Session) {
    form(ui, "shapes along", |ui| {
        increasing_row(ui, session);
        bend_rows(ui, session);
    });
}

fn increasing_row(ui: &mut Ui, session: &mut Session) {
    let tip = "The surface never falls in these directions. For another, watch Monotone and turn the arrow.";
    directions(ui, session, Property::Monotone, "Increasing", tip);
}

fn bend_rows(ui: &mut Ui, session: &mut Session) {
    for (property, name) in [(Property::Convex, "Convex sections"), (Property::Concave, "Concave sections")] {
        let tip = format!(
            "Every section in these directions is {property}. For another, watch {} in one direction and turn the arrow.",
            property.title()
        );
        directions(ui, session, property, name, &tip);
    }
}

/// A row of a form, with a checkbox for each direction. Ticking one also watches it.
fn directions(ui: &mut Ui, session: &mut Session, property: Property, name: &str, tip: &str) {
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let options = &mut scattered.options;
    let view = &mut session.viewer.view;
    let kept: Vec<DVec2> = fairing::kept_directions(options, property).iter().copied().map(DVec2::from).collect();
    ui.label(name).tip(tip);
    ui.horizontal_wrapped(|ui| {
        for direction in offered_directions(property, &kept, view) {
            let mut is_kept = kept.iter().any(|&listed| fairing::is_equivalent(property, listed, direction));
            if !ui.checkbox(&mut is_kept, direction_name(property, direction)).tip(tip).changed() {
                continue;
            }
            if is_kept {
                fairing::keep_along(options, property, direction);
                view.watch = Some(property);
                view.directed |= !property.needs_direction();
                view.direction = direction.to_angle().to_degrees();
            } else {
                fairing::release_along(options, property, direction);
            }
        }
    });
    ui.end_row();
}

/// The axes, those that are `kept`, and the arrow's if the property is watched along it.
fn offered_directions(property: Property, kept: &[DVec2], view: &View) -> Vec<DVec2> {
    let mut others: Vec<DVec2> = kept.to_vec();
    if view.watch == Some(property) && view.watches_direction() {
        others.push(view.unit_direction());
    }
    let mut offered = DVec2::AXES.to_vec();
    for other in others {
        if !offered.iter().any(|&known| fairing::is_equivalent(property, known, other)) {
            offered.push(other);
        }
    }
    offered
}

fn direction_name(property: Property, direction: DVec2) -> String {
    let (to_axis, to_angle) = if property == Property::Monotone { ("in ", "at ") } else { ("along ", "along ") };
    match direction {
        DVec2::X => format!("{to_axis}x"),
        DVec2::Y => format!("{to_axis}y"),
        _ => format!("{to_angle}{}°", rounded(direction.to_angle().to_degrees(), ANGLE_DIGITS)),
    }
}
