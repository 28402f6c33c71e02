//! The one search for a certificate, on cells of any shape and dimension.
//!
//! It decides whether a concave measure of a Bézier net stays non-negative. If the measure is non-negative on every
//! coefficient, it is on the whole cell: that is the certificate. Corner coefficients are true values, so a negative one
//! is a witness. Otherwise the most doubtful cell is cut in two. A coefficient that is not a number decides nothing.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::tolerance::{CERTIFICATE_SHARE, WITNESS_SHARE};

/// What the search needs to know about one kind of cell.
pub(super) trait Bisect {
    type Cell;

    /// The least measure of any coefficient, or NaN if one is.
    fn lower_bound(&self, cell: &Self::Cell) -> f64;

    /// The corner with the least measure, and that measure.
    fn lowest_corner(&self, cell: &Self::Cell) -> (usize, f64);

    /// `None` if cutting cannot help.
    fn halves(&self, cell: &Self::Cell, lower_bound: f64) -> Option<[Self::Cell; 2]>;
}

pub(super) enum Settled<Cell> {
    Proven,
    Undecided,
    Violated { cell: Cell, corner: usize },
}

/// `budget` is the number of cuts allowed.
pub(super) fn settle<B: Bisect>(cells: &B, whole: B::Cell, tolerance: f64, budget: usize) -> Settled<B::Cell> {
    let is_certain = |lower_bound: f64| lower_bound >= -CERTIFICATE_SHARE * tolerance;
    let mut current = Doubtful { lower_bound: cells.lower_bound(&whole), cell: whole };
    if is_certain(current.lower_bound) {
        return Settled::Proven;
    }
    let mut waiting = BinaryHeap::new();
    for _ in 0..=budget {
        let (corner, value) = cells.lowest_corner(&current.cell);
        if value < -WITNESS_SHARE * tolerance {
            return Settled::Violated { cell: current.cell, corner };
        }
        if current.lower_bound.is_nan() {
            return Settled::Undecided;
        }
        let Some(halves) = cells.halves(&current.cell, current.lower_bound) else { return Settled::Undecided };
        for cell in halves {
            let lower_bound = cells.lower_bound(&cell);
            if !is_certain(lower_bound) {
                waiting.push(Doubtful { lower_bound, cell });
            }
        }
        let Some(worst) = waiting.pop() else { return Settled::Proven };
        current = worst;
    }
    Settled::Undecided
}

/// The least of some numbers, or NaN if one is. `f64::min` would pass over it.
#[inline]
pub(super) fn least_or_nan(values: impl Iterator<Item = f64>) -> f64 {
    let mut least = f64::INFINITY;
    for value in values {
        if value < least || value.is_nan() {
            least = value;
        }
    }
    least
}

/// A cell that is neither proven nor refuted. The lowest bound comes first out of a heap.
struct Doubtful<Cell> {
    lower_bound: f64,
    cell: Cell,
}

impl<Cell> Ord for Doubtful<Cell> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.lower_bound.total_cmp(&self.lower_bound)
    }
}

impl<Cell> PartialOrd for Doubtful<Cell> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Cell> PartialEq for Doubtful<Cell> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<Cell> Eq for Doubtful<Cell> {}
