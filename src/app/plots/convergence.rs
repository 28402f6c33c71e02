//! How subdivision converges, as a plot and a table.

use egui::Ui;

use crate::app::commands::Command;
use crate::app::dialogs::{Export, Kind, Purpose};
use crate::app::session::Session;
use crate::app::task::Cached;
use crate::core::base::number::rounded;
use crate::document::Content;
use crate::model::convergence::{Level, convergence};
use crate::scene::chart::Chart;
use crate::scene::charts;

pub(super) type Convergence = Cached<Content, Vec<Level>>;

/// Adds its controls to the tab row, and returns the chart if it is up to date.
pub(super) fn charts(
    cache: &mut Convergence,
    ui: &mut Ui,
    session: &Session,
    commands: &mut Vec<Command>,
) -> Vec<Chart> {
    let model = session.current().map(|picture| &picture.model);
    let job = model
        .map(|model| model.levels.clone())
        .map(|levels| move |_, progress: &_| convergence(&levels, None, progress));
    let Some(table) = cache.show(ui, session.document.content.clone(), job) else { return Vec::new() };
    if ui.button("Export CSV…").clicked() {
        commands.extend(
            session
                .picture
                .as_ref()
                .map(|picture| Command::AskFor(Purpose::Export(Export::new(picture, Kind::ConvergenceTable)))),
        );
    }
    vec![charts::convergence(table, session.picture.as_ref().map_or(0, |picture| picture.model.level), session.theme)]
}

pub(super) fn table(ui: &mut Ui, table: &[Level]) {
    egui::ScrollArea::both().show(ui, |ui| {
        egui::Grid::new("convergence").striped(true).min_col_width(30.0).show(ui, |ui| {
            for (name, tip) in [
                ("Level", "Levels past the document's own are triadic steps taken for this table."),
                ("Triangles", "How many the level has."),
                ("Control", "The largest vertical distance of a control point from the surface."),
                ("Order", "The power of the mesh size by which that distance fell."),
                ("Linear", "The largest distance of the flat triangles from the surface."),
                ("RMS", "Their root-mean-square distance."),
                ("Order", "The power of the mesh size by which the RMS distance fell."),
                ("Size", "The longest side of a control triangle, in plan."),
            ] {
                ui.strong(name).on_hover_text(tip);
            }
            ui.end_row();
            for (level, Level { closeness: own, orders }) in table.iter().enumerate() {
                let [control_order, linear_order] =
                    orders.map(|order| order.map(|order| format!("{order:.2}")).unwrap_or_default());
                let [control, linear, rms, size] =
                    [own.control_distance, own.linear_distance, own.linear_rms, own.control_size]
                        .map(|value| rounded(value, 2));
                [level.to_string(), own.triangles.to_string(), control, control_order, linear, rms, linear_order, size]
                    .into_iter()
                    .for_each(|cell| _ = ui.label(cell));
                ui.end_row();
            }
        });
    });
}
