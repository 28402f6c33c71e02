//! The list of gestures and shortcuts.

use egui::Ui;

use crate::app::base::platform::key_names;
use crate::app::base::style::heading;
use crate::app::commands::shortcuts::SHORTCUTS;
use crate::app::commands::tool::Tool;

/// In points.
const ROW_GAP: f32 = 3.0;
const COLUMN_GAP: f32 = 12.0;

const GESTURES: &[(&str, &str)] = &[
    ("Drag", "Orbit; in the plan view, pan"),
    ("Right or middle drag", "Pan"),
    ("Right click", "A menu for what is there"),
    ("Scroll", "Zoom to the cursor"),
    ("Click", "Select a point or a triangle"),
    ("Shift + click", "Select one more, or one less"),
    ("Shift + drag", "Select what is in a box"),
    ("Drag a point", "Lift it, with the selection"),
    ("Ctrl + drag a point", "Slide it in plan"),
    ("Alt + drag a point", "Tilt its tangent plane"),
    ("Drag the gizmo", "Move, turn or scale"),
    ("Type while you hold it", "Give the exact amount"),
    ("Click the cube", "Look from that side"),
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
        let keys = keys(ui);
        let (first, second) = keys.split_at(keys.len().div_ceil(2));
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = COLUMN_GAP;
            ui.vertical(|ui| {
                let gestures: Vec<Row> = GESTURES.iter().map(|&(how, does)| (key_names(ui, how), does)).collect();
                list(ui, "Mouse", &gestures);
                list(ui, "Tools", &Tool::ALL.map(|tool| (tool.key().name().to_owned(), tool.name())));
            });
            ui.vertical(|ui| list(ui, "Keys", first));
            ui.vertical(|ui| list(ui, "More keys", second));
        });
        ui.weak(concat!("Drape ", env!("CARGO_PKG_VERSION")));
    });
}

/// What to press, and what that does.
type Row = (String, &'static str);

/// A command with two shortcuts has one row.
fn keys(ui: &Ui) -> Vec<Row> {
    let mut rows = Vec::new();
    for same in SHORTCUTS.chunk_by(|a, b| a.command == b.command) {
        let keys: Vec<String> = same.iter().map(|shortcut| ui.format_shortcut(&shortcut.keys)).collect();
        rows.push((keys.join(", "), same[0].name));
    }
    rows
}

fn list(ui: &mut Ui, title: &str, rows: &[Row]) {
    heading(ui, title);
    egui::Grid::new(title).num_columns(2).show(ui, |ui| {
        for (keys, effect) in rows {
            ui.weak(keys);
            ui.add(egui::Label::new(*effect).extend());
            ui.end_row();
        }
    });
}
