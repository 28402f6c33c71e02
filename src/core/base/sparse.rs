//! Sparse symmetric positive definite systems, by Clarabel's LDLᵀ.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

/// A row, a column and a value.
type Entry = (usize, usize, f64);

/// A factorised matrix, ready to solve with.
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
    ///
    /// Returns `None` if the factorisation fails.
    pub fn new(size: usize, entries: impl Iterator<Item = Entry>, shift: f64, earlier: Option<Self>) -> Option<Self> {
        // A zero for each row comes last, so that the whole diagonal is stored and its slots are known.
        let entries: Vec<Entry> = entries.chain((0..size).map(|i| (i, i, 0.0))).collect();
        let scales = unit_diagonal_scales(size, &entries);

        if let Some(Self { mut factors, slots, .. }) = earlier {
            let count = factors.nnzA();
            let every_slot: Vec<usize> = (0..count).collect();
            factors.update_values(&every_slot, &compressed_values(&entries, &slots, &scales, shift, count));
            factors.refactor().ok()?;
            return Some(Self { factors, scales, slots });
        }

        let (rows, columns) = entries.iter().map(|&(row, column, _)| (row, column)).unzip();
        let mut matrix = CscMatrix::new_from_triplets(size, size, rows, columns, vec![1.0; entries.len()]);
        let slots: Vec<usize> = entries.iter().map(|&(row, column, _)| slot_of(&matrix, row, column)).collect();
        matrix.nzval = compressed_values(&entries, &slots, &scales, shift, matrix.nnz());
        let settings =
            QDLDLSettings { regularize_eps: shift / 2.0, regularize_delta: shift, ..QDLDLSettings::default() };
        let factors = QDLDLFactorisation::new(&matrix, Some(settings)).ok()?;
        Some(Self { factors, scales, slots })
    }

    /// Replaces the right-hand side by the solution.
    pub fn solve(&mut self, vector: &mut [f64]) {
        self.scale(vector);
        self.factors.solve(vector);
        self.scale(vector);
    }

    fn scale(&self, vector: &mut [f64]) {
        for (entry, scale) in vector.iter_mut().zip(&self.scales) {
            *entry *= scale;
        }
    }
}

/// The factor for each row and column that makes its diagonal entry 1. It is 1 where that entry is not positive.
fn unit_diagonal_scales(size: usize, entries: &[Entry]) -> Vec<f64> {
    let mut diagonal: Vec<f64> = vec![0.0; size];
    for &(row, column, value) in entries {
        if row == column {
            diagonal[row] += value;
        }
    }
    diagonal.into_iter().map(|entry| if entry > 0.0 { entry.sqrt().recip() } else { 1.0 }).collect()
}

/// Where the compressed matrix stores an entry.
fn slot_of(matrix: &CscMatrix<f64>, row: usize, column: usize) -> usize {
    let start = matrix.colptr[column];
    let rows = &matrix.rowval[start..matrix.colptr[column + 1]];
    start + rows.partition_point(|&earlier| earlier < row)
}

/// The `count` values of the compressed matrix, scaled and shifted. The last of `slots` are those of the diagonal.
fn compressed_values(entries: &[Entry], slots: &[usize], scales: &[f64], shift: f64, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    for (&(row, column, value), &slot) in entries.iter().zip(slots) {
        values[slot] += value * scales[row] * scales[column];
    }
    for &diagonal in &slots[slots.len() - scales.len()..] {
        values[diagonal] += shift;
    }
    values
}
