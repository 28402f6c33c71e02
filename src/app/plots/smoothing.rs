//! The cross-validated error against the smoothing.

use egui::Ui;

use crate::app::task::Cached;
use crate::core::base::progress::Progress;
use crate::core::scheme::fair::Trial;
use crate::document::Scattered;
use crate::scene::chart::Chart;
use crate::scene::picture::Picture;
use crate::scene::smoothing_chart;

/// The data alone, and the size of the mesh. Neither the slider nor a shape changes the trials.
type Question = (Scattered, usize);

pub(super) type Trials = Cached<Question, Vec<Trial>>;

/// Returns the chart if it is up to date.
pub(super) fn charts(cache: &mut Trials, ui: &mut Ui, picture: &Picture) -> Vec<Chart> {
    let model = &picture.model;
    let Some(scattered) = model.content().scattered() else { return Vec::new() };
    let Some(chosen) = &scattered.tuning.smoothing else { return Vec::new() };
    let Some(fair) = model.fit().and_then(|fit| fit.fair()).cloned() else { return Vec::new() };
    let data = Scattered {
        sites: scattered.sites.clone(),
        domain: scattered.domain.clone(),
        calibration: scattered.calibration,
        ..Scattered::default()
    };
    let job = move |_: Question, progress: &Progress| fair.trials(progress);
    let Some(trials) = cache.show(ui, (data, chosen.vertices), Some(job)) else { return Vec::new() };
    vec![smoothing_chart::of(trials, model, picture.look.theme)]
}
