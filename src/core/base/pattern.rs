//! Symmetric matrices that share one pattern of entries, and their Cholesky factors by faer.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{MatMut, Side};

/// Where the entries of the upper triangle stand, column by column. A matrix is then just the list of their values.
pub(crate) struct Pattern {
    /// Where each column begins in `rows`, and where the last one ends.
    pub starts: Vec<usize>,
    pub rows: Vec<usize>,
    /// The order of elimination, which is found once for all the matrices.
    symbolic: SymbolicLlt<usize>,
}

/// A factorised matrix, ready to solve with.
pub(crate) struct Factors {
    llt: Llt<usize, f64>,
    size: usize,
}

impl Pattern {
    /// Each column lists its rows in increasing order, and ends with the diagonal. `None` if memory runs out.
    pub fn new(columns: impl Iterator<Item = Vec<usize>>) -> Option<Self> {
        let mut starts = vec![0];
        let mut rows = Vec::new();
        for column in columns {
            rows.extend(column);
            starts.push(rows.len());
        }
        let symbolic = SymbolicLlt::try_new(structure(&starts, &rows), Side::Upper).ok()?;
        Some(Self { starts, rows, symbolic })
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where an entry of the upper triangle is stored.
    pub fn slot(&self, row: usize, column: usize) -> usize {
        let start = self.starts[column];
        start + self.rows[start..self.starts[column + 1]].partition_point(|&earlier| earlier < row)
    }

    /// The row and the column of each slot.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize)> {
        let of_column = |column: usize| {
            self.rows[self.starts[column]..self.starts[column + 1]].iter().map(move |&row| (row, column))
        };
        (0..self.size()).flat_map(of_column)
    }

    pub fn times(&self, matrix: &[f64], vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for ((row, column), value) in self.entries().zip(matrix) {
            product[row] += value * vector[column];
            if row != column {
                product[column] += value * vector[row];
            }
        }
        product
    }

    /// `None` if the matrix is not positive definite, as far as rounding can tell.
    pub fn factorised(&self, matrix: &[f64]) -> Option<Factors> {
        let matrix = SparseColMatRef::new(structure(&self.starts, &self.rows), matrix);
        let llt = Llt::try_new_with_symbolic(self.symbolic.clone(), matrix, Side::Upper).ok()?;
        Some(Factors { llt, size: self.size() })
    }
}

fn structure<'a>(starts: &'a [usize], rows: &'a [usize]) -> SymbolicSparseColMatRef<'a, usize> {
    let size = starts.len() - 1;
    SymbolicSparseColMatRef::new_checked(size, size, starts, None, rows)
}

impl Factors {
    /// Replaces any number of right-hand sides, laid end to end, by their solutions.
    pub fn solve(&self, vectors: &mut [f64]) {
        let count = vectors.len() / self.size;
        self.llt.solve_in_place(MatMut::from_column_major_slice_mut(vectors, self.size, count));
    }
}

pub(crate) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
