//! The data, a row to a site.

use std::sync::{Arc, Weak};

use egui::{Align, Color32, DragValue, Layout, RichText, ScrollArea, Sense, TextStyle, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use glam::DVec3;

use super::row_order::{RowOrder, Sorting};
use crate::app::base::style::{drag_speed, number, typed_number, verdict_colour};
use crate::app::session::Session;
use crate::core::base::date;
use crate::core::base::number::{Exact, rounded};
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::verdict::Verdict;
use crate::io::table::typed_coordinate;
use crate::model::Model;
use crate::model::edit::Item;

/// In points: one line of text.
const ROW_HEIGHT: f32 = 18.0;

/// In points: the heading of the residuals, or a figure with an exponent.
const FIGURE_WIDTH: f32 = 66.0;
/// In points: the number of the millionth site.
const SITE_WIDTH: f32 = 56.0;
/// No number on show is wider than this, and no date.
const WIDEST_NUMBER: &str = "-0.000000000000000e-00";
const WIDEST_DATE: &str = "0000-00-00 00:00:00.000";
/// A number with no more digits than this was typed or measured, and is shown whole. Others end in noise.
const MOST_TYPED_DIGITS: usize = 13;
/// Residuals and standard errors are only compared, so few digits do.
const ERROR_DIGITS: usize = 2;

/// Which columns follow the coordinates.
#[derive(Clone, Copy, Hash, Debug)]
struct Extras {
    errors: bool,
    residuals: bool,
}

#[derive(Default)]
pub(in crate::app) struct Table {
    /// The site that was last brought into view.
    revealed: Option<usize>,
    order: RowOrder,
    /// The sites that were last searched for a standard error, and whether any had one.
    searched: Weak<Vec<Site>>,
    has_errors: bool,
}

impl Table {
    pub fn is_busy(&self) -> bool {
        self.order.is_busy()
    }

    fn extras(&mut self, model: &Model) -> Extras {
        if let Some(fit) = model.fit()
            && self.searched.as_ptr() != Arc::as_ptr(&fit.dataset.sites)
        {
            self.searched = Arc::downgrade(&fit.dataset.sites);
            self.has_errors = fit.dataset.sites.iter().any(|site| site.standard_error().is_some());
        }
        Extras { errors: self.has_errors, residuals: model.misfit().is_some() }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        // In a narrow window the table scrolls sideways, lest a number that is cut off pass for a smaller one.
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| self.show_rows(ui, session));
    }

    fn show_rows(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(picture) = &session.viewer.picture else { return };
        let Some(scattered) = session.document.content.scattered() else { return };
        ui.style_mut().interaction.selectable_labels = false;
        let speed = drag_speed(picture);
        let fault_colour = verdict_colour(ui, Verdict::Violated);
        let rows_at_fault: &[usize] = session.error.as_ref().map_or(&[], |error| error.sites());

        let model = &picture.model;
        let extras = self.extras(model);
        self.order.follow(ui, model, scattered.sites.len());
        // A picture of other sites numbers them otherwise.
        let has_same_sites = model.sites().len() == scattered.sites.len();

        let mut table = empty_table(ui, extras, scattered.dates);
        let selected_row = session.viewer.selected_sites().next().map(SiteId::index);
        let wanted = selected_row.or(rows_at_fault.first().copied());
        if wanted != self.revealed
            && let Some(site) = wanted
        {
            table = table.scroll_to_row(self.order.row_of(site), None);
        }
        self.revealed = wanted;

        let labels = session.document.content.labels();
        let mut clicked: Option<SiteId> = None;
        let mut edited: Option<(SiteId, Site)> = None;
        let table = table.header(ROW_HEIGHT, |row| header(row, &labels, extras, &mut self.order.sorting));
        table.body(|body| {
            body.rows(ROW_HEIGHT, scattered.sites.len(), |mut row| {
                let id = self.order.site_in(row.index());
                let index = id.index();
                row.set_selected(session.viewer.selection.contains(&Item::Site(id)));
                let label = RichText::new((index + 1).to_string());
                let label =
                    if rows_at_fault.contains(&index) { label.color(fault_colour).underline() } else { label.weak() };
                let mut site = scattered.sites[index];
                let is_cell_clicked = cells(&mut row, label, &mut site, speed, scattered.dates);
                if extras.errors {
                    figure(&mut row, site.standard_error());
                }
                if extras.residuals {
                    figure(&mut row, if has_same_sites { model.smoothed_residual(id) } else { None });
                }
                if is_cell_clicked || row.response().clicked() {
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
            session.viewer.pick(Some(Item::Site(id)), toggles);
        }
    }
}

/// One column for the site's number, three for its coordinates, and the extras.
fn empty_table(ui: &mut Ui, extras: Extras, dates: [bool; 3]) -> TableBuilder<'_> {
    let widths: [f32; 3] = dates.map(|is_date| cell_width(ui, if is_date { WIDEST_DATE } else { WIDEST_NUMBER }));
    let mut table = TableBuilder::new(ui)
        .id_salt(extras)
        .striped(true)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .sense(Sense::click())
        .column(Column::exact(SITE_WIDTH));
    for width in widths {
        table = table.column(Column::exact(width));
    }
    table.columns(Column::exact(FIGURE_WIDTH), usize::from(extras.errors) + usize::from(extras.residuals))
}

/// The room that a field needs for this text.
fn cell_width(ui: &Ui, text: &str) -> f32 {
    let font = TextStyle::Button.resolve(ui.style());
    let laid_out = ui.painter().layout_no_wrap(text.to_owned(), font, Color32::PLACEHOLDER);
    laid_out.size().x + 2.0 * ui.spacing().button_padding.x
}

fn header(mut row: TableRow<'_, '_>, labels: &[String; 3], extras: Extras, sorting: &mut Sorting) {
    for name in ["Site", &labels[0], &labels[1], &labels[2]] {
        row.col(|ui| {
            ui.add(egui::Label::new(egui::RichText::new(name).strong()).truncate());
        });
    }
    if extras.errors {
        row.col(|ui| {
            ui.strong("±").on_hover_text("The standard error of z.");
        });
    }
    if extras.residuals {
        row.col(|ui| residual_heading(ui, sorting));
    }
}

fn residual_heading(ui: &mut Ui, sorting: &mut Sorting) {
    let name = match sorting {
        Sorting::BySite => "Residual",
        Sorting::LargestFirst => "Largest",
        Sorting::SmallestFirst => "Smallest",
    };
    let tip = "How far the site lies above the surface. Click to sort by its size.";
    if ui
        .add(egui::Button::new(RichText::new(name).strong()).small().selected(*sorting != Sorting::BySite))
        .on_hover_text(tip)
        .clicked()
    {
        *sorting = sorting.next();
    }
}

/// A cell that cannot be edited.
fn figure(row: &mut TableRow<'_, '_>, value: Option<f64>) {
    row.col(|ui| {
        if let Some(value) = value {
            ui.label(rounded(value, ERROR_DIGITS));
        }
    });
}

/// Fills in a site's number and coordinates. Returns whether a coordinate was clicked.
fn cells(row: &mut TableRow<'_, '_>, label: RichText, site: &mut Site, speed: DVec3, dates: [bool; 3]) -> bool {
    let mut label_id = egui::Id::NULL;
    row.col(|ui| label_id = ui.label(label).id);
    let mut clicked = false;
    for (axis, value) in [&mut site.x, &mut site.y, &mut site.z].into_iter().enumerate() {
        row.col(|ui| {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = Color32::TRANSPARENT;
            // A wider button would centre short numbers.
            ui.spacing_mut().interact_size.x = 0.0;
            clicked |= ui.add(coordinate(value, speed[axis], dates[axis])).labelled_by(label_id).clicked();
        });
    }
    clicked
}

/// A field for a site's x, y or z, which shows it as its file did.
pub(super) fn coordinate(value: &mut f64, speed: f64, is_date: bool) -> DragValue<'_> {
    if is_date {
        return date_field(value, speed);
    }
    let is_short: bool = format!("{value:.*e}", MOST_TYPED_DIGITS - 1).parse() == Ok(*value);
    if !is_short {
        return number(value, speed);
    }
    let shown: String = Exact(*value).to_string();
    number(value, speed)
        .custom_formatter(|value, _| Exact(value).to_string())
        .custom_parser(move |text| typed_number(text, &shown))
}

/// Shows days as a date, and takes a date or a number of days.
fn date_field(days: &mut f64, speed: f64) -> DragValue<'_> {
    let shown: String = date::text(*days);
    // The text on show is rounded, so taking it for a new value would move the site.
    let typed = move |text: &str| typed_coordinate(text, None).ok().filter(|days| days.is_finite() && text != shown);
    number(days, speed).custom_formatter(|days, _| date::text(days)).custom_parser(typed)
}
