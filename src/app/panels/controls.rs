//! The left panel. Only what applies to the open document is shown.

use egui::Ui;

use super::{domain, layers, net_controls, subdivision, surface};
use crate::app::commands::Command;
use crate::app::session::Session;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    if session.picture.is_some() {
        surface::show(ui, session);
        net_controls::show(ui, session);
        domain::show(ui, session, commands);
        subdivision::show(ui, session);
        layers::show(ui, session);
    }
}
