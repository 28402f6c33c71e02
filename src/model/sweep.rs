//! How the verdicts and the surface's minimum depend on one slider.

use rayon::prelude::*;

use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::scheme;
use crate::core::scheme::{Fit, FitOptions};
use crate::core::verdict::{Property, Verdict};
use crate::document::Scattered;

const STEPS: u32 = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slider {
    #[default]
    Gamma,
    Weight,
}

impl Slider {
    pub const WEIGHTS: std::ops::RangeInclusive<f64> = 1.0..=1000.0;

    pub fn of(self, options: &mut FitOptions) -> &mut f64 {
        match self {
            Self::Gamma => &mut options.gamma,
            Self::Weight => &mut options.weight,
        }
    }

    fn value_at(self, share: f64) -> f64 {
        match self {
            Self::Gamma => share,
            Self::Weight => Self::WEIGHTS.end().powf(share),
        }
    }
}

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
        let report = surface.check_with(watch, progress)?;
        let lowest = (0..surface.triangle_count()).into_par_iter().map(|triangle| surface.patch(triangle).lowest().1);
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
