//! The C¹ conditions, and the least change of the free ordinates that meets them.
//!
//! With A the conditions' terms in the free ordinates and d their defects, that change is −Aᵀ(AAᵀ)⁻¹d.

use std::sync::{Mutex, PoisonError};

use glam::DVec4;

use super::ordinates::{Numbering, Term, Values};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::{next, previous};
use crate::core::base::sparse::Cholesky;
use crate::core::bezier::seen_from;
use crate::core::mesh::{Mesh, PerTriangle, TriangleId};

/// Added to the diagonal of AAᵀ, which is singular where four edges meet in a cross, as on grids.
const DIAGONAL_SHIFT: f64 = 1e-14;
/// A defect within this share of the largest height is the rounding of its own four terms.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A step makes progress if it brings the worst defect under this share of the best so far.
const PROGRESS_SHARE: f64 = 0.7;
/// The defects do not fall at every step, so give up only after this many in a row without progress.
const MOST_STALLED_STEPS: usize = 12;
/// A plain step gains many digits or hardly any, so a few are enough.
const MOST_PLAIN_STEPS: usize = 4;

/// Four ordinates around a stretch of an edge, which must lie in one plane.
pub(super) struct Condition {
    /// A triangle, an ordinate of it and its weight. The weighted sum must vanish.
    ordinates: [(TriangleId, [usize; 3], f64); 4],
}

impl Condition {
    pub fn terms(&self, numbering: &Numbering) -> impl Iterator<Item = Term> {
        self.ordinates.into_iter().flat_map(|(triangle, at, weight)| numbering.terms(triangle, [(at, weight)]))
    }

    /// The weighted sum that must vanish.
    pub fn defect(&self, numbering: &Numbering, values: &Values) -> f64 {
        self.ordinates.iter().map(|&(triangle, at, weight)| weight * values.ordinate(numbering, triangle, at)).sum()
    }
}

/// Two conditions for each edge between whole triangles. Those at its ends hold already, since their ordinates lie on
/// a tangent plane.
fn conditions(mesh: &Mesh, is_split: &PerTriangle<bool>) -> Vec<Condition> {
    let mut conditions = Vec::new();
    for (triangle, edge) in mesh.edges() {
        let Some((other, other_edge)) = mesh.beyond(triangle, edge) else { continue };
        if is_split[triangle] || is_split[other] {
            continue;
        }
        // The weights are the barycentric coordinates of the neighbour's far corner, measured from the edge's start.
        let shape = mesh.triangle(triangle);
        let far_corner = mesh.triangle(other).0[other_edge];
        let offset = shape.direction(far_corner - shape.0[next(edge)]);
        let weights = DVec4::new(offset[edge], offset[next(edge)] + 1.0, offset[previous(edge)], -1.0).normalize();
        for (j, k) in [(2, 1), (1, 2)] {
            let ordinates = [
                (triangle, seen_from(edge, [1, j, k]), weights.x),
                (triangle, seen_from(edge, [0, j + 1, k]), weights.y),
                (triangle, seen_from(edge, [0, j, k + 1]), weights.z),
                (other, seen_from(other_edge, [1, k, j]), weights.w),
            ];
            conditions.push(Condition { ordinates });
        }
    }
    conditions
}

pub(super) struct Joins {
    pub conditions: Vec<Condition>,
    /// Each condition's terms in the free ordinates: the rows of A.
    rows: Vec<Vec<Term>>,
    /// Of AAᵀ. `None` if there is no condition.
    factors: Option<Mutex<Cholesky>>,
}

impl Joins {
    pub fn new(numbering: &Numbering, is_split: &PerTriangle<bool>) -> Result<Self> {
        let conditions = conditions(&numbering.mesh, is_split);
        let mut rows: Vec<Vec<Term>> = Vec::with_capacity(conditions.len());
        for condition in &conditions {
            rows.push(condition.terms(numbering).filter(|&(unknown, _)| unknown < numbering.free_count).collect());
        }
        let factors = if rows.is_empty() { None } else { Some(Mutex::new(factorise(&rows, numbering.free_count)?)) };
        Ok(Self { conditions, rows, factors })
    }

