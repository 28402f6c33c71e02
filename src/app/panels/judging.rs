//! The aids for judging a surface by eye.

use egui::Ui;

use super::layers;
use crate::app::base::style::heading;
use crate::app::session::Viewer;
use crate::document::view::Layer;

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    heading(ui, "Reflections and curvature");
    layers::checkbox(ui, viewer, Layer::Zebra);
}
