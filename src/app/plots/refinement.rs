//! A net's distance from its polynomial under uniform subdivision (U) and degree elevation (E).

use egui::Ui;

use crate::app::base::labels;
use crate::app::base::task::Cached;
use crate::app::session::{Session, Viewer};
use crate::core::base::progress::Progress;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::model::box_study::box_study;
use crate::model::net_study::{NetLevel, Study, study};
use crate::scene::chart::Chart;
use crate::scene::charts;

#[derive(Default)]
pub(super) struct Refinement {
    of_nets: Cached<Nets, Study>,
    of_box_spline: Cached<BoxSpline, Vec<NetLevel>>,
}

impl Refinement {
    pub fn is_busy(&self) -> bool {
        self.of_nets.is_busy() || self.of_box_spline.is_busy()
    }

    pub fn rest(&mut self) {
        self.of_nets.rest();
        self.of_box_spline.rest();
    }
}

/// Adds its summary to the tab row, and returns the charts if they are up to date.
pub(super) fn charts(cache: &mut Refinement, ui: &mut Ui, session: &Session) -> Vec<Chart> {
    if let Some(spline) = session.document.content.box_spline() {
        cache.of_nets.rest();
        return box_spline_charts(&mut cache.of_box_spline, ui, spline, &session.viewer);
    }
    cache.of_box_spline.rest();
    let Some(nets) = session.document.content.nets() else { return Vec::new() };
    // The study tries every U and E itself, so the document's own are left out and do not start it again.
    let unrefined =
        Nets { ordering: nets.ordering, weights: nets.weights, simplices: nets.simplices.clone(), ..Nets::default() };
    let job = |nets: Nets, progress: &Progress| study(&nets, progress);
    let Some(study) = cache.of_nets.show(ui, unrefined, Some(job)) else { return Vec::new() };
    ui.label(study.summary(labels::REFINEMENTS));
    charts::refinement(study, nets, session.viewer.theme).into()
}

fn box_spline_charts(
    cache: &mut Cached<BoxSpline, Vec<NetLevel>>,
    ui: &mut Ui,
    spline: &BoxSpline,
    viewer: &Viewer,
) -> Vec<Chart> {
    // The study tries every factor itself, and always measures from the spline.
    let unrefined = BoxSpline { factor: 1, limit: true, ..spline.clone() };
    let job = |spline: BoxSpline, progress: &Progress| box_study(&spline, progress);
    let Some(stages) = cache.show(ui, unrefined, Some(job)) else { return Vec::new() };
    ui.label("How far the points of the refined net lie from the box spline.");
    vec![charts::box_refinement(stages, spline.factor, viewer.theme)]
}