    /// Moves the free ordinates as little as possible to make every join C¹ to rounding, or as nearly as it can.
    ///
    /// One solve would do, but for the diagonal shift and for vertices whose edges all but form a cross. Conjugate
    /// gradients, preconditioned by the factors, remove the error from both.
    ///
    /// The steps end: the best defect must keep falling by a fixed share, and stops at the tolerance or at zero.
    pub fn enforce(&self, numbering: &Numbering, values: &mut Values) {
        let Some(factors) = &self.factors else { return };
        let mut factors = factors.lock().unwrap_or_else(PoisonError::into_inner);
        let tolerance = ROUNDING * largest_magnitude(&values.heights);

        let mut direction = vec![0.0; numbering.free_count];
        let mut last_residual = f64::INFINITY;
        let mut best_defect = f64::INFINITY;
        let mut best_unknowns = Vec::new();
        let mut stalled_steps = 0;
        while stalled_steps < MOST_STALLED_STEPS {
            let defects = self.defects(numbering, values);
            let worst_defect = largest_magnitude(&defects);
            if worst_defect <= tolerance {
                return;
            }
            stalled_steps = if worst_defect < PROGRESS_SHARE * best_defect { 0 } else { stalled_steps + 1 };
            if worst_defect < best_defect {
                best_defect = worst_defect;
                best_unknowns.clone_from(&values.unknowns);
            }

            let mut multipliers = defects.clone();
            factors.solve(&mut multipliers);
            let residual = dot(&defects, &multipliers);
            self.update_direction(&mut direction, residual / last_residual, &multipliers);
            let step = residual / dot(&direction, &direction);
            if !step.is_finite() {
                break;
            }
            for (unknown, entry) in values.unknowns.iter_mut().zip(&direction) {
                *unknown -= step * entry;
            }
            last_residual = residual;
        }
        if best_defect.is_finite() {
            values.unknowns = best_unknowns;
        }
    }

    /// Takes plain steps for as long as they help, after `enforce`.
    ///
    /// Where conditions depend on each other, their rounding misleads conjugate gradients well before the end.
    pub fn polish(&self, numbering: &Numbering, values: &mut Values) {
        let Some(factors) = &self.factors else { return };
        let mut factors = factors.lock().unwrap_or_else(PoisonError::into_inner);
        let tolerance = ROUNDING * largest_magnitude(&values.heights);
        let mut change = vec![0.0; numbering.free_count];
        for _ in 0..MOST_PLAIN_STEPS {
            let mut multipliers = self.defects(numbering, values);
            let defect_before = largest_magnitude(&multipliers);
            if defect_before <= tolerance {
                return;
            }
            factors.solve(&mut multipliers);
            self.update_direction(&mut change, 0.0, &multipliers);
            let unknowns_before = values.unknowns.clone();
            for (unknown, entry) in values.unknowns.iter_mut().zip(&change) {
                *unknown -= entry;
            }
            if self.worst_defect(numbering, values) >= defect_before {
                values.unknowns = unknowns_before;
                return;
            }
        }
    }

    fn defects(&self, numbering: &Numbering, values: &Values) -> Vec<f64> {
        self.conditions.iter().map(|own| own.defect(numbering, values)).collect()
    }

    /// By how much, as a height, the worst join misses C¹.
    pub fn worst_defect(&self, numbering: &Numbering, values: &Values) -> f64 {
        largest_magnitude(&self.defects(numbering, values))
    }

    /// direction ← kept·direction + Aᵀ·multipliers
    fn update_direction(&self, direction: &mut [f64], kept: f64, multipliers: &[f64]) {
        for entry in direction.iter_mut() {
            *entry *= kept;
        }
        for (terms, multiplier) in self.rows.iter().zip(multipliers) {
            for &(unknown, factor) in terms {
                direction[unknown] += factor * multiplier;
            }
        }
    }
}

/// Factorises AAᵀ, given the rows of A.
fn factorise(rows: &[Vec<Term>], column_count: usize) -> Result<Cholesky> {
    let mut columns: Vec<Vec<(usize, f64)>> = vec![Vec::new(); column_count];
    for (row, terms) in rows.iter().enumerate() {
        for &(unknown, factor) in terms {
            columns[unknown].push((row, factor));
        }
    }
    let entries = columns.iter().flat_map(|column| upper_products(column));
    Cholesky::new(rows.len(), entries, DIAGONAL_SHIFT, None).ok_or_else(|| {
        Error::new(ErrorKind::Numerical, "the quartic's joins cannot be solved")
            .with_remedy(Remedy::UseScheme("powell-sabin"))
    })
}

/// What one column of A adds to the upper triangle of AAᵀ, as row, column and value.
fn upper_products(column: &[(usize, f64)]) -> impl Iterator<Item = (usize, usize, f64)> {
    column.iter().flat_map(move |&(i, a)| {
        let from_diagonal = column.iter().filter(move |&&(j, _)| j >= i);
        from_diagonal.map(move |&(j, b)| (i, j, a * b))
    })
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).fold(0.0, f64::max)
}
