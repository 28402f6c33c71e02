//! Small dense matrices, by faer. Matrices are square and stored row by row.
//!
//! The functions are not generic, so that faer is compiled once. They run on the calling thread, since faer is built
//! without its `rayon` feature.

use faer::linalg::solvers::Solve;
use faer::{MatMut, MatRef, Side};

/// Replaces `right` by the solution of `matrix` · x = `right`, by LU factorisation with partial pivoting.
///
/// Returns false if the solution is not finite. True does not prove that the matrix is regular: rounding can leave a
/// tiny pivot in place of a zero.
pub(crate) fn solve(size: usize, matrix: &[f64], right: &mut [f64]) -> bool {
    let factors = MatRef::from_row_major_slice(matrix, size, size).partial_piv_lu();
    factors.solve_in_place(MatMut::from_column_major_slice_mut(right, size, 1));
    right.iter().all(|entry| entry.is_finite())
}

/// The least eigenvalue of a symmetric matrix, and a unit eigenvector of it. Both are NaN if they cannot be found.
pub(crate) fn least_eigenpair(size: usize, matrix: &[f64]) -> (f64, Vec<f64>) {
    let failure = || (f64::NAN, vec![f64::NAN; size]);
    if size == 0 || !matrix.iter().all(|entry| entry.is_finite()) {
        return failure();
    }
    // Dividing by a power of two is exact, and keeps the squares of the entries from overflowing or vanishing.
    let largest: f64 = matrix.iter().map(|entry| entry.abs()).fold(f64::MIN_POSITIVE, f64::max);
    let scale: f64 = largest.log2().floor().exp2();
    let scaled: Vec<f64> = matrix.iter().map(|entry| entry / scale).collect();
    let Ok(eigen) = MatRef::from_row_major_slice(&scaled, size, size).self_adjoint_eigen(Side::Lower) else {
        return failure();
    };
    // The eigenvalues come in increasing order.
    (eigen.S()[0] * scale, eigen.U().col(0).iter().copied().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solving_reads_rows_and_pivots() {
        let mut right = [4.0, 11.0];
        assert!(solve(2, &[0.0, 2.0, 1.0, 4.0], &mut right));
        assert_eq!(right, [3.0, 2.0]);
        assert!(!solve(2, &[1.0, 2.0, 2.0, 4.0], &mut [1.0, 1.0]));
    }

    #[test]
    fn the_least_eigenpair_is_found_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            let matrix = [1.0, 2.0, 0.0, 2.0, 1.0, 0.0, 0.0, 0.0, 0.5].map(|entry| entry * scale);
            let (value, vector) = least_eigenpair(3, &matrix);
            assert!((value / scale + 1.0).abs() < 1e-14);
            assert!((vector[0] * vector[1] + 0.5).abs() < 1e-14 && vector[2].abs() < 1e-14);
        }
        assert_eq!(least_eigenpair(1, &[-3.0]).0, -3.0);
        assert_eq!(least_eigenpair(2, &[0.0; 4]).0, 0.0);
        assert!(least_eigenpair(2, &[1.0, f64::NAN, f64::NAN, 1.0]).0.is_nan());
    }
}
