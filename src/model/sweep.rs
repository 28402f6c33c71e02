//! How the verdicts, the failing area and the worst value depend on one slider.

use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::scheme::{self, Fit, Slider};
use crate::core::verdict::{Question, Verdict};
use crate::document::Scattered;

/// Enough for a smooth plot. Each step costs a whole fit and a whole check.
const STEPS: u32 = 30;

/// The surface at one value of the slider.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub value: f64,
    /// How many triangles break the watched property.
    pub violated: usize,
    /// On how many it is neither proven nor broken.
    pub undecided: usize,
    /// How many triangles there are in all.
    pub triangles: usize,
    /// The share of the area that fails.
    pub area: f64,
    /// The worst value, if the property is violated.
    pub worst: Option<f64>,
}

impl Stop {
    pub fn is_safe(&self) -> bool {
        self.violated + self.undecided == 0
    }
}

/// Fits and checks the data at even steps from one end of a slider to the other.
pub(crate) fn sweep(
    fit: &Fit,
    scattered: &Scattered,
    slider: Slider,
    question: &Question,
    progress: &Progress,
) -> Result<Vec<Stop>> {
    let mut options = scattered.options.clone();
    let mut stops = Vec::new();
    for step in 0..=STEPS {
        let value = slider.value_at(f64::from(step) / f64::from(STEPS));
        *slider.of(&mut options) = value;
        let surface = scheme::fit(&fit.dataset, &options, &scattered.tuning, Some(fit), progress)?.surface;
        let report = surface.check_with(question, progress)?;
        stops.push(Stop {
            value,
            violated: report.count(Verdict::Violated),
            undecided: report.count(Verdict::Undecided),
            triangles: surface.triangle_count(),
            area: report.area(),
            worst: report.worst(),
        });
    }
    Ok(stops)
}
