//! A fair spline, and what is known of how it fits.

use std::sync::Arc;

use super::interpolating::Interpolator;
use super::smoother::{Smoother, Trial};
use crate::core::base::error::Result;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::tuning::Chosen;

/// Enough digits to compare a misfit with a noise.
pub(super) const DIGITS_SHOWN: usize = 3;
/// Enough for a smooth plot of the predicted error.
const PLOTTED_PER_DECADE: u32 = 3;

/// How far a smoothed surface lies from its data, and how much freedom that took.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// The root mean square of the residuals.
    pub rms: f64,
    /// The size of the largest residual.
    pub largest: f64,
    /// The effective degrees of freedom, from 3 for a plane to the number of sites. A shape that is kept takes some more
    /// away, which this does not count.
    pub freedom: f64,
    /// The stiffness that was used, as [`Smoothing::Stiffness`](crate::Smoothing::Stiffness) takes it.
    pub stiffness: f64,
}

impl Misfit {
    /// Such as "RMS residual 0.03, largest 0.1".
    pub(crate) fn residuals_text(&self) -> String {
        format!("RMS residual {}, largest {}", rounded(self.rms, DIGITS_SHOWN), rounded(self.largest, DIGITS_SHOWN))
    }
}

pub(crate) struct Fair {
    pub spline: Arc<Spline>,
    /// `None` if the spline passes through its data.
    pub misfit: Option<Misfit>,
    /// What a document must keep to get the same surface again.
    pub chosen: Option<Chosen>,
    /// In words that can follow "the surface is".
    pub note: Option<String>,
    pub(super) equations: Equations,
}

/// What the next fit may reuse.
pub(super) enum Equations {
    Smoothing(Arc<Smoother>),
    Interpolating(Arc<Interpolator>),
}

impl Fair {
    /// What every stiffness would give with no shape kept, for a plot. Empty if the spline does not smooth.
    pub fn trials(&self, progress: &Progress) -> Result<Vec<Trial>> {
        match &self.equations {
            Equations::Smoothing(smoother) => smoother.scan(PLOTTED_PER_DECADE, progress),
            Equations::Interpolating(_) => Ok(Vec::new()),
        }
    }
}
