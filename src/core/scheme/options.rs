//! What the user asks of a fit.

use serde::{Deserialize, Serialize};

pub use super::abilities::Scheme;
pub use super::keep::Keep;
use super::slider::Slider;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};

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
        ensure!(
            self.min.iter().chain(&self.max).all(|z| z.is_finite()),
            BadOption,
            "the minimum and maximum must be finite"
        );
        let [min, max] = self.range();
        ensure!(min <= max, BadOption, "the minimum {min} is over the maximum {max}");
        let (scheme, keep) = (self.likely_scheme(), self.keep);
        if !keep.schemes().contains(&scheme) {
            let mut error = Error::new(ErrorKind::Unsupported, format!("{scheme} cannot keep the shape \"{keep}\""));
            for able in keep.schemes().iter().take(2) {
                error = error.with_remedy(Remedy::UseScheme(able.name()));
            }
            return Err(error);
        }
        let bounded = self.min.is_some() || self.max.is_some();
        if !(!bounded || scheme.abilities().takes_bounds) {
            return Err(Error::new(ErrorKind::Unsupported, format!("{scheme} cannot keep a minimum or maximum"))
                .with_remedy(Remedy::UseScheme("powell-sabin")));
        }
        Ok(())
    }

    /// The scheme asked for, or else the first that is tried for the shape.
    pub(crate) fn likely_scheme(&self) -> Scheme {
        self.scheme.unwrap_or(self.keep.schemes()[0])
    }

    pub(crate) fn is_convex_or_concave(&self) -> bool {
        matches!(self.keep, Keep::Convex | Keep::Concave) || self.scheme == Some(Scheme::Envelope)
    }

    pub(crate) fn is_constrained(&self) -> bool {
        self.keep != Keep::None || self.min.is_some() || self.max.is_some()
    }

    /// Changes the scheme, and drops what it cannot keep.
    pub(crate) fn choose_scheme(&mut self, scheme: Option<Scheme>) {
        self.scheme = scheme;
        self.keep = match scheme {
            Some(Scheme::Envelope) if self.keep != Keep::Concave => Keep::Convex,
            Some(scheme) if !self.keep.schemes().contains(&scheme) => Keep::None,
            _ => self.keep,
        };
        self.drop_unkept_bounds();
    }

    /// Changes the shape, and leaves the scheme open unless it is sure to keep that shape smoothly.
    pub(crate) fn choose_keep(&mut self, keep: Keep) {
        let suits = |scheme: &Scheme| match keep {
            Keep::Convex | Keep::Concave => matches!(scheme, Scheme::Envelope | Scheme::Linear),
            _ => *scheme != Scheme::Envelope && keep.schemes().contains(scheme),
        };
        (self.keep, self.scheme) = (keep, self.scheme.filter(suits));
        self.drop_unkept_bounds();
    }

    fn drop_unkept_bounds(&mut self) {
        if !self.likely_scheme().abilities().takes_bounds {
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
    ensure!((0.0..=1.0).contains(&gamma), BadOption, "gamma must be from 0 to 1, not {gamma}");
    Ok(())
}

pub(super) fn check_weight(weight: f64) -> Result<()> {
    ensure!((1e-3..=1e6).contains(&weight), BadOption, "the weight must be from 0.001 to 1000000, not {weight}");
    Ok(())
}

impl Keep {
    /// The schemes that can keep this shape, the default first.
    fn schemes(self) -> &'static [Scheme] {
        match self {
            Self::None => Scheme::ALL,
            Self::Positive => &[Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Linear],
            Self::Convex | Self::Concave => &[Scheme::Quartic, Scheme::Envelope, Scheme::Linear],
            Self::CornerBound => &[Scheme::Quartic],
        }
    }
}

impl Slider {
    /// The option that this slider sets.
    pub fn of(self, options: &mut FitOptions) -> &mut f64 {
        match self {
            Self::Gamma => &mut options.gamma,
            Self::Weight => &mut options.weight,
        }
    }
}
