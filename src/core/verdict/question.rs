//! What can be asked of a surface: the properties, and a property together with its parameters.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::core::base::choice::{Choice, choice};
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Symmetric;
use crate::core::bezier::Sample;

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

    /// Whether it can be asked along one direction.
    pub(crate) fn takes_direction(self) -> bool {
        matches!(self.measure(), Measure::Slope | Measure::Bend(_))
    }

    /// Whether it means nothing without one.
    pub(crate) fn needs_direction(self) -> bool {
        self.measure() == Measure::Slope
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
    /// Of unit length. `None` is along the first axis if the property needs a direction, and otherwise along all.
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
        let is_default = property.needs_direction() && unit == Self::new(property).direction_in(unit.len());
        if is_default || !property.takes_direction() {
            return Ok(Self::new(property));
        }
        Ok(Self { property, direction: Some(unit) })
    }

    /// Whether only one direction counts.
    pub fn is_directed(&self) -> bool {
        self.direction.is_some() || self.property.needs_direction()
    }

    /// That one direction, for a surface.
    pub fn only_direction(&self) -> Option<DVec2> {
        if self.is_directed() { Some(self.plan_direction()) } else { None }
    }

    /// As the start of a sentence.
    pub fn title(&self) -> String {
        match &self.direction {
            Some(direction) if !self.property.needs_direction() => {
                let entries: Vec<String> = direction.iter().map(|&entry| direction_label(entry)).collect();
                format!("{} along ({})", self.property.title(), entries.join(", "))
            }
            _ => self.property.title(),
        }
    }

    /// What the property keeps from going below zero, at a point. `None` if it is not about points of the surface.
    /// `sample` needs its Hessian only if [`Self::is_about_bend`].
    #[inline]
    pub fn margin(&self, sample: &Sample) -> Option<f64> {
        let Symmetric { xx, xy, yy } = sample.hessian;
        match (self.property.measure(), self.only_direction()) {
            (Measure::Height, _) => Some(sample.z),
            (Measure::Slope, _) => Some(sample.gradient.dot(self.plan_direction())),
            (Measure::Bend(sign), Some(direction)) => Some(sign * sample.hessian.form(direction, direction)),
            (Measure::Bend(sign), None) => Some(Symmetric::from(DVec3::new(xx, xy, yy) * sign).least_eigenvalue()),
            (Measure::Fold, _) => None,
        }
    }

    pub fn is_about_bend(&self) -> bool {
        matches!(self.property.measure(), Measure::Bend(_))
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

/// Two decimals tell a direction to about a degree. Adding zero turns -0 into 0.
fn direction_label(entry: f64) -> String {
    ((entry * 100.0).round() / 100.0 + 0.0).to_string()
}

pub(super) fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

/// Scaled to unit length, with no negative zero.
pub(super) fn unit(vector: &[f64]) -> Vec<f64> {
    let length = length(vector);
    vector.iter().map(|entry| entry / length + 0.0).collect()
}
