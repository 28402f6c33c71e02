//! Chooses the stiffness: by generalised cross-validation (Craven and Wahba), or to meet a stated noise.

use rayon::prelude::*;

use super::smoother::{Smoother, Trial};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::scheme::options::Smoothing;

/// The best power of ten is refined by trying either side, this many decades away. The error hardly feels the rest.
const REFINING_STRIDES: [f64; 3] = [0.5, 0.25, 0.125];
/// A stated noise is met to this share of it.
const NOISE_TOLERANCE: f64 = 0.01;
/// The misfit is a smooth, rising function of the stiffness, so far fewer steps than this are usual.
const MOST_NOISE_STEPS: usize = 12;

impl Smoother {
    /// Trials over the whole range, in increasing stiffness. Those that rounding defeats are left out.
    pub fn scan(&self, steps_per_decade: u32, progress: &Progress) -> Result<Vec<Trial>> {
        let (least, most) = Smoothing::STIFFNESSES.into_inner();
        let steps = ((most / least).log10().round() as u32) * steps_per_decade;
        let at_step = |step: u32| least * 10f64.powf(f64::from(step) / f64::from(steps_per_decade));
        self.trials((0..=steps).map(at_step).collect(), progress)
    }

    /// The trial with the least predicted error, near the best of a scan. Of equals it takes the stiffest.
    pub fn cross_validated(&self, scan: &[Trial], progress: &Progress) -> Result<Trial> {
        let mut best = scan[scan.len() - 1];
        let mut consider = |trials: &[Trial]| {
            for &trial in trials.iter().rev() {
                if trial.predicted_error < best.predicted_error {
                    best = trial;
                }
            }
            best
        };
        let mut centre = consider(scan);
        for stride in REFINING_STRIDES {
            let beside = [-stride, stride].map(|decades| centre.stiffness * 10f64.powf(decades));
            centre = consider(&self.trials(beside.into(), progress).unwrap_or_default());
        }
        progress.check()?;
        Ok(centre)
    }

    fn trials(&self, stiffnesses: Vec<f64>, progress: &Progress) -> Result<Vec<Trial>> {
        let attempt = |stiffness: f64| {
            progress.check().ok()?;
            Some(self.solve(within_range(stiffness)).ok()?.1)
        };
        let trials: Vec<Trial> = stiffnesses.into_par_iter().filter_map(attempt).collect();
        progress.check()?;
        if trials.is_empty() {
            return Err(Error::new(ErrorKind::Numerical, "the smoothing equations cannot be solved on this domain"));
        }
        Ok(trials)
    }
}

pub(super) fn within_range(stiffness: f64) -> f64 {
    stiffness.clamp(*Smoothing::STIFFNESSES.start(), *Smoothing::STIFFNESSES.end())
}

pub(super) fn meets_noise(misfit: f64, noise: f64) -> bool {
    (misfit - noise).abs() <= NOISE_TOLERANCE * noise
}

/// A stiffness and the misfit that it gives.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub stiffness: f64,
    pub misfit: f64,
}

/// The stiffness between two others at which the misfit is the noise, or the nearer end if there is none.
pub(super) fn for_noise(
    [mut soft, mut stiff]: [Reached; 2],
    noise: f64,
    misfit_at: impl Fn(f64) -> Result<f64>,
) -> Result<f64> {
    for step in 0..MOST_NOISE_STEPS {
        if stiff.misfit <= noise || meets_noise(stiff.misfit, noise) {
            break;
        }
        if soft.misfit >= noise || meets_noise(soft.misfit, noise) {
            return Ok(soft.stiffness);
        }
        // Halving every other step keeps the secant from creeping up on one side.
        let share = if step % 2 == 0 { (noise - soft.misfit) / (stiff.misfit - soft.misfit) } else { 0.5 };
        let stiffness = soft.stiffness * (stiff.stiffness / soft.stiffness).powf(share);
        let between = Reached { stiffness, misfit: misfit_at(stiffness)? };
        if between.misfit < noise {
            soft = between;
        } else {
            stiff = between;
        }
    }
    Ok(stiff.stiffness)
}
