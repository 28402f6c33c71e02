//! The data, a row to a site.

use egui::{Align, Color32, Layout, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use glam::DVec3;

use crate::app::session::Session;
use crate::app::style::{drag_speed, heading, number, verdict_colour};
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::verdict::Verdict;
use crate::model::edit::Item;

/// In points: one line of text.
const ROW_HEIGHT: f32 = 18.0;

#[derive(Default)]
pub(in crate::app) struct Table {
    /// The row that was last brought into view.
    revealed: Option<usize>,
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(picture) = &session.picture else { return };
        let Some(scattered) = session.document.content.scattered() else { return };
        heading(ui, "Data");
        ui.style_mut().interaction.selectable_labels = false;
        let speed = drag_speed(picture);
        let fault_colour = verdict_colour(ui, Verdict::Violated);
        let rows_at_fault: &[usize] = session.error.as_ref().map_or(&[], |error| error.sites());

        let mut table = empty_table(ui);
        let selected_row = session.selected_sites().next().map(SiteId::index);
        let wanted = selected_row.or(rows_at_fault.first().copied());
        if wanted != self.revealed
            && let Some(row) = wanted
        {
            table = table.scroll_to_row(row, None);
        }
        self.revealed = wanted;

        let mut clicked: Option<SiteId> = None;
        let mut edited: Option<(SiteId, Site)> = None;
        table.header(ROW_HEIGHT, header).body(|body| {
            body.rows(ROW_HEIGHT, scattered.sites.len(), |mut row| {
                let index = row.index();
                let id = SiteId::new(index);
                row.set_selected(session.selection.contains(&Item::Site(id)));
                let label = RichText::new((index + 1).to_string());
                let label =
                    if rows_at_fault.contains(&index) { label.color(fault_colour).underline() } else { label.weak() };
                let mut site = scattered.sites[index];
                if cells(&mut row, label, &mut site, speed) {
                    clicked = Some(id);
                }
                if edited.is_none() && site != scattered.sites[index] {
                    edited = Some((id, site));
                }
            });
        });

        if let Some((id, site)) = edited
            && let Some(scattered) = session.document.content.scattered_mut()
        {
            scattered.sites_mut()[id] = site;
        }
        if let Some(id) = clicked {
            let toggles = ui.input(|input| input.modifiers.shift);
            session.pick(Some(Item::Site(id)), toggles);
        }
    }
}

/// One column for the site's number, and three for its coordinates.
fn empty_table(ui: &mut Ui) -> TableBuilder<'_> {
    TableBuilder::new(ui)
        .striped(true)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .sense(Sense::click())
        .column(Column::auto().at_least(30.0))
        .columns(Column::remainder().clip(true), 3)
}

fn header(mut row: TableRow<'_, '_>) {
    for name in ["Site", "x", "y", "z"] {
        row.col(|ui| {
            ui.strong(name);
        });
    }
}

/// Fills a site's row. Returns whether any of it was clicked.
fn cells(row: &mut TableRow<'_, '_>, label: RichText, site: &mut Site, speed: DVec3) -> bool {
    let mut label_id = egui::Id::NULL;
    row.col(|ui| label_id = ui.label(label).id);
    let mut clicked = false;
    for (axis, value) in [&mut site.x, &mut site.y, &mut site.z].into_iter().enumerate() {
        row.col(|ui| {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = Color32::TRANSPARENT;
            // A wider button would centre short numbers.
            ui.spacing_mut().interact_size.x = 0.0;
            clicked |= ui.add(number(value, speed[axis])).labelled_by(label_id).clicked();
        });
    }
    clicked || row.response().clicked()
}
