//! The list of what keeping a shape changed.

use egui::Ui;

use crate::app::base::style::hint;
use crate::app::session::Viewer;
use crate::core::base::number::rounded;
use crate::core::scheme::changes::{Changes, LoweredGamma, RaisedPull};
use crate::model::edit::Item;

/// In points. A longer list scrolls, so that it does not push the other controls away.
const LIST_HEIGHT: f32 = 150.0;

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Some(picture) = viewer.picture.clone() else { return };
    let Some(changes) = picture.model.changes() else { return };
    if changes.summary().is_some() {
        summary(ui, viewer);
        ui.collapsing("List of changes", |ui| list(ui, viewer, changes));
    }
}

pub(super) fn summary(ui: &mut Ui, viewer: &Viewer) {
    if let Some(summary) = viewer.picture.as_ref().and_then(|picture| picture.model.change_summary()) {
        hint(ui, format!("To keep the shape: {summary}."));
    }
}

fn list(ui: &mut Ui, viewer: &mut Viewer, changes: &Changes) {
    let row_height = ui.spacing().interact_size.y;
    let row_count = changes.sites.len() + changes.triangles.len();
    let scroll = egui::ScrollArea::vertical()
        .min_scrolled_height(LIST_HEIGHT)
        .max_height(LIST_HEIGHT)
        .auto_shrink([false, true]);
    scroll.show_rows(ui, row_height, row_count, |ui, rows| {
        for row in rows {
            let (item, text) = entry(changes, row);
            if ui.selectable_label(viewer.selection.contains(&item), text).clicked() {
                viewer.select(Some(item));
            }
        }
    });
}

/// What a row selects, and what it says. The sites come before the triangles.
fn entry(changes: &Changes, row: usize) -> (Item, String) {
    if let Some(lowered) = changes.sites.get(row) {
        return (Item::Site(lowered.site), site_text(lowered));
    }
    let raised = &changes.triangles[row - changes.sites.len()];
    (Item::Triangle(raised.triangle), triangle_text(raised))
}

fn site_text(lowered: &LoweredGamma) -> String {
    let number = lowered.site.index() + 1;
    format!("Site {number}: γ {} to {}", rounded(lowered.asked, 2), rounded(lowered.gamma, 2))
}

fn triangle_text(raised: &RaisedPull) -> String {
    let mut text = format!("Triangle {}:", raised.triangle);
    if raised.weight() > raised.asked {
        text += &format!(" weight {}", rounded(raised.weight(), 3));
    }
    if raised.lift() > 0.0 {
        text += &format!(" lift {}", rounded(raised.lift(), 3));
    }
    text
}
