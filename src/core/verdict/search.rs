//! The search for a certificate on a triangle: its cells, and where to cut them.

use std::marker::PhantomData;

use glam::DVec3;

use super::bisection::{Bisect, Settled, least_or_nan, settle};
use super::tolerance::CERTIFICATE_SHARE;
use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::bezier::{Coefficient, Net, indices, seen_from};

/// The cuts allowed for one piece: about a millisecond of work.
pub(crate) const BUDGET: usize = 2_000;

pub(crate) enum Outcome {
    Proven,
    Undecided,
    /// The measure is below the tolerance at `at`, a corner of a small cell with its centroid at `near`.
    Violated {
        at: DVec3,
        near: DVec3,
    },
}

/// Decides whether a concave `measure` of the net stays non-negative, in at most `budget` cuts.
pub(crate) fn search<T: Coefficient>(
    net: &Net<T>,
    measure: impl Fn(T) -> f64,
    tolerance: f64,
    budget: usize,
) -> Outcome {
    let cells = TriangleCells { measure, tolerance, coefficient: PhantomData };
    // Most nets pass at once, and need not be copied into a cell.
    if cells.least(net) >= -CERTIFICATE_SHARE * tolerance {
        return Outcome::Proven;
    }
    match settle(&cells, Cell { net: net.clone(), corners: CORNERS }, tolerance, budget) {
        Settled::Proven => Outcome::Proven,
        Settled::Undecided => Outcome::Undecided,
        Settled::Violated { cell, corner } => {
            Outcome::Violated { at: cell.corners[corner], near: cell.corners.iter().sum::<DVec3>() / 3.0 }
        }
    }
}

/// A part of the triangle, with its corners in barycentric coordinates of the whole.
struct Cell<T> {
    net: Net<T>,
    corners: [DVec3; 3],
}

struct TriangleCells<T, Measure> {
    measure: Measure,
    tolerance: f64,
    coefficient: PhantomData<T>,
}

impl<T: Coefficient, Measure: Fn(T) -> f64> Bisect for TriangleCells<T, Measure> {
    type Cell = Cell<T>;

    fn lower_bound(&self, cell: &Cell<T>) -> f64 {
        self.least(&cell.net)
    }

    fn lowest_corner(&self, cell: &Cell<T>) -> (usize, f64) {
        let values = DVec3::from_array([0, 1, 2].map(|corner| (self.measure)(cell.net.corner(corner))));
        (values.min_position(), values.min_element())
    }

    fn halves(&self, cell: &Cell<T>, lower_bound: f64) -> Option<[Cell<T>; 2]> {
        if cell.net.degree == 0 {
            return None;
        }
        let corner = match (0..3).find(|&corner| self.needs_narrower_angle(&cell.net, corner)) {
            Some(corner) => corner,
            None => self.corner_across_valley(cell, lower_bound),
        };
        let middle = (cell.corners[next(corner)] + cell.corners[previous(corner)]) / 2.0;
        let [first, second] = cell.net.bisect(corner);
        let mut halves = [Cell { net: first, corners: cell.corners }, Cell { net: second, corners: cell.corners }];
        halves[0].corners[previous(corner)] = middle;
        halves[1].corners[next(corner)] = middle;
        Some(halves)
    }
}

impl<T: Coefficient, Measure: Fn(T) -> f64> TriangleCells<T, Measure> {
    fn least(&self, net: &Net<T>) -> f64 {
        least_or_nan(net.ordinates.iter().map(|&coefficient| (self.measure)(coefficient)))
    }

    /// Where the net touches zero at a corner, shrinking the cell never ends, because it looks the same at every scale.
    /// Bisecting the angle there does. The sign of it is that the first row of the net that is not zero dips between
    /// its ends.
    fn needs_narrower_angle(&self, net: &Net<T>, corner: usize) -> bool {
        if (self.measure)(net.corner(corner)) > self.tolerance {
            return false;
        }
        for distance in 0..=net.degree {
            let value = |along: usize| {
                (self.measure)(net.get(seen_from(corner, [net.degree - distance, distance - along, along])))
            };
            if (0..=distance).any(|along| value(along).abs() > self.tolerance) {
                let ends_hold = value(0) >= -self.tolerance && value(distance) >= -self.tolerance;
                return ends_hold && (0..=distance).any(|along| value(along) < -self.tolerance);
            }
        }
        false
    }

    /// The cut goes across the direction in which the net bends most at its lowest coefficient, so that cells grow thin
    /// along a narrow valley instead of many.
    fn corner_across_valley(&self, cell: &Cell<T>, lower_bound: f64) -> usize {
        let degree = cell.net.degree;
        let slot = cell.net.ordinates.iter().position(|&coefficient| (self.measure)(coefficient) == lower_bound);
        let lowest = indices(degree).nth(slot.unwrap_or(0)).unwrap_or([degree, 0, 0]);
        let is_corner = lowest.contains(&degree);
        let merit = |corner: usize| {
            if is_corner {
                cell.corners[next(corner)].distance_squared(cell.corners[previous(corner)])
            } else {
                self.bend_opposite(&cell.net, lowest, corner)
            }
        };
        DVec3::from_array([0, 1, 2].map(merit)).max_position()
    }

    /// The sum of the two neighbours of a coefficient, parallel to the edge opposite `corner`.
    fn bend_opposite(&self, net: &Net<T>, at: [usize; 3], corner: usize) -> f64 {
        let (own, following, preceding) = (at[corner], at[next(corner)], at[previous(corner)]);
        if following == 0 || preceding == 0 {
            return f64::NEG_INFINITY;
        }
        let beside = |at: [usize; 3]| (self.measure)(net.get(seen_from(corner, at)));
        beside([own, following + 1, preceding - 1]) + beside([own, following - 1, preceding + 1])
    }
}
