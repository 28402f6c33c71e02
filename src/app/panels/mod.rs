//! The panels around the viewport.

mod changes;
pub(super) mod curves;
mod domain;
pub(super) mod help;
pub(super) mod inspector;
mod layers;
pub(super) mod lesson;
pub(super) mod menu;
mod metric;
mod net_controls;
pub(super) mod notices;
pub(super) mod remarks;
mod row_order;
mod smoothing;
pub(super) mod status;
mod subdivision;
mod surface;
pub(super) mod table;
mod tuning;

use egui::Ui;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::document::Scattered;

/// The left panel. Only what applies to the open document is shown.
pub(super) fn controls(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    if session.viewer.picture.is_some() {
        let is_design = session.document.content.scattered().is_some_and(Scattered::is_design);
        if is_design {
            curves::show(ui, session);
        }
        surface::show(ui, session);
        net_controls::show(ui, session);
        domain::show(ui, session, commands);
        if !is_design {
            curves::show(ui, session);
        }
        subdivision::show(ui, session);
        layers::show(ui, &mut session.viewer);
    }
}
