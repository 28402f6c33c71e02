//! The plane that lies nearest the data among those with a shape. It does not bend, so no smoothed fit may be further off.

use clarabel::solver::{DefaultSettings, SupportedConeT};
use glam::{DMat3, DVec2, DVec3};

use super::constraints::Shape;
use super::smoother::Smoother;
use crate::core::base::cone_programme::{ConeProgramme, Entries};
use crate::core::base::error::Result;
use crate::core::base::geometry::{Tangent, next};
use crate::core::base::progress::Progress;

/// The room that the solver is asked to leave in each condition, and its tolerance, which is well under that.
const ROOM: f64 = 1e-10;
const TOLERANCE: f64 = 1e-13;

/// A plane is its height at the middle of the mesh's box, and its rises over that box along x and y.
/// It meets the condition if its product with `rates` is at least `least`.
struct Condition {
    rates: DVec3,
    least: f64,
}

impl Smoother {
    /// Its unknowns. `None` if none is found, as when the bounds are equal.
    pub fn nearest_plane(&self, shape: &Shape, progress: &Progress) -> Result<Option<Vec<f64>>> {
        let mesh = &self.space.mesh;
        let (middle, size) = (mesh.bounds().min.midpoint(mesh.bounds().max), mesh.bounds().size());
        let rates_at = |position: DVec2| ((position - middle) / size).extend(1.0);

        let mut conditions: Vec<Condition> = Vec::new();
        for &direction in &shape.directions {
            conditions.push(Condition { rates: (direction / size).normalize().extend(0.0), least: 0.0 });
        }
        for (bound, sign) in shape.range.into_iter().zip([1.0, -1.0]).filter(|(bound, _)| bound.is_finite()) {
            for (triangle, edge) in mesh.border_edges() {
                let position = mesh.points[mesh.corners(triangle)[next(edge)]];
                conditions.push(Condition { rates: sign * rates_at(position), least: sign * bound });
            }
        }
        let meets_all = |plane: DVec3| conditions.iter().all(|own| own.rates.dot(plane) >= own.least);

        let mut plane = (self.trend.gradient() * size).extend(self.trend.height_at(middle));
        if !meets_all(plane) {
            let mut squares = DMat3::ZERO;
            for (&position, &weight) in self.observations.positions.iter().zip(&self.observations.weights) {
                let rates = rates_at(position);
                squares += DMat3::from_cols(rates * rates.x, rates * rates.y, rates * rates.z) * weight;
            }
            match least_change(plane, squares, &conditions, progress)? {
                Some(change) if meets_all(plane + change) => plane += change,
                _ => return Ok(None),
            }
        }
        let gradient = plane.truncate() / size;
        Ok(Some(self.space.unknowns_from(|vertex| Tangent { z: plane.dot(rates_at(mesh.points[vertex])), gradient })))
    }
}

/// The change of a plane that meets the conditions and is least as `squares` measures it.
fn least_change(plane: DVec3, squares: DMat3, conditions: &[Condition], progress: &Progress) -> Result<Option<DVec3>> {
    let mut objective = Entries::default();
    let mut constraints = Entries::default();
    for column in 0..3 {
        for row in 0..=column {
            objective.push(row, column, squares.col(column)[row]);
        }
        for (row, condition) in conditions.iter().enumerate() {
            constraints.push(row, column, -condition.rates[column]);
        }
    }
    let constants = conditions.iter().map(|own| own.rates.dot(plane) - own.least - ROOM).collect();
    let cones = vec![SupportedConeT::NonnegativeConeT(conditions.len())];
    let settings = DefaultSettings {
        verbose: false,
        tol_feas: TOLERANCE,
        tol_gap_abs: TOLERANCE * TOLERANCE,
        tol_gap_rel: TOLERANCE,
        ..DefaultSettings::default()
    };
    let answer =
        ConeProgramme { objective, costs: vec![0.0; 3], constraints, constants, cones }.solve(settings, progress)?;
    Ok(answer.map(|answer| DVec3::from_slice(&answer.values)))
}
