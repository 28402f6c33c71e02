//! The gradient of a quadratic through a site that fits its neighbours, with rows weighted by distance^-1.5.
//!
//! If two rings do not determine the quadratic, three are used. If those do not either, curvature is penalised.
//! If not even a plane is determined, the gradient is zero.

use std::f64::consts::SQRT_2;

use glam::DVec2;

use super::stencil::{Neighbour, Stencil, WIDEST_STENCIL};
use crate::core::base::geometry::Symmetric;
use crate::core::mesh::{Mesh, PerVertex};

/// The unknowns are the coefficients of x, y, x², √2·xy and y². The √2 makes the penalty the same in every direction.
const TERMS: usize = 5;
/// The first two of them are the gradient, and the rest the curvature.
const SLOPE_TERMS: usize = 2;

/// One ring has about six neighbours, which is too few to fit five terms steadily.
const USUAL_RINGS: usize = 2;
/// A curvature pivot under this share of the total curvature weight shows that the neighbours all but lie on a conic.
const LEAST_CURVATURE_PIVOT: f64 = 1e-6;
/// A slope pivot is compared with this share of itself, which refuses only those that are not positive and finite.
const LEAST_SLOPE_PIVOT: f64 = 1e-12;
/// The penalty on curvature in a singular fit. It lifts each pivot well over [`LEAST_CURVATURE_PIVOT`].
const RIDGE: f64 = 1e-4;
/// The least penalty that lifts each pivot over [`LEAST_CURVATURE_PIVOT`].
const LEAST_RIDGE: f64 = 2.0 * LEAST_CURVATURE_PIVOT;
/// Added to each squared relative distance, so that one nearly coincident site does not drown out all the others.
const DISTANCE_FLOOR: f64 = 1e-4;
/// The least squared width of a stencil relative to its size. It is about rounding, and avoids dividing by zero.
const LEAST_SQUARED_WIDTH: f64 = 1e-30;

/// Neighbours that are weighed at a time. Two rings seldom hold more.
const BATCH: usize = 32;

/// In the space in which distances are measured.
pub(super) fn gradient(mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil) -> DVec2 {
    let narrow = NormalEquations::new(stencil.neighbours(mesh, heights, USUAL_RINGS));
    if let Some(gradient) = narrow.solve(0.0) {
        return gradient;
    }
    let wide = NormalEquations::new(stencil.neighbours(mesh, heights, WIDEST_STENCIL));
    if let Some(gradient) = wide.solve(0.0) {
        return gradient;
    }
    wide.solve(RIDGE).unwrap_or(DVec2::ZERO)
}

/// Whether these neighbours determine a quadratic through the centre.
pub(super) fn is_well_posed(neighbours: &[Neighbour]) -> bool {
    NormalEquations::new(neighbours).solve(0.0).is_some()
}

/// Whether the neighbours and the centre lie on one quadratic, and are more than enough to determine it.
/// `tolerance` is a height.
pub(super) fn lie_on_a_quadratic(neighbours: &[Neighbour], tolerance: f64) -> bool {
    let equations = NormalEquations::new(neighbours);
    // Rounding would decide a singular fit, so a slight penalty does, which leaves a slight residual.
    let Some(coefficients) = equations.coefficients(0.0).or_else(|| equations.coefficients(LEAST_RIDGE)) else {
        return false;
    };
    for &Neighbour { offset, rise } in neighbours {
        let terms = terms(equations.axes, offset);
        let fitted: f64 = (0..TERMS).map(|term| terms[term] * coefficients[term]).sum();
        if (fitted - rise).abs() > tolerance {
            return false;
        }
    }
    neighbours.len() > TERMS
}

#[inline]
fn terms(axes: [DVec2; 2], offset: DVec2) -> [f64; TERMS] {
    let (x, y) = (axes[0].dot(offset), axes[1].dot(offset));
    [x, y, x * x, SQRT_2 * x * y, y * y]
}

/// The equations of the fit, in coordinates in which the stencil is round and of unit size.
struct NormalEquations {
    /// Symmetric, so only the lower triangle counts.
    matrix: [[f64; TERMS]; TERMS],
    right: [f64; TERMS],
    /// The dot products of an offset with these are its round coordinates.
    axes: [DVec2; 2],
}

