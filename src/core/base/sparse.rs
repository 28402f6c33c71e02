//! Sparse symmetric positive definite systems, by Clarabel's LDLᵀ.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

pub(crate) struct Cholesky {
    factors: QDLDLFactorisation<f64>,
    /// The matrix is factorised with a unit diagonal, so that one shift suits all rows.
    scales: Vec<f64>,
    /// Where each entry that was given went in the compressed matrix.
    slots: Vec<usize>,
}

impl Cholesky {
    /// `entries` are the row, column and value of the upper triangle; repeats add up. `shift` is added to the diagonal,
    /// relative to it. An `earlier` matrix with entries in the same places and order lends its ordering.
    pub fn new(
        size: usize,
        entries: impl Iterator<Item = (usize, usize, f64)>,
        shift: f64,
        earlier: Option<Self>,
    ) -> Option<Self> {
        let entries: Vec<(usize, usize, f64)> = entries.chain((0..size).map(|i| (i, i, 0.0))).collect();
        let mut scales = vec![0.0; size];
        entries.iter().filter(|(i, j, _)| i == j).for_each(|&(i, _, value)| scales[i] += value);
        scales.iter_mut().for_each(|scale: &mut f64| *scale = if *scale > 0.0 { scale.sqrt().recip() } else { 1.0 });
        let values = |slots: &[usize], count: usize| {
            let mut values = vec![0.0; count];
            entries.iter().zip(slots).for_each(|(&(i, j, value), &slot)| values[slot] += value * scales[i] * scales[j]);
            slots[slots.len() - size..].iter().for_each(|&diagonal| values[diagonal] += shift);
            values
        };
        if let Some(Self { mut factors, slots, .. }) = earlier {
            let count = factors.nnzA();
            factors.update_values(&(0..count).collect::<Vec<_>>(), &values(&slots, count));
            return factors.refactor().ok().map(|()| Self { factors, scales, slots });
        }
        let (rows, columns) = entries.iter().map(|&(i, j, _)| (i, j)).unzip();
        let mut matrix = CscMatrix::new_from_triplets(size, size, rows, columns, vec![1.0; entries.len()]);
        let slot = |&(i, j, _): &(usize, usize, f64)| {
            matrix.colptr[j] + matrix.rowval[matrix.colptr[j]..matrix.colptr[j + 1]].partition_point(|&row| row < i)
        };
        let slots: Vec<usize> = entries.iter().map(slot).collect();
        matrix.nzval = values(&slots, matrix.nnz());
        let settings =
            QDLDLSettings { regularize_eps: shift / 2.0, regularize_delta: shift, ..QDLDLSettings::default() };
        Some(Self { factors: QDLDLFactorisation::new(&matrix, Some(settings)).ok()?, scales, slots })
    }

    /// Replaces the right-hand side by the solution.
    pub fn solve(&mut self, vector: &mut [f64]) {
        vector.iter_mut().zip(&self.scales).for_each(|(entry, scale)| *entry *= scale);
        self.factors.solve(vector);
        vector.iter_mut().zip(&self.scales).for_each(|(entry, scale)| *entry *= scale);
    }
}
