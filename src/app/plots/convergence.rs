//! How subdivision converges, as a plot and a table.

use egui::Ui;

use crate::app::commands::Command;
use crate::app::dialogs::Purpose;
use crate::app::session::Session;
use crate::app::task::Cached;
use crate::core::number::rounded;
use crate::core::scheme::powell_sabin::Closeness;
use crate::document::Content;
use crate::document::subdivision::{Level, convergence};
use crate::io::chart::{Chart, Stroke};
use crate::picture::PROVEN;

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
        commands.push(Command::AskFor(Purpose::ConvergenceTable));
    }
    let mut chart = Chart { logarithmic: [false, true], counts_along_x: true, ..Chart::new("level", "distance") };
    chart.upright = model.map(|model| model.level as f64);
    let mut add = |name: &str, of: fn(&Closeness) -> f64, colour: [u8; 4], stroke: Stroke| {
        let points: Vec<[f64; 2]> =
            table.iter().enumerate().map(|(level, row)| [level as f64, of(&row.closeness)]).collect();
        chart.add(name, points.clone(), colour, stroke);
        chart.add(name, points, colour, Stroke::Dots);
    };
    add("Control points", |own| own.control_distance, session.theme.control(), Stroke::Solid);
    add("Linear interpolant", |own| own.linear_distance, session.theme.section(), Stroke::Solid);
    add("Control triangle size", |own| own.control_size, PROVEN, Stroke::Dashed);
    vec![chart]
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
