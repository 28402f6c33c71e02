//! A selected control point, control triangle or net point.

use egui::Ui;

use crate::app::session::Session;
use crate::app::style::{fact, field, form, heading, hint, number};
use crate::core::base::number::tick_label;
use crate::model::edit::{Item, Motion};
use crate::scene::picture::Picture;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, item: Item) {
    let model = &picture.model;
    let Some(position) = model.position(item) else { return };
    let (speed, mut motion) = (picture.stage.scale.recip() / 300.0, None);
    heading(
        ui,
        match item {
            Item::Control { .. } => "Control point",
            Item::ControlTriangle(_) => "Control triangle",
            _ => "Net point",
        },
    );
    ui.add_enabled_ui(!model.shows_basis(), |ui| {
        form(ui, "control", |ui| {
            fact(
                ui,
                "At",
                format!("({}, {})", tick_label(position.x, 600.0 * speed.x), tick_label(position.y, 600.0 * speed.y)),
            );
            let mut z = position.z;
            if field(ui, "z", "Click to type an exact value, or drag.", |ui| ui.add(number(&mut z, speed.z))).changed()
            {
                motion = Some(Motion::Lift(z - position.z));
            }
            let Some(tangent) = item.vertex().and_then(|vertex| model.tangent(vertex)) else { return };
            for (axis, name) in ["dz/dx", "dz/dy"].into_iter().enumerate() {
                let mut gradient = tangent.gradient;
                let slope = number(&mut gradient[axis], speed.z / speed[axis] / 100.0);
                if field(ui, name, "The slope of the tangent plane at the vertex.", |ui| ui.add(slope)).changed() {
                    motion = Some(Motion::Tilt(gradient - tangent.gradient));
                }
            }
        });
    });
    if let Some(motion) = motion {
        session.document.content = model.moved(&[item].into(), motion);
    }
    match item {
        Item::Control { .. } => {
            _ = ui
                .checkbox(&mut session.shows_basis, "Show its B-spline")
                .on_hover_text("The basis function that this point multiplies.")
        }
        Item::ControlTriangle(_) => hint(ui, "Drag the triangle to lift it, or with the Tilt tool to tilt it."),
        _ => {}
    }
}
