//! The domain: its boundary, its trimming, and the scale of its axes.

use egui::{Slider, Ui};

use super::metric;
use crate::app::base::style::{Tip, form, hint, section, slider};
use crate::app::commands::{Command, Purpose};
use crate::app::session::Session;
use crate::core::base::geometry::Bounds;
use crate::core::base::number::rounded;
use crate::core::mesh::domain::Domain;

/// Trimming starts with edges longer than the diagonal over this, which span most bays in the data.
const FIRST_EDGES_PER_DIAGONAL: f64 = 6.0;

/// The slider goes down to the diagonal over this, which is the spacing of a million sites.
const MOST_EDGES_PER_DIAGONAL: f64 = 1000.0;

/// In degrees. Trimming starts with slivers only.
const FIRST_ANGLE: f64 = 10.0;

/// In degrees. Beyond this, trimming would remove well-shaped triangles too.
const LARGEST_ANGLE: f64 = 40.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(picture) = session.viewer.picture.clone() else { return };
    if session.document.content.scattered().is_none() {
        return;
    }
    let bounds = Bounds::of(picture.extent.map(|corner| corner.truncate()));
    section(ui, "Domain", false, |ui| {
        metric::show(ui, session, bounds);
        let Some(scattered) = session.document.content.scattered_mut() else { return };
        trimming(ui, &mut scattered.domain, bounds.size().length());
        outline(ui, session, commands);
        let tip = "Read creases, such as breaklines, from a table of x, y and z.";
        if ui.button("Creases…").tip(tip).clicked() {
            commands.push(Command::AskFor(Purpose::Creases));
        }
    });
}

/// A checkbox for a setting that may be absent. Turning it on gives the setting its `first` value.
fn switch(ui: &mut Ui, name: &str, tip: &str, setting: &mut Option<f64>, first: impl FnOnce() -> f64) {
    let mut is_on = setting.is_some();
    if ui.checkbox(&mut is_on, name).tip(tip).changed() {
        *setting = if is_on { Some(first()) } else { None };
    }
}

fn trimming(ui: &mut Ui, domain: &mut Domain, diagonal: f64) {
    let tip = "Remove border triangles whose border edge is too long.";
    switch(ui, "Trim long edges", tip, &mut domain.max_edge, || diagonal / FIRST_EDGES_PER_DIAGONAL);
    let tip = "Remove border triangles that have too small an angle.";
    switch(ui, "Trim thin triangles", tip, &mut domain.min_angle, || FIRST_ANGLE);

    form(ui, "domain", |ui| {
        if let Some(length) = &mut domain.max_edge {
            let widget = Slider::new(length, diagonal / MOST_EDGES_PER_DIAGONAL..=diagonal)
                .logarithmic(true)
                .custom_formatter(|length, _| rounded(length, 3));
            slider(ui, "Length", "The longest border edge to keep.", widget);
        }
        if let Some(angle) = &mut domain.min_angle {
            let widget = Slider::new(angle, 0.0..=LARGEST_ANGLE).suffix("°").max_decimals(1);
            slider(ui, "Angle", "The least angle to keep at the border.", widget);
        }
    });
}

/// The outline comes from the file's own triangles, from a boundary, or from the convex hull.
fn outline(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    if scattered.domain.triangles.is_some() {
        hint(ui, "The file's own triangles are kept.");
        if ui.button("Triangulate afresh").clicked() {
            scattered.domain.triangles = None;
        }
        return;
    }
    let has_boundary = scattered.domain.boundary.is_some();
    ui.horizontal(|ui| {
        let tip = "Read an outline and its holes from a table of x and y.";
        if ui.button("Boundary…").tip(tip).clicked() {
            commands.push(Command::AskFor(Purpose::Boundary));
        }
        if has_boundary && ui.button("Remove it").clicked() {
            session.remove_boundary();
        }
    });
}
