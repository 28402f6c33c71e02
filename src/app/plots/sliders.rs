//! Flagged triangles and the surface's minimum against a slider, computed in the background.

use egui::Ui;

use crate::app::session::Session;
use crate::app::task::Cached;
use crate::core::base::number::rounded;
use crate::core::scheme::{Scheme, Slider};
use crate::core::verdict::Property;
use crate::document::Scattered;
use crate::model::sweep::{Stop, sweep};
use crate::scene::chart::Chart;
use crate::scene::charts;

/// What a sweep depends on: everything but the slider's own value.
type Question = (Scattered, Slider, Property);

#[derive(Default)]
pub(super) struct Sliders {
    slider: Slider,
    pub cache: Cached<Question, Vec<Stop>>,
}

impl Sliders {
    /// Adds its controls to the tab row, and returns the charts if they are up to date.
    pub fn charts(&mut self, ui: &mut Ui, session: &Session) -> Vec<Chart> {
        let Some(scattered) = session.document.content.scattered() else { return Vec::new() };
        if scattered.options.scheme == Some(Scheme::RationalCubic) {
            ui.radio_value(&mut self.slider, Slider::Gamma, "against γ");
            ui.radio_value(&mut self.slider, Slider::Weight, "against weight");
        } else {
            self.slider = Slider::Gamma;
        }
        let mut question = (scattered.clone(), self.slider, session.document.view.watch);
        let now = std::mem::replace(self.slider.of(&mut question.0.options), 1.0);
        let fit = session.current().and_then(|picture| picture.model.fit.clone());
        let job = fit.map(|fit| {
            move |(scattered, slider, watch): Question, progress: &_| sweep(&fit, &scattered, slider, watch, progress)
        });
        let Some(stops) = self.cache.show(ui, question, job) else { return Vec::new() };
        ui.weak(safe_range(stops));
        charts::sliders(stops, self.slider, now, session.document.view.watch, session.theme).into()
    }
}

fn safe_range(stops: &[Stop]) -> String {
    let ranges = stops.split(|stop| !stop.is_safe()).filter_map(|run| match run {
        [] => None,
        [only] => Some(rounded(only.value, 2)),
        [first, .., last] => Some(format!("{} to {}", rounded(first.value, 2), rounded(last.value, 2))),
    });
    let ranges: Vec<String> = ranges.collect();
    if ranges.is_empty() {
        "No value tried clears the flags.".to_owned()
    } else {
        format!("Proven at the values tried: {}.", ranges.join(", "))
    }
}
