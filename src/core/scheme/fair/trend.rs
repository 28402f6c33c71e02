//! The plane that fits the observations best.
//!
//! It does not bend, so it can be taken out before solving and added back after. Otherwise rounding in the bending of
//! tiny triangles would drag a stiff surface away from it. Any plane is correct here; the best one leaves least to lose.

use glam::{DMat2, DVec2};

use super::observations::Observations;
use super::space::Space;
use crate::core::base::geometry::Tangent;

/// In the solver's scale of heights.
pub(super) struct Trend {
    centre: DVec2,
    at_centre: Tangent,
}

impl Trend {
    /// It is level if the weighted positions lie on one line.
    pub fn of(observations: &Observations) -> Self {
        let rows = || observations.positions.iter().zip(&observations.weights).zip(&observations.heights);
        let total: f64 = observations.weights.iter().sum();
        let mut centre = DVec2::ZERO;
        let mut z = 0.0;
        for ((&position, &weight), &height) in rows() {
            centre += weight / total * position;
            z += weight / total * height;
        }
        let mut spread = DMat2::ZERO;
        let mut rise = DVec2::ZERO;
        for ((&position, &weight), &height) in rows() {
            let offset = position - centre;
            spread += DMat2::from_cols(offset * offset.x, offset * offset.y) * weight;
            rise += offset * weight * (height - z);
        }
        let gradient = if spread.determinant().is_normal() { spread.inverse() * rise } else { DVec2::ZERO };
        Self { centre, at_centre: Tangent { z, gradient } }
    }

    pub fn height_at(&self, position: DVec2) -> f64 {
        self.at_centre.z + self.at_centre.gradient.dot(position - self.centre)
    }

    /// The plane as a spline.
    pub fn unknowns(&self, space: &Space) -> Vec<f64> {
        let mut unknowns = Vec::with_capacity(space.size());
        for vertex in space.mesh.vertex_ids() {
            let tangent = Tangent { z: self.height_at(space.mesh.points[vertex]), ..self.at_centre };
            unknowns.extend(space.own_unknowns(vertex, tangent));
        }
        unknowns
    }
}
