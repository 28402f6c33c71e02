//! The data, a row to a site.

use egui::{RichText, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::session::Session;
use crate::app::style;
use crate::app::style::{heading, verdict_colour};
use crate::core::mesh::SiteId;
use crate::core::verdict::Verdict;
use crate::model::edit::Item;

#[derive(Default)]
pub(in crate::app) struct Table {
    /// The row that was last brought into view.
    revealed: Option<usize>,
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (Some(picture), Some(scattered)) = (&session.picture, session.document.content.scattered().cloned()) else {
            return;
        };
        ui.separator();
        heading(ui, "Data");
        ui.style_mut().interaction.selectable_labels = false;
        let (speed, fault) = (picture.stage.scale.recip() / 300.0, verdict_colour(ui, Verdict::Violated));
        let at_fault = session.error.as_ref().map_or(&[][..], |error| error.sites());
        let mut table = TableBuilder::new(ui)
            .striped(true)
            .cell_layout(egui::Layout::left_to_right(egui::Align::Center))
            .sense(egui::Sense::click())
            .column(Column::auto().at_least(30.0));
        let wanted = session.selected_sites().next().map(SiteId::index).or(at_fault.first().copied());
        if let Some(row) = wanted.filter(|_| wanted != self.revealed) {
            table = table.scroll_to_row(row, None);
        }
        self.revealed = wanted;
        let (mut clicked, mut edited) = (None, None);
        let table = table.columns(Column::remainder().clip(true), 3).header(18.0, |mut header| {
            for name in ["Site", "x", "y", "z"] {
                header.col(|ui| drop(ui.strong(name)));
            }
        });
        table.body(|body| {
            body.rows(18.0, scattered.sites.len(), |mut row| {
                let (index, mut site) = (row.index(), scattered.sites[row.index()]);
                row.set_selected(session.selection.contains(&Item::Site(SiteId::new(index))));
                let number = RichText::new((index + 1).to_string());
                let mut label = egui::Id::NULL;
                row.col(|ui| {
                    label = ui
                        .label(if at_fault.contains(&index) { number.color(fault).underline() } else { number.weak() })
                        .id
                });
                for (axis, value) in [&mut site.x, &mut site.y, &mut site.z].into_iter().enumerate() {
                    row.col(|ui| {
                        ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
                        // A wider button would centre short numbers.
                        ui.spacing_mut().interact_size.x = 0.0;
                        let cell = ui.add(style::number(value, speed[axis])).labelled_by(label);
                        clicked = clicked.or(cell.clicked().then_some(index));
                    });
                }
                edited = edited.or((site != scattered.sites[index]).then_some((index, site)));
                if row.response().clicked() {
                    clicked = Some(index);
                }
            });
        });
        if let Some(((index, site), scattered)) = edited.zip(session.document.content.scattered_mut()) {
            scattered.sites_mut()[index] = site;
        }
        if let Some(index) = clicked {
            session.pick(Some(Item::Site(SiteId::new(index))), ui.input(|input| input.modifiers.shift));
        }
    }
}
