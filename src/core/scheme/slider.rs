//! The sliders that change a surface without moving its data.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slider {
    /// γ, which multiplies every gradient.
    #[default]
    Gamma,
    /// The corner weight of the rational cubics.
    Weight,
}

impl Slider {
    /// The travel of the weight slider. Higher weights all but crease the surface.
    pub const WEIGHTS: RangeInclusive<f64> = 1.0..=1000.0;

    /// The value at a share, from 0 to 1, of the slider's travel. The weight's scale is logarithmic.
    pub fn value_at(self, share: f64) -> f64 {
        match self {
            Self::Gamma => share,
            Self::Weight => Self::WEIGHTS.end().powf(share),
        }
    }
}
