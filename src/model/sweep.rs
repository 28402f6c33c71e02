//! How the verdicts and the surface's minimum depend on one slider.

use rayon::prelude::*;

use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::scheme;
use crate::core::scheme::{Fit, Slider};
use crate::core::verdict::{Property, Question, Verdict};
use crate::document::Scattered;

const STEPS: u32 = 30;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub value: f64,
    pub violated: usize,
    pub undecided: usize,
    pub minimum: f64,
}

impl Stop {
    pub fn is_safe(&self) -> bool {
        self.violated + self.undecided == 0
    }
}

pub(crate) fn sweep(
    fit: &Fit,
    scattered: &Scattered,
    slider: Slider,
    watch: Property,
    progress: &Progress,
) -> Result<Vec<Stop>> {
    let mut options = scattered.options.clone();
    let stop = |step: u32| {
        let value = slider.value_at(f64::from(step) / f64::from(STEPS));
        *slider.of(&mut options) = value;
        let surface = scheme::fit(&fit.dataset, &options, &scattered.tuning, Some(fit), progress)?.surface;
        let report = surface.check_with(&Question::new(watch), progress)?;
        let lowest = TriangleId::par_all(surface.triangle_count()).map(|triangle| surface.patch(triangle).lowest().1);
        let minimum = surface.snapped(lowest.reduce(|| f64::INFINITY, f64::min));
        Ok(Stop {
            value,
            violated: report.count(Verdict::Violated),
            undecided: report.count(Verdict::Undecided),
            minimum,
        })
    };
    (0..=STEPS).map(stop).collect()
}
