//! How much of the surface fails and how badly, against a slider, computed in the background.

use egui::Ui;

use crate::app::base::task::Cached;
use crate::app::session::Session;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::scheme::Slider;
use crate::core::verdict::Question;
use crate::document::Scattered;
use crate::model::sweep::{Stop, sweep};
use crate::scene::chart::Chart;
use crate::scene::charts;

/// What a sweep depends on.
#[derive(Clone, PartialEq)]
pub(super) struct Request {
    /// With the swept slider set to 1, so that moving that slider does not start the sweep again.
    scattered: Scattered,
    slider: Slider,
    question: Question,
}

#[derive(Default)]
pub(super) struct Sliders {
    slider: Slider,
    pub cache: Cached<Request, Vec<Stop>>,
}

impl Sliders {
    /// Adds its controls to the tab row, and returns the charts if they are up to date.
    pub fn charts(&mut self, ui: &mut Ui, session: &Session) -> Vec<Chart> {
        let Some(scattered) = session.document.content.scattered() else { return Vec::new() };
        self.choose_slider(ui, scattered.options.likely_scheme().abilities().sliders);

        let Some(question) = session.viewer.view.question() else {
            ui.weak("Choose a property to watch.");
            self.cache.rest();
            return Vec::new();
        };
        let watch = question.property;
        let mut request = Request { scattered: scattered.clone(), slider: self.slider, question };
        let present_value = std::mem::replace(self.slider.of(&mut request.scattered.options), 1.0);
        // The job needs the fit of the document as it stands, so it waits for a current picture.
        let fit = session.current().and_then(|picture| picture.model.fit().cloned());
        let job = fit.map(|fit| {
            move |request: Request, progress: &Progress| {
                sweep(&fit, &request.scattered, request.slider, &request.question, progress)
            }
        });
        let Some(stops) = self.cache.show(ui, request, job) else { return Vec::new() };
        ui.weak(safe_ranges(stops));
        charts::sliders(stops, self.slider, present_value, watch, session.viewer.theme).into()
    }

    /// Offers a choice where the scheme follows more than one slider.
    fn choose_slider(&mut self, ui: &mut Ui, followed: &[Slider]) {
        if !followed.contains(&self.slider) {
            self.slider = followed.first().copied().unwrap_or_default();
        }
        if followed.len() < 2 {
            return;
        }
        for &slider in followed {
            let name = match slider {
                Slider::Gamma => "against γ",
                Slider::Weight => "against weight",
            };
            ui.radio_value(&mut self.slider, slider, name);
        }
    }
}

/// A sentence that lists the runs of values at which nothing is flagged.
fn safe_ranges(stops: &[Stop]) -> String {
    let mut ranges: Vec<String> = Vec::new();
    for run in stops.split(|stop| !stop.is_safe()) {
        match run {
            [] => {}
            [only] => ranges.push(rounded(only.value, 2)),
            [first, .., last] => ranges.push(format!("{} to {}", rounded(first.value, 2), rounded(last.value, 2))),
        }
    }
    if ranges.is_empty() {
        return "No value tried clears the flags.".to_owned();
    }
    format!("Proven at the values tried: {}.", ranges.join(", "))
}
