//! Soft selection and snapping: the settings that shape an edit by hand. They are no part of the document.

use glam::{DVec2, DVec3};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Aids {
    /// How far, in plan, points around the selection follow it. `None` moves the selection alone.
    pub radius: Option<f64>,
    pub falloff: Falloff,
    /// The step of the grid in x and y.
    pub plan_step: Option<f64>,
    pub height_step: Option<f64>,
}

/// How the pull of a soft selection fades towards its radius.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Falloff {
    #[default]
    Smooth,
    Linear,
    Sharp,
}

impl Falloff {
    /// The share of a move that reaches this `fraction` of the radius.
    pub fn share(self, fraction: f64) -> f64 {
        let left = (1.0 - fraction).clamp(0.0, 1.0);
        match self {
            Self::Smooth => left * left * (3.0 - 2.0 * left),
            Self::Linear => left,
            Self::Sharp => left * left,
        }
    }
}

impl Aids {
    pub fn snapped_in_plan(&self, point: DVec2) -> DVec2 {
        point.map(|coordinate| nearest_multiple(coordinate, self.plan_step))
    }

    /// The slide nearest to `offset` that puts the point at `from` on the grid.
    pub fn snapped_slide(&self, from: DVec3, offset: DVec2) -> DVec2 {
        if self.plan_step.is_none() {
            return offset;
        }
        self.snapped_in_plan(from.truncate() + offset) - from.truncate()
    }

    /// The lift nearest to `rise` that puts the point at `from` on a step.
    pub fn snapped_lift(&self, from: DVec3, rise: f64) -> f64 {
        if self.height_step.is_none() {
            return rise;
        }
        nearest_multiple(from.z + rise, self.height_step) - from.z
    }
}

/// A step too small to count leaves the value as it is.
fn nearest_multiple(value: f64, step: Option<f64>) -> f64 {
    let Some(step) = step else { return value };
    let multiple = (value / step).round() * step;
    if multiple.is_finite() { multiple } else { value }
}
