//! The list of gestures and shortcuts.

use egui::Ui;

use crate::app::base::platform::key_names;
use crate::app::base::style::{fact, heading};
use crate::app::commands::shortcuts::SHORTCUTS;

/// In points.
const ROW_GAP: f32 = 3.0;

const GESTURES: &[(&str, &str)] = &[
    ("Drag", "Orbit; in the plan view, pan"),
    ("Right or middle drag", "Pan"),
    ("Scroll", "Zoom to the cursor"),
    ("Click", "Select a point or a triangle"),
    ("Shift + click", "Add to the selection, or take from it"),
    ("Shift + drag", "Select what is in a box"),
    ("Drag a point", "Lift it, with the rest of the selection"),
    ("Ctrl + drag a point", "Slide it in plan"),
    ("Alt + drag a point", "Tilt its tangent plane"),
    ("Esc", "Cancel the drag"),
    ("Ctrl + V", "Paste rows of x, y, z"),
    ("Drag A or B", "Move the section line"),
];

pub(in crate::app) fn show(ui: &Ui, open: &mut bool) {
    let window = egui::Window::new("Mouse and keys")
        .open(open)
        .collapsible(false)
        .resizable(false)
        .order(egui::Order::Foreground)
        .pivot(egui::Align2::CENTER_CENTER)
        .default_pos(ui.content_rect().center());
    window.show(ui, |ui| {
        // Close rows let the whole list fit a projector.
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.y = ROW_GAP;
        ui.horizontal_top(|ui| {
            ui.vertical(gestures);
            ui.vertical(keys);
        });
        ui.weak(concat!("Drape ", env!("CARGO_PKG_VERSION")));
    });
}

fn gestures(ui: &mut Ui) {
    heading(ui, "Mouse");
    two_columns("mouse").show(ui, |ui| {
        for &(gesture, effect) in GESTURES {
            fact(ui, &key_names(ui, gesture), effect);
        }
    });
}

fn keys(ui: &mut Ui) {
    heading(ui, "Keys");
    two_columns("keys").show(ui, |ui| {
        for shortcut in SHORTCUTS {
            fact(ui, &ui.format_shortcut(&shortcut.keys), shortcut.name);
        }
    });
}

fn two_columns(id: &'static str) -> egui::Grid {
    egui::Grid::new(id).num_columns(2).min_col_width(120.0).max_col_width(240.0)
}
