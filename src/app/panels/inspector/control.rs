//! A selected control point, control triangle or net point.

use egui::Ui;
use glam::DVec3;

use super::transform;
use crate::app::base::style::{Tip, coordinate_field, drag_speed, fact, form, heading, hint, slope_fields};
use crate::app::session::Session;
use crate::core::base::number::tick_label;
use crate::model::edit::{Item, Motion, in_full};
use crate::scene::picture::Picture;

/// The pixels of drag that cross the whole scene. A position is rounded as on an axis of that length.
const PIXELS_ACROSS: f64 = 600.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, item: Item) {
    let model = &picture.model;
    let Some(position) = model.position(item) else { return };
    let title = match item {
        Item::Control { .. } => "Control point",
        Item::ControlTriangle(_) => "Control triangle",
        _ => "Net point",
    };
    heading(ui, title);

    let follows_sites = model.follows_sites(item);
    if follows_sites {
        ui.label("This belongs to a hull vertex, which Drape added in place of a sliver. It follows the sites nearby and cannot be dragged.");
        hint(
            ui,
            if model.spline().is_some() {
                "Move those sites, or subdivide and edit a finer level."
            } else {
                "Move those sites instead."
            },
        );
    }

    let mut motion = None;
    ui.add_enabled_ui(!model.shows_basis() && !follows_sites, |ui| {
        form(ui, "control", |ui| motion = fields(ui, picture, item, position));
    });
    match motion {
        Some(Motion::Lift(dz)) => transform::set_heights(session, position.z + dz),
        Some(motion) => session.document.content = model.moved(&in_full([item]), motion),
        None => {}
    }

    match item {
        Item::Control { .. } => {
            let tip = "The basis function that this point multiplies.";
            ui.checkbox(&mut session.viewer.shows_basis, "Show its B-spline").tip(tip);
        }
        Item::ControlTriangle(_) if !follows_sites => {
            hint(ui, "Drag the triangle to lift it, or with the Tilt tool to tilt it.")
        }
        _ => {}
    }
}

/// Returns the motion that an edit of the fields asks for.
fn fields(ui: &mut Ui, picture: &Picture, item: Item, position: DVec3) -> Option<Motion> {
    let speed = drag_speed(picture);
    let x = tick_label(position.x, PIXELS_ACROSS * speed.x);
    let y = tick_label(position.y, PIXELS_ACROSS * speed.y);
    fact(ui, "At", format!("({x}, {y})"));

    let mut motion = None;
    let mut z = position.z;
    if coordinate_field(ui, "z", &mut z, speed.z) {
        motion = Some(Motion::Lift(z - position.z));
    }
    if let Some(tangent) = item.vertex().and_then(|vertex| picture.model.tangent(vertex)) {
        let mut gradient = tangent.gradient;
        if slope_fields(ui, "The slope of the tangent plane at the vertex.", &mut gradient, speed) {
            motion = Some(Motion::Tilt(gradient - tangent.gradient));
        }
    }
    motion
}
