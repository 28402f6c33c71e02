//! The foot of the left panel: remarks on the fit, and the sliders for a selection.
//!
//! They come and go, so they grow upwards from the foot, where they move none of the controls.

use egui::Ui;

use super::{calming, changes, tuning};
use crate::app::advice;
use crate::app::session::Session;
use crate::app::style::hint;
use crate::model::Model;

/// Whether the foot may have something to show.
pub(in crate::app) fn has_any(session: &Session) -> bool {
    let Some(picture) = &session.picture else { return false };
    let model = &picture.model;
    let has_own_sliders = model.fit().is_some() && !session.selection.is_empty();
    has_own_sliders || session.overshoot().is_some() || model.change_summary().is_some() || !on_fit(model).is_empty()
}

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session) {
    if has_any(session) {
        ui.add_space(4.0);
    }
    notes(ui, session);
    calming::show(ui, session);
    changes::show(ui, session);
    // These come last, so that a remark cannot move them while they are dragged.
    tuning::show(ui, session);
}

pub(super) fn notes(ui: &mut Ui, session: &Session) {
    let Some(picture) = &session.picture else { return };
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
