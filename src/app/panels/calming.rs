//! The note on a surface that overshoots its data, and the offer to estimate an old document's slopes again.
//!
//! They are in the panel and not in a banner, which would move the view each time that it came or went.

use egui::{Label, RichText, Ui};

use crate::app::advice;
use crate::app::session::Session;
use crate::app::style::{hint, verdict_colour};
use crate::core::verdict::Verdict;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    if let Some((overshoot, is_current)) = session.overshoot() {
        let text = RichText::new(advice::sentence(overshoot));
        let text = if is_current { text.color(verdict_colour(ui, Verdict::Undecided)) } else { text.weak() };
        ui.add(Label::new(text).wrap());
    }

    let calibration = session.document.content.scattered().and_then(|scattered| scattered.calibration);
    if calibration.is_some_and(|calibration| calibration.is_outdated()) {
        hint(ui, "This document keeps the slopes of an older Drape.");
        let tip = "Estimate them as for new data, which may give a calmer surface. Slopes that you gave stay.";
        if ui.button("Estimate slopes again").on_hover_text(tip).clicked() {
            session.recalibrate(|scattered, _| {
                scattered.calibration = None;
                Ok(())
            });
        }
    }
}
