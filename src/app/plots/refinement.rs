//! A net's distance from its polynomial under U and under E.

use egui::Ui;

use crate::app::session::Session;
use crate::app::task::Cached;
use crate::document::lab::nets::Nets;
use crate::document::lab::study::{Stage, Study, study};
use crate::io::chart::{Chart, Stroke};
use crate::picture::{PROVEN, VIOLATED};

pub(super) type Refinement = Cached<Nets, Study>;

/// Adds its summary to the tab row, and returns the charts if they are up to date.
pub(super) fn charts(cache: &mut Refinement, ui: &mut Ui, session: &Session) -> Vec<Chart> {
    let Some(nets) = session.document.content.nets() else { return Vec::new() };
    let question =
        Nets { ordering: nets.ordering, weights: nets.weights, simplices: nets.simplices.clone(), ..Nets::default() };
    let Some(study) = cache.show(ui, question, Some(|nets: Nets, progress: &_| study(&nets, progress))) else {
        return Vec::new();
    };
    ui.label(study.summary());
    let chart = |label: &str, stages: &[Stage], now: usize, offset: usize| {
        let mut chart =
            Chart { logarithmic: [true, true], upright: Some((now + offset) as f64), ..Chart::new(label, "distance") };
        let points = |wanted: fn(&Stage) -> bool| {
            stages
                .iter()
                .filter(|stage| wanted(stage))
                .map(|stage| [(stage.level + offset) as f64, stage.distance])
                .collect()
        };
        chart.add("", points(|_| true), session.theme.section(), Stroke::Solid);
        chart.add("Net not convex", points(|stage| !stage.is_convex), VIOLATED, Stroke::Rings);
        chart.add("Net convex", points(|stage| stage.is_convex), PROVEN, Stroke::Dots);
        chart
    };
    vec![
        chart("parts to an edge, under U", &study.uniform, nets.uniform, 0),
        chart("degree, under E", &study.elevated, nets.elevate, nets.degree()),
    ]
}
