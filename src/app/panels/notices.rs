//! Errors and notes, above the viewport until they are dismissed.

use egui::{Color32, Ui};

use crate::app::session::Session;
use crate::app::style::verdict_colour;
use crate::core::verdict::Verdict;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session) {
    if session.error.as_ref().is_some_and(|error| banner(ui, &error.to_string(), verdict_colour(ui, Verdict::Violated)))
    {
        session.error = None;
    }
    session.notes.retain(|note| !banner(ui, note, verdict_colour(ui, Verdict::Undecided)));
}

/// Returns whether it was dismissed.
fn banner(ui: &mut Ui, text: &str, colour: Color32) -> bool {
    let frame = egui::Frame::new().fill(ui.visuals().panel_fill.lerp_to_gamma(colour, 0.2)).inner_margin(8.0);
    let contents = |ui: &mut Ui| {
        let sides = egui::Sides::new().shrink_left().wrap();
        sides.show(ui, |ui| ui.label(egui::RichText::new(text).strong()), |ui| ui.button("Dismiss").clicked()).1
    };
    egui::Panel::top(text).frame(frame).resizable(false).show(ui, contents).inner
}
