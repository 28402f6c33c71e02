//! A net's distance from its polynomial under uniform subdivision (U) and degree elevation (E).

use egui::Ui;

use crate::app::session::Session;
use crate::app::task::Cached;
use crate::core::base::progress::Progress;
use crate::document::nets::Nets;
use crate::model::net_study::{Study, study};
use crate::scene::chart::Chart;
use crate::scene::charts;

pub(super) type Refinement = Cached<Nets, Study>;

/// Adds its summary to the tab row, and returns the charts if they are up to date.
pub(super) fn charts(cache: &mut Refinement, ui: &mut Ui, session: &Session) -> Vec<Chart> {
    let Some(nets) = session.document.content.nets() else { return Vec::new() };
    // The study tries every U and E itself, so the document's own are left out and do not start it again.
    let unrefined =
        Nets { ordering: nets.ordering, weights: nets.weights, simplices: nets.simplices.clone(), ..Nets::default() };
    let job = |nets: Nets, progress: &Progress| study(&nets, progress);
    let Some(study) = cache.show(ui, unrefined, Some(job)) else { return Vec::new() };
    ui.add(egui::Label::new(study.summary()).truncate());
    charts::refinement(study, nets, session.theme).into()
}
