//! The list of what keeping a shape changed.

use egui::Ui;

use crate::app::session::Session;
use crate::app::style::hint;
use crate::core::base::number::rounded;
use crate::model::edit::Item;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = session.picture.clone() else { return };
    let changes = &picture.model.changes;
    let Some(summary) = changes.summary() else { return };
    hint(ui, format!("To keep the shape: {summary}."));
    let entry = |row: usize| match changes.sites.get(row) {
        Some(own) => (
            Item::Site(own.site),
            format!("Site {}: γ {} to {}", own.site.index() + 1, rounded(own.asked, 2), rounded(own.gamma, 2)),
        ),
        None => {
            let own = changes.triangles[row - changes.sites.len()];
            let weight = (own.weight() > own.asked).then(|| format!(" ω {}", rounded(own.weight(), 3)));
            let lift = (own.lift() > 0.0).then(|| format!(" K {}", rounded(own.lift(), 3)));
            (
                Item::Triangle(own.triangle),
                format!("Triangle {}:{}", own.triangle, weight.into_iter().chain(lift).collect::<String>()),
            )
        }
    };
    ui.collapsing("List of changes", |ui| {
        let (height, count) = (ui.spacing().interact_size.y, changes.sites.len() + changes.triangles.len());
        egui::ScrollArea::vertical().max_height(150.0).auto_shrink([false, true]).show_rows(
            ui,
            height,
            count,
            |ui, rows| {
                for (item, text) in rows.map(entry) {
                    if ui.selectable_label(session.selection.contains(&item), text).clicked() {
                        session.select(Some(item));
                    }
                }
            },
        );
    });
}
