//! The left panel. Only what applies to the open document is shown.

use egui::Ui;

use super::{curves, domain, layers, net_controls, subdivision, surface};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::document::Scattered;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    if session.picture.is_some() {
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
        layers::show(ui, session);
    }
}
