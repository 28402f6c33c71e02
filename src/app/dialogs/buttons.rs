//! The buttons at the foot of a dialog.

use egui::{Button, Ui};

pub(super) fn cancel_button(ui: &mut Ui) {
    if ui.button("Cancel").clicked() {
        ui.close();
    }
}

/// A button that confirms, with Cancel beside it. Returns whether the first was clicked.
pub(super) fn confirm_or_cancel(ui: &mut Ui, name: &str, enabled: bool) -> bool {
    let row = ui.horizontal(|ui| {
        let confirmed = ui.add_enabled(enabled, Button::new(name)).clicked();
        cancel_button(ui);
        confirmed
    });
    row.inner
}
