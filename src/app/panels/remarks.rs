//! The foot of the side panel: remarks on the fit, and the sliders for a selection.
//!
//! They come and go, so they grow upwards from the foot, where they move none of the controls.

use egui::{Label, RichText, Ui};

use super::{changes, tuning};
use crate::app::base::advice;
use crate::app::base::style::{Tip, hint, verdict_colour};
use crate::app::session::{Session, Viewer};
use crate::core::verdict::Verdict;
use crate::model::Model;

/// Whether the foot may have something to show.
pub(in crate::app) fn has_any(session: &Session) -> bool {
    let Some(picture) = &session.viewer.picture else { return false };
    let model = &picture.model;
    let has_own_sliders = model.fit().is_some() && !session.viewer.selection.is_empty();
    has_own_sliders || session.overshoot().is_some() || model.change_summary().is_some() || !on_fit(model).is_empty()
}

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session) {
    if has_any(session) {
        ui.add_space(4.0);
    }
    notes(ui, &session.viewer);
    overshoot_and_slopes(ui, session);
    changes::show(ui, &mut session.viewer);
    // These come last, so that a remark cannot move them while they are dragged.
    tuning::show(ui, session);
}

pub(super) fn notes(ui: &mut Ui, viewer: &Viewer) {
    let Some(picture) = &viewer.picture else { return };
    for remark in on_fit(&picture.model) {
        hint(ui, remark);
    }
}

fn on_fit(model: &Model) -> Vec<String> {
    let Some(fit) = model.fit() else { return Vec::new() };
    let mut remarks = Vec::new();
    if let Some(note) = &fit.note {
        remarks.push(format!("The surface is {note}."));
    }
    if let Some(scale) = model.scale_advice() {
        remarks.push(advice::sentence(&scale));
    }
    if let Some(note) = model.outside_note() {
        remarks.push(format!("{note}."));
    }
    remarks
}

/// The note on a surface that overshoots its data, and the offer to estimate an old document's slopes again.
/// They are not in a banner, which would move the view each time that it came or went.
fn overshoot_and_slopes(ui: &mut Ui, session: &mut Session) {
    if let Some((overshoot, is_current)) = session.overshoot() {
        let text = RichText::new(advice::sentence(overshoot));
        let text = if is_current { text.color(verdict_colour(ui, Verdict::Undecided)) } else { text.weak() };
        ui.add(Label::new(text).wrap());
    }

    let calibration = session.document.content.scattered().and_then(|scattered| scattered.calibration);
    if calibration.is_some_and(|calibration| calibration.has_older_slopes()) {
        hint(ui, "This document keeps the slopes of an older Drape.");
        let tip = "Estimate them as for new data, which may give a calmer surface. Slopes that you gave stay.";
        if ui.button("Estimate slopes again").tip(tip).clicked() {
            session.recalibrate(|scattered, _| {
                scattered.calibration = None;
                Ok(())
            });
        }
    }
}