impl NormalEquations {
    fn new(neighbours: &[Neighbour]) -> Self {
        let mut spread = Symmetric::default();
        for Neighbour { offset, .. } in neighbours {
            spread.xx += offset.x * offset.x;
            spread.xy += offset.x * offset.y;
            spread.yy += offset.y * offset.y;
        }
        let squared_size = spread.xx + spread.yy;
        let axes = round_axes(spread, squared_size);

        // Each row holds its right side, and then its entries as far as the diagonal, in whole pairs.
        let mut rows = [[DVec2::ZERO; 3]; TERMS];
        for batch in neighbours.chunks(BATCH) {
            for (&Neighbour { offset, rise }, &weight) in batch.iter().zip(&squared_weights(batch, squared_size)) {
                let [x, y, xx, xy, yy] = terms(axes, offset);
                let pairs = [DVec2::new(rise, x), DVec2::new(y, xx), DVec2::new(xy, yy)];
                add_multiple::<1>(&mut rows[0], weight * x, &pairs);
                add_multiple::<2>(&mut rows[1], weight * y, &pairs);
                add_multiple::<2>(&mut rows[2], weight * xx, &pairs);
                add_multiple::<3>(&mut rows[3], weight * xy, &pairs);
                add_multiple::<3>(&mut rows[4], weight * yy, &pairs);
            }
        }
        let right = rows.map(|[first, ..]| first.x);
        let matrix = rows.map(|[first, second, third]| [first.y, second.x, second.y, third.x, third.y]);
        Self { matrix, right, axes }
    }

    /// The gradient, or `None` if the fit is singular. `ridge` penalises curvature, which settles a singular fit and
    /// still reproduces planes.
    fn solve(&self, ridge: f64) -> Option<DVec2> {
        let coefficients = self.coefficients(ridge)?;
        Some(self.axes[0] * coefficients[0] + self.axes[1] * coefficients[1])
    }

    /// This LDLᵀ factorisation is written by hand because it is a hot loop: it runs once for every site, and at 5 by 5
    /// it unrolls and needs no allocation.
    #[expect(clippy::needless_range_loop, reason = "the indices are those of the matrix")]
    #[inline]
    fn coefficients(&self, ridge: f64) -> Option<[f64; TERMS]> {
        let mut matrix = self.matrix;
        let mut solution = self.right;
        let curvature_weight = matrix[2][2] + matrix[3][3] + matrix[4][4];
        for term in SLOPE_TERMS..TERMS {
            matrix[term][term] += ridge * curvature_weight;
        }

        // Eliminates each term from the rows below it.
        for term in 0..TERMS {
            let pivot = matrix[term][term];
            let least_pivot =
                if term < SLOPE_TERMS { LEAST_SLOPE_PIVOT * pivot } else { LEAST_CURVATURE_PIVOT * curvature_weight };
            if pivot.is_nan() || pivot <= least_pivot {
                return None;
            }
            for row in term + 1..TERMS {
                let factor = matrix[row][term] / pivot;
                for column in term + 1..row + 1 {
                    matrix[row][column] -= factor * matrix[column][term];
                }
                solution[row] -= factor * solution[term];
            }
        }

        // Substitutes back, from the last term to the first.
        for term in (0..TERMS).rev() {
            let known: f64 = (term + 1..TERMS).map(|row| matrix[row][term] * solution[row]).sum();
            solution[term] = (solution[term] - known) / matrix[term][term];
        }
        Some(solution)
    }
}

/// The square of each row's weight. Roots and divisions are slow, and overlap only in a loop of their own.
#[inline]
fn squared_weights(batch: &[Neighbour], squared_size: f64) -> [f64; BATCH] {
    let mut weights = [0.0; BATCH];
    for (weight, neighbour) in weights.iter_mut().zip(batch) {
        let distance_squared = neighbour.offset.length_squared() / squared_size + DISTANCE_FLOOR;
        *weight = 1.0 / (distance_squared * distance_squared.sqrt());
    }
    weights
}

/// Adds `factor` times the first `COUNT` pairs to a row. Fixed counts of pairs compile to a few vector instructions.
#[inline(always)]
fn add_multiple<const COUNT: usize>(row: &mut [DVec2; 3], factor: f64, pairs: &[DVec2; 3]) {
    for pair in 0..COUNT {
        row[pair] += factor * pairs[pair];
    }
}

/// Axes along which offsets with these second moments are uncorrelated and of unit spread.
#[inline]
fn round_axes(spread: Symmetric, squared_size: f64) -> [DVec2; 2] {
    let slant = spread.xy / spread.xx;
    let squared_width = (spread.yy - slant * spread.xy).max(LEAST_SQUARED_WIDTH * squared_size);
    [DVec2::X / spread.xx.sqrt(), DVec2::new(-slant, 1.0) / squared_width.sqrt()]
}
