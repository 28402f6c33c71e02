//! What can be asked of a surface: the properties, and a property together with its parameters.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::choice::{Choice, choice};
use crate::core::base::error::{Result, ensure};

choice! {
    /// A property that a surface can be checked for.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Property {
        /// Never below zero
        #[default]
        Positive = "positive",
        /// Bends down nowhere
        Convex = "convex",
        /// Bends up nowhere
        Concave = "concave",
        /// The Bézier net is convex, which is enough for the surface to be
        NetConvex = "net-convex",
        /// Never falls along a direction; by default along x
        Monotone = "monotone",
    }
}

impl Property {
    /// What a witness's value is.
    pub(crate) fn quantity(self) -> &'static str {
        match self {
            Self::Positive => "z",
            Self::Convex | Self::Concave => "Bend",
            Self::NetConvex => "Fold",
            Self::Monotone => "Slope",
        }
    }

    /// As the start of a sentence.
    pub(crate) fn title(self) -> String {
        let name = self.name().replace('-', " ");
        name[..1].to_uppercase() + &name[1..]
    }

    /// What the property keeps from going below zero.
    pub(super) fn measure(self) -> Measure {
        match self {
            Self::Positive => Measure::Height,
            Self::Monotone => Measure::Slope,
            Self::Convex => Measure::Bend(1.0),
            Self::Concave => Measure::Bend(-1.0),
            Self::NetConvex => Measure::Fold,
        }
    }

    pub(crate) fn takes_direction(self) -> bool {
        self == Self::Monotone
    }
}

/// The kinds of quantity that a property can be about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    Height,
    Slope,
    /// The second derivative, times this sign.
    Bend(f64),
    /// The second difference of the net.
    Fold,
}

/// A property with its parameters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Question {
    pub property: Property,
    /// Of unit length. `None` is along the first axis.
    direction: Option<Vec<f64>>,
}

impl Question {
    pub fn new(property: Property) -> Self {
        Self { property, direction: None }
    }

    pub fn along(property: Property, direction: &[f64]) -> Result<Self> {
        let inverse_length = length(direction).recip();
        ensure!(
            inverse_length.is_finite() && inverse_length > 0.0,
            BadOption,
            "a direction must be finite and not zero"
        );
        let unit: Vec<f64> = direction.iter().map(|entry| entry * inverse_length).collect();
        // Questions that have the same answer are equal.
        if !property.takes_direction() || unit == Self::new(property).direction_in(unit.len()) {
            return Ok(Self::new(property));
        }
        Ok(Self { property, direction: Some(unit) })
    }

    /// The direction, for a surface.
    pub fn plan_direction(&self) -> DVec2 {
        self.direction.as_deref().map_or(DVec2::X, DVec2::from_slice)
    }

    /// The direction, for a simplex.
    pub fn direction_in(&self, dimension: usize) -> Vec<f64> {
        match &self.direction {
            Some(direction) => direction.clone(),
            None => (0..dimension).map(|axis| f64::from(axis == 0)).collect(),
        }
    }
}

pub(super) fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

/// Scaled to unit length, with no negative zero.
pub(super) fn unit(vector: &[f64]) -> Vec<f64> {
    let length = length(vector);
    vector.iter().map(|entry| entry / length + 0.0).collect()
}
