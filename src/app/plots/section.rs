//! The surface along the section line, with the selected witnesses that lie on it.

use egui::{Label, RichText, Ui};
use glam::DVec2;

use crate::app::session::Session;
use crate::core::verdict::Property;
use crate::scene::chart::{Chart, Stroke};
use crate::scene::charts;
use crate::scene::picture::Picture;
use crate::scene::theme::VIOLATED;

/// Only so many selected triangles are looked at, so that a large selection costs a frame nothing.
const MOST_WITNESSES: usize = 12;

/// How far from the line a witness may lie, as a share of the line's length. It allows only for rounding.
const ON_LINE_TOLERANCE: f64 = 1e-6;

/// Adds its hint to the tab row, and returns the chart.
pub(super) fn charts(ui: &mut Ui, session: &Session, picture: &Picture) -> Vec<Chart> {
    ui.add(Label::new(RichText::new("Drag A and B in the view to move the cut.").weak()).truncate());
    let line = picture.section_line(&session.document.view);
    let marks_negative = picture.look.watched() == Some(Property::Positive);
    let [.., z_name] = picture.model.content().labels();
    let mut chart =
        charts::section(picture.model.surface(), picture.ghost.as_ref(), line, &z_name, marks_negative, session.theme);
    chart.add("Witness", witnesses_on(line, session, picture), VIOLATED, Stroke::Dots);
    vec![chart]
}

/// Each as its distance along the line and its height.
fn witnesses_on([from, to]: [DVec2; 2], session: &Session, picture: &Picture) -> Vec<[f64; 2]> {
    let mut marks = Vec::new();
    for triangle in session.selected_triangles().take(MOST_WITNESSES) {
        let Some(witness) = picture.witness(triangle) else { continue };
        let Some(point) = picture.on_surface(witness.point()) else { continue };
        let in_plan = point.truncate();
        let offset_times_length = (in_plan - from).perp_dot(to - from).abs();
        if offset_times_length < ON_LINE_TOLERANCE * from.distance_squared(to) {
            marks.push([in_plan.distance(from), point.z]);
        }
    }
    marks
}
