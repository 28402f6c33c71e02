//! Flagged triangles and the surface's minimum against a slider, computed in the background.

use egui::Ui;

use crate::app::session::Session;
use crate::app::task::Cached;
use crate::core::number::rounded;
use crate::core::scheme::Scheme;
use crate::core::verdict::Property;
use crate::document::Scattered;
use crate::document::sweep::{Slider, Stop, sweep};
use crate::io::chart::{Chart, Stroke};
use crate::picture::{PROVEN, UNDECIDED, VIOLATED};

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
        charts(stops, self.slider, now, session).into()
    }
}

fn is_safe(stop: &Stop) -> bool {
    stop.violated + stop.undecided == 0
}

fn safe_range(stops: &[Stop]) -> String {
    let ranges = stops.split(|stop| !is_safe(stop)).filter_map(|run| match run {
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

fn charts(stops: &[Stop], slider: Slider, now: f64, session: &Session) -> [Chart; 2] {
    let curve = |y: fn(&Stop) -> f64| stops.iter().map(|stop| [stop.value, y(stop)]).collect();
    let [mut flags, mut minimum] = ["flagged triangles", "minimum"].map(|label| Chart {
        upright: Some(now),
        logarithmic: [slider == Slider::Weight, false],
        ..Chart::new(if slider == Slider::Gamma { "γ" } else { "weight" }, label)
    });
    flags.add("", curve(|stop| stop.violated as f64), VIOLATED, Stroke::Solid);
    if stops.iter().any(|stop| stop.undecided > 0) {
        flags.series[0].name = "Violated".to_owned();
        flags.add("Undecided", curve(|stop| stop.undecided as f64), UNDECIDED, Stroke::Dashed);
    }
    flags.add("", curve(|stop| if is_safe(stop) { 0.0 } else { f64::NAN }), PROVEN, Stroke::Dots);
    minimum.add("", curve(|stop| stop.minimum), session.theme.section(), Stroke::Solid);
    (flags.level, minimum.level) = (Some(0.0), (session.document.view.watch == Property::Positive).then_some(0.0));
    [flags, minimum]
}
