//! Decides whether a concave measure of a Bézier net stays non-negative, by bisection.
//!
//! If the measure is non-negative on every coefficient, it is on the whole triangle: that is the certificate. Corner
//! coefficients are true values, so a negative one is a witness. Otherwise the most doubtful cell is cut in two.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use glam::DVec3;

use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::bezier::{Coefficient, Net, indices, seen_from};

pub(crate) enum Outcome {
    Proven,
    Undecided,
    /// The measure is below the tolerance at `at`, a corner of a small cell with its centroid at `near`.
    Violated {
        at: DVec3,
        near: DVec3,
    },
}

struct Cell<T> {
    net: Net<T>,
    corners: [DVec3; 3],
    least: f64,
}

/// `budget` is the number of cuts allowed. A witness lies further under zero than a certificate tolerates, so that no
/// rounding can make one point serve as both.
pub(crate) fn search<T: Coefficient>(
    net: &Net<T>,
    measure: impl Fn(T) -> f64,
    tolerance: f64,
    budget: usize,
) -> Outcome {
    let least = |net: &Net<T>| {
        net.ordinates.iter().map(|&b| measure(b)).fold(f64::INFINITY, |a, b| if b >= a || a.is_nan() { a } else { b })
    };
    let lowest = least(net);
    if lowest >= -0.9 * tolerance {
        return Outcome::Proven;
    }
    let mut cell = Cell { least: lowest, net: net.clone(), corners: CORNERS };
    let mut doubtful = BinaryHeap::new();
    for _ in 0..=budget {
        let values = DVec3::from_array([0, 1, 2].map(|corner| measure(cell.net.corner(corner))));
        if values.min_element() < -1.1 * tolerance {
            return Outcome::Violated {
                at: cell.corners[values.min_position()],
                near: cell.corners.iter().sum::<DVec3>() / 3.0,
            };
        }
        if cell.net.degree == 0 || cell.least.is_nan() {
            return Outcome::Undecided;
        }
        let corner = corner_to_bisect(&cell, &measure, tolerance);
        let middle = (cell.corners[next(corner)] + cell.corners[previous(corner)]) / 2.0;
        for (net, moved) in cell.net.bisect(corner).into_iter().zip([previous(corner), next(corner)]) {
            let mut half = Cell { least: least(&net), net, corners: cell.corners };
            half.corners[moved] = middle;
            if half.least < -0.9 * tolerance {
                doubtful.push(half);
            }
        }
        let Some(worst) = doubtful.pop() else { return Outcome::Proven };
        cell = worst;
    }
    Outcome::Undecided
}

/// Where the net touches zero at a corner, shrinking the cell never ends, because it looks the same at every scale.
/// Bisecting the angle there does. Elsewhere the cut goes across the direction in which the net bends most at its
/// lowest coefficient, so that cells grow thin along a narrow valley instead of many.
fn corner_to_bisect<T: Coefficient>(cell: &Cell<T>, measure: &impl Fn(T) -> f64, tolerance: f64) -> usize {
    let degree = cell.net.degree;
    let needs_narrower_angle = |&corner: &usize| {
        if measure(cell.net.corner(corner)) > tolerance {
            return false;
        }
        let row = |distance: usize| {
            (0..=distance).map(move |along| {
                measure(cell.net.get(seen_from(corner, [degree - distance, distance - along, along])))
            })
        };
        let leading = (0..=degree).find(|&distance| row(distance).any(|value| value.abs() > tolerance));
        leading.is_some_and(|distance| {
            let ends_hold = row(distance).step_by(distance.max(1)).all(|value| value >= -tolerance);
            ends_hold && row(distance).any(|value| value < -tolerance)
        })
    };
    (0..3).find(needs_narrower_angle).unwrap_or_else(|| {
        let slot = cell.net.ordinates.iter().position(|&b| measure(b) == cell.least);
        let lowest = indices(degree).nth(slot.unwrap_or(0)).unwrap_or([degree, 0, 0]);
        let bend = |corner: usize| {
            let (own, following, preceding) = (lowest[corner], lowest[next(corner)], lowest[previous(corner)]);
            let beside = |at: [usize; 3]| measure(cell.net.get(seen_from(corner, at)));
            if following == 0 || preceding == 0 {
                return f64::NEG_INFINITY;
            }
            beside([own, following + 1, preceding - 1]) + beside([own, following - 1, preceding + 1])
        };
        let opposite_length =
            |corner: usize| cell.corners[next(corner)].distance_squared(cell.corners[previous(corner)]);
        let is_corner = lowest.contains(&degree);
        DVec3::from_array([0, 1, 2].map(|corner| if is_corner { opposite_length(corner) } else { bend(corner) }))
            .max_position()
    })
}

impl<T> Ord for Cell<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.least.total_cmp(&self.least)
    }
}

impl<T> PartialOrd for Cell<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Cell<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Cell<T> {}

/// The cuts allowed for one piece.
pub(crate) const BUDGET: usize = 2_000;
