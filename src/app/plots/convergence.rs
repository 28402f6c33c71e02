//! How subdivision converges, as a plot and a table.

use egui::Ui;

use crate::app::base::style::Tip;
use crate::app::base::task::Cached;
use crate::app::commands::export::{Export, Kind};
use crate::app::commands::{Command, Purpose};
use crate::app::session::Session;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::document::Content;
use crate::model::convergence::{Level, Rows, convergence};
use crate::scene::chart::Chart;
use crate::scene::charts;

pub(super) type Convergence = Cached<Content, Vec<Level>>;

/// The name and the tooltip of each column of the table.
const COLUMNS: [(&str, &str); 8] = [
    ("Level", "Each half is one √3 step. Levels past the document's own are triadic steps taken for this table."),
    ("Triangles", "How many the level has."),
    ("Control", "The largest vertical distance of a control point from the surface."),
    ("Order", "The power of the mesh size by which that distance fell over a whole level."),
    ("Linear", "The largest distance of the flat triangles from the surface."),
    ("RMS", "Their root-mean-square distance."),
    ("Order", "The power of the mesh size by which the RMS distance fell over a whole level."),
    ("Size", "The longest side of a control triangle, in plan."),
];

/// Adds its controls to the tab row, and returns the chart if it is up to date.
pub(super) fn charts(
    cache: &mut Convergence,
    ui: &mut Ui,
    session: &Session,
    commands: &mut Vec<Command>,
) -> Vec<Chart> {
    let Some(picture) = &session.viewer.picture else { return Vec::new() };
    // The job needs the levels of the document as it stands, so it waits for a current picture.
    let job = session.current().map(|current| {
        let model = current.model.clone();
        move |_: Content, progress: &Progress| convergence(&model, None, Rows::WithHalves, progress)
    });
    let Some(levels) = cache.show(ui, session.document.content.clone(), job) else { return Vec::new() };
    if ui.button("Export CSV…").clicked() {
        let export = Export::new(picture, Kind::ConvergenceTable);
        commands.push(Command::AskFor(Purpose::Export(export)));
    }
    vec![charts::convergence(levels, picture.model.level_shown_by(&session.viewer.view), session.viewer.theme)]
}

pub(super) fn table(ui: &mut Ui, levels: &[Level]) {
    egui::ScrollArea::both().show(ui, |ui| {
        egui::Grid::new("convergence").striped(true).min_col_width(30.0).show(ui, |ui| rows(ui, levels));
    });
}

fn rows(ui: &mut Ui, levels: &[Level]) {
    for (name, tip) in COLUMNS {
        ui.strong(name).tip(tip);
    }
    ui.end_row();
    for level in levels {
        for cell in cells(level) {
            ui.label(cell);
        }
        ui.end_row();
    }
}

fn cells(level: &Level) -> [String; COLUMNS.len()] {
    let closeness = &level.closeness;
    let [control_order, rms_order] = level.orders.map(order_text);
    [
        level.number.to_string(),
        closeness.triangles.to_string(),
        rounded(closeness.control_distance, 2),
        control_order,
        rounded(closeness.linear_distance, 2),
        rounded(closeness.linear_rms, 2),
        rms_order,
        rounded(closeness.control_size, 2),
    ]
}

fn order_text(order: Option<f64>) -> String {
    match order {
        Some(order) => format!("{order:.2}"),
        None => String::new(),
    }
}
