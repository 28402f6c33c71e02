//! The domain: its boundary, its trimming, and the scale of its axes.

use egui::{Slider, Ui};

use crate::app::commands::Command;
use crate::app::dialogs::Purpose;
use crate::app::session::Session;
use crate::app::style::{form, hint, slider};
use crate::core::base::geometry::Bounds;
use crate::core::base::number::rounded;
use crate::core::mesh::domain::balancing_scale;

pub(super) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered_mut()) else { return };
    let bounds = Bounds::of(picture.extent.map(|corner| corner.truncate()));
    ui.add_space(6.0);
    egui::CollapsingHeader::new(egui::RichText::new("Domain").strong().size(14.0)).show_unindented(ui, |ui| {
        let (domain, size) = (&mut scattered.domain, bounds.size().length());
        for (value, name, start, tip) in [
            (
                &mut domain.max_edge,
                "Trim long edges",
                size / 6.0,
                "Remove border triangles whose border edge is too long.",
            ),
            (
                &mut domain.min_angle,
                "Trim thin triangles",
                10.0,
                "Remove border triangles that have too small an angle.",
            ),
        ] {
            if ui.checkbox(&mut value.is_some(), name).on_hover_text(tip).changed() {
                *value = value.is_none().then_some(start);
            }
        }
        form(ui, "domain", |ui| {
            if let Some(length) = &mut domain.max_edge {
                let widget = Slider::new(length, size / 1000.0..=size)
                    .logarithmic(true)
                    .custom_formatter(|length, _| rounded(length, 3));
                slider(ui, "Length", "The longest border edge to keep.", widget);
            }
            if let Some(angle) = &mut domain.min_angle {
                slider(
                    ui,
                    "Angle",
                    "The least angle to keep at the border.",
                    Slider::new(angle, 0.0..=40.0).suffix("°").max_decimals(1),
                );
            }
        });
        let tip = "Measure distances as if x and y had about the same range; for axes in different units.";
        if ui.checkbox(&mut domain.y_scale.is_some(), "Scale x and y alike").on_hover_text(tip).changed() {
            domain.y_scale = domain.y_scale.is_none().then(|| balancing_scale(bounds));
        }
        if domain.triangles.is_some() {
            hint(ui, "The file's own triangles are kept.");
            if ui.button("Triangulate afresh").clicked() {
                domain.triangles = None;
            }
            return;
        }
        ui.horizontal(|ui| {
            if ui.button("Boundary…").on_hover_text("Read an outline and its holes from a table of x and y.").clicked()
            {
                commands.push(Command::AskFor(Purpose::Boundary));
            }
            if scattered.domain.boundary.is_some() && ui.button("Remove it").clicked() {
                scattered.remove_boundary();
            }
        });
    });
    picture.model.outside_note().into_iter().for_each(|note| hint(ui, format!("{note}.")));
}
