//! The data, a row to a site.

use egui::{RichText, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::session::Session;
use crate::app::style::{heading, verdict_colour};
use crate::core::number::tick_label;
use crate::core::verdict::Verdict;
use crate::picture::Item;

#[derive(Default)]
pub(in crate::app) struct Table {
    /// The row that was last brought into view.
    revealed: Option<usize>,
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered()) else { return };
        ui.separator();
        heading(ui, "Data");
        ui.style_mut().interaction.selectable_labels = false;
        let (span, fault) = (picture.extent[1] - picture.extent[0], verdict_colour(ui, Verdict::Violated));
        let at_fault = session.error.as_ref().map_or(&[][..], |error| error.sites());
        let mut table =
            TableBuilder::new(ui).striped(true).sense(egui::Sense::click()).column(Column::auto().at_least(30.0));
        let wanted = session.selected_sites().next().or(at_fault.first().copied());
        if let Some(row) = wanted.filter(|_| wanted != self.revealed) {
            table = table.scroll_to_row(row, None);
        }
        self.revealed = wanted;
        let mut clicked = None;
        let table = table.columns(Column::remainder().clip(true), 3).header(18.0, |mut header| {
            for name in ["Site", "x", "y", "z"] {
                header.col(|ui| drop(ui.strong(name)));
            }
        });
        table.body(|body| {
            body.rows(18.0, scattered.sites.len(), |mut row| {
                let (index, site) = (row.index(), scattered.sites[row.index()]);
                row.set_selected(session.selection.contains(&Item::Site(index)));
                let number = RichText::new((index + 1).to_string());
                row.col(|ui| {
                    drop(ui.label(if at_fault.contains(&index) {
                        number.color(fault).underline()
                    } else {
                        number.weak()
                    }))
                });
                for (axis, value) in [site.x, site.y, site.z].into_iter().enumerate() {
                    row.col(|ui| drop(ui.label(tick_label(value, span[axis]))));
                }
                if row.response().clicked() {
                    clicked = Some(index);
                }
            });
        });
        if let Some(index) = clicked {
            session.select(Some(Item::Site(index)));
        }
    }
}
