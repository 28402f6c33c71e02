//! Errors and notes, above the viewport until they are dismissed.

use egui::{Color32, Ui};

use crate::app::advice;
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::store::RecoveryCopy;
use crate::app::style::verdict_colour;
use crate::core::verdict::Verdict;

pub(in crate::app) fn show(
    ui: &mut Ui,
    session: &mut Session,
    orphans: &mut Vec<RecoveryCopy>,
    commands: &mut Vec<Command>,
) {
    let (alarm, caution) = (verdict_colour(ui, Verdict::Violated), verdict_colour(ui, Verdict::Undecided));
    if let Some(orphan) = orphans.last() {
        match banner(
            ui,
            &format!("Unsaved work on {} was left when Drape last stopped.", orphan.name()),
            caution,
            &["Discard", "Recover"],
        ) {
            Some("Recover") => commands.push(Command::Recover(orphan.path.clone())),
            Some(_) => orphans.pop().into_iter().for_each(RecoveryCopy::discard),
            None => {}
        }
    }
    if session.error.as_ref().is_some_and(|error| banner(ui, &advice::explain(error), alarm, &["Dismiss"]).is_some()) {
        session.error = None;
    }
    session.notes.dedup();
    session.notes.drain(..session.notes.len().saturating_sub(4));
    session.notes.retain(|note| banner(ui, note, caution, &["Dismiss"]).is_none());
}

/// Returns the button that was pressed.
fn banner(ui: &mut Ui, text: &str, colour: Color32, buttons: &[&'static str]) -> Option<&'static str> {
    let frame = egui::Frame::new().fill(ui.visuals().panel_fill.lerp_to_gamma(colour, 0.2)).inner_margin(8.0);
    let pressed = |ui: &mut Ui| {
        buttons.iter().copied().fold(None, |pressed, name| ui.button(name).clicked().then_some(name).or(pressed))
    };
    let contents = |ui: &mut Ui| {
        egui::Sides::new().shrink_left().wrap().show(ui, |ui| ui.label(egui::RichText::new(text).strong()), pressed).1
    };
    egui::Panel::top(text).frame(frame).resizable(false).show(ui, contents).inner
}
