//! What the user asks of a fit.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::core::error::{Result, ensure};

/// An interpolation scheme.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scheme {
    /// Six C¹ quadratics per triangle
    #[default]
    PowellSabin,
    /// A C¹ blend of three weighted rational cubics per triangle
    RationalCubic,
    /// Flat triangles, for comparison
    Linear,
}

/// The shape that a fit must preserve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Keep {
    /// No constraint
    #[default]
    None,
    /// Never below zero
    Positive,
}

/// The options of a fit. Start from [`FitOptions::default`] and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FitOptions {
    /// `None` picks the scheme that suits `keep`.
    pub scheme: Option<Scheme>,
    /// The shape to preserve.
    pub keep: Keep,
    /// A lower bound on a Powell-Sabin surface.
    pub min: Option<f64>,
    /// An upper bound on a Powell-Sabin surface.
    pub max: Option<f64>,
    /// Multiplies every gradient; from 0 to 1. Keeping a shape only lowers it.
    pub gamma: f64,
    /// The corner weight of the rational cubics. Keeping a shape only raises it.
    pub weight: f64,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self { scheme: None, keep: Keep::None, min: None, max: None, gamma: 1.0, weight: 1.0 }
    }
}

impl FitOptions {
    pub(crate) fn validate(&self) -> Result<()> {
        check_gamma(self.gamma)?;
        check_weight(self.weight)?;
        ensure!(self.min.iter().chain(&self.max).all(|z| z.is_finite()), "the minimum and maximum must be finite");
        let [min, max] = self.range();
        ensure!(min <= max, "the minimum {min} is over the maximum {max}");
        let scheme = self.scheme.unwrap_or_default();
        let bounded = self.min.is_some() || self.max.is_some();
        ensure!(
            !bounded || scheme.takes_bounds(),
            "{scheme} cannot keep a minimum or maximum; use --scheme powell-sabin"
        );
        Ok(())
    }

    pub(crate) fn is_constrained(&self) -> bool {
        self.keep != Keep::None || self.min.is_some() || self.max.is_some()
    }

    /// Changes the scheme, and drops what it cannot keep.
    pub(crate) fn choose_scheme(&mut self, scheme: Scheme) {
        self.scheme = Some(scheme);
        if !scheme.takes_bounds() {
            (self.min, self.max) = (None, None);
        }
    }

    /// The heights that the surface must stay between.
    pub(crate) fn range(&self) -> [f64; 2] {
        let floor = if self.keep == Keep::Positive { 0.0 } else { f64::NEG_INFINITY };
        [self.min.map_or(floor, |min| min.max(floor)), self.max.unwrap_or(f64::INFINITY)]
    }
}

pub(super) fn check_gamma(gamma: f64) -> Result<()> {
    ensure!((0.0..=1.0).contains(&gamma), "gamma must be from 0 to 1, not {gamma}");
    Ok(())
}

pub(super) fn check_weight(weight: f64) -> Result<()> {
    ensure!((1e-3..=1e6).contains(&weight), "the weight must be from 0.001 to 1000000, not {weight}");
    Ok(())
}

impl Scheme {
    pub(crate) fn takes_bounds(self) -> bool {
        matches!(self, Self::PowellSabin | Self::Linear)
    }
}

/// Writes a choice as it is typed on the command line.
pub(crate) fn write_name(choice: &impl ValueEnum, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    choice.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(self, f)
    }
}

impl fmt::Display for Keep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(self, f)
    }
}
