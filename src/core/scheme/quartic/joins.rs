//! The C¹ conditions, and the least change of the free ordinates that meets them.

use std::sync::{Mutex, PoisonError};

use super::{Quartic, System, Term};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::{next, previous};
use crate::core::base::sparse::Cholesky;
use crate::core::bezier::seen_from;
use crate::core::mesh::TriangleId;

/// Four ordinates around a stretch of an edge, which must lie in one plane.
pub(super) struct Condition {
    /// A triangle, an ordinate of it and its weight. The weighted sum must vanish.
    ordinates: [(TriangleId, [usize; 3], f64); 4],
}

impl Condition {
    pub fn terms(&self, system: &System) -> impl Iterator<Item = Term> {
        self.ordinates.into_iter().flat_map(|(triangle, at, weight)| system.terms(triangle, [(at, weight)]))
    }

    pub fn defect(&self, quartic: &Quartic<'_>) -> f64 {
        self.ordinates.iter().map(|&(triangle, at, weight)| weight * quartic.ordinate(triangle, at)).sum()
    }
}

#[derive(Default)]
pub(super) struct Joins {
    pub conditions: Vec<Condition>,
    /// Each condition's terms in the free ordinates: the rows of A.
    rows: Vec<Vec<Term>>,
    /// Of AAᵀ. `None` for a single triangle.
    factors: Option<Mutex<Cholesky>>,
}

impl Joins {
    pub fn new(system: &System) -> Result<Self> {
        let mesh = &system.mesh;
        let mut conditions = Vec::new();
        for (triangle, edge) in mesh.edges() {
            let Some((other, far)) = mesh.beyond(triangle, edge) else { continue };
            let apex =
                mesh.triangle(triangle).direction(mesh.triangle(other).0[far] - mesh.triangle(triangle).0[next(edge)]);
            let weights = glam::DVec4::new(apex[edge], apex[next(edge)] + 1.0, apex[previous(edge)], -1.0).normalize();
            conditions.extend([(2, 1), (1, 2)].map(|(j, k)| Condition {
                ordinates: [
                    (triangle, seen_from(edge, [1, j, k]), weights.x),
                    (triangle, seen_from(edge, [0, j + 1, k]), weights.y),
                    (triangle, seen_from(edge, [0, j, k + 1]), weights.z),
                    (other, seen_from(far, [1, k, j]), weights.w),
                ],
            }));
        }
        let free_terms =
            |condition: &Condition| condition.terms(system).filter(|term| term.0 < system.first_gradient).collect();
        let rows: Vec<Vec<Term>> = conditions.iter().map(free_terms).collect();
        let factors = if rows.is_empty() { None } else { Some(Mutex::new(factorise(&rows, system.first_gradient)?)) };
        Ok(Self { conditions, rows, factors })
    }
}

fn factorise(rows: &[Vec<Term>], unknowns: usize) -> Result<Cholesky> {
    // Where four edges meet in a cross, as on grids, one row depends on the others. The shift makes that harmless, and
    // refinement takes its error out again.
    const SHIFT: f64 = 1e-14;
    let mut columns: Vec<Vec<Term>> = vec![Vec::new(); unknowns];
    for (row, terms) in rows.iter().enumerate() {
        terms.iter().for_each(|&(unknown, factor)| columns[unknown].push((row, factor)));
    }
    let products = columns.iter().flat_map(|column| {
        column
            .iter()
            .flat_map(move |&(i, a)| column.iter().filter(move |other| other.0 >= i).map(move |&(j, b)| (i, j, a * b)))
    });
    Cholesky::new(rows.len(), products, SHIFT, None).ok_or_else(|| {
        Error::new(ErrorKind::Numerical, "the quartic's joins cannot be solved")
            .with_remedy(Remedy::UseScheme("powell-sabin"))
    })
}

impl Quartic<'_> {
    /// Moves the free ordinates as little as possible to make every join C¹ to rounding.
    ///
    /// One solve would do, but for the shift and for vertices whose edges all but form a cross. Conjugate gradients,
    /// preconditioned by the factors, clean up after both.
    pub fn make_smooth(&mut self) {
        let Joins { conditions, rows, factors: Some(factors) } = &self.system.joins else { return };
        let mut factors = factors.lock().unwrap_or_else(PoisonError::into_inner);
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let rounding = 8.0 * f64::EPSILON * self.heights.iter().fold(0.0, |largest, z| z.abs().max(largest));
        let (mut direction, mut last_fit) = (vec![0.0; self.system.first_gradient], f64::INFINITY);
        let (mut best, mut stalled) = ((f64::INFINITY, Vec::new()), 0);
        while stalled < 12 {
            let defects: Vec<f64> = conditions.iter().map(|condition| condition.defect(self)).collect();
            let worst = defects.iter().fold(0.0, |worst, defect| defect.abs().max(worst));
            if worst <= rounding {
                return;
            }
            stalled = if worst < 0.7 * best.0 { 0 } else { stalled + 1 };
            if worst < best.0 {
                best = (worst, self.unknowns.clone());
            }
            let mut multipliers = defects.clone();
            factors.solve(&mut multipliers);
            let fit = dot(&defects, &multipliers);
            direction.iter_mut().for_each(|entry| *entry *= fit / last_fit);
            for (terms, multiplier) in rows.iter().zip(multipliers) {
                terms.iter().for_each(|&(unknown, factor)| direction[unknown] += factor * multiplier);
            }
            let step = fit / dot(&direction, &direction);
            if !step.is_finite() {
                break;
            }
            self.unknowns.iter_mut().zip(&direction).for_each(|(unknown, entry)| *unknown -= step * entry);
            last_fit = fit;
        }
        if best.0.is_finite() {
            self.unknowns = best.1;
        }
    }
}
