//! Lowers the curvature that pairs of sites need, by Newton's method on their gradients.
//!
//! A pair needs L ≥ Lᵢⱼ = |gⱼ − gᵢ|² / 2Dᵢⱼ, where the gap Dᵢⱼ is how far site j lies above the tangent plane at site i.
//! Lᵢⱼ is convex in the gradients. For rising powers, the cost to be lowered is
//!
//! ```text
//!     Σ (Lᵢⱼ / unit)^power  −  barrier·Σ ln Dᵢⱼ  +  Σ pullᵢ·|gᵢ − estimateᵢ|² / 2
//! ```
//!
//! The barrier keeps every gap positive, so every iterate is valid. A step that fails or does not help is not taken.

use glam::{DMat2, DVec2};

use super::round::outer;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::base::sparse::Cholesky;
use crate::core::mesh::{PerVertex, VertexId};

/// Stands in for an infinite curvature, so that the arithmetic stays finite.
pub(super) const GREATEST_CURVATURE: f64 = 1e30;
/// Scales the squared distances to a site's partners into the square of a typical difference of gradients.
const PULL_STRENGTH: f64 = 20.0;
/// The barrier starts this many times under the worst curvature. A weak one would let the steps run into a wall and stick.
const FIRST_BARRIER_DIVISOR: f64 = 10.0;
/// The barrier is weakened by this factor at a time, which a few steps can follow.
const BARRIER_DIVISOR: f64 = 4.0;
/// Under this the barrier hardly moves the minimum.
const LEAST_BARRIER: f64 = 0.02;
/// A step cut to less than this share is far from the minimum, so the barrier stays as it is.
const SHORT_STEP: f64 = 0.4;
/// Enough steps to weaken the barrier from its greatest start.
const MOST_BARRIER_STEPS: usize = 60;
/// Higher powers stress the worst pairs, which alone set the curvature.
const HIGHER_POWERS: [i32; 2] = [2, 4];
/// Each power starts near its minimum, so a few steps are enough.
const STEPS_PER_POWER: usize = 5;
/// The worst pair starts each power at this many units, so that it outweighs the other terms without swamping them.
const WORST_IN_UNITS: f64 = 3.0;
/// A tenth of the mean curvature. Pairs that need less are not worth stressing.
const LEAST_UNIT: f64 = 0.1;
/// Added to the Hessian's diagonal, so that rounding cannot make it indefinite.
const DIAGONAL_SHIFT: f64 = 1e-14;
/// The line search starts beyond the Newton step, which falls short on high powers.
const LONGEST_STEP: f64 = 1.4;
/// Each trial is this share of the last, so that the second is about the Newton step.
const STEP_SHRINK: f64 = 0.7;
/// The last trial is about a millionth of the Newton step.
const MOST_TRIALS: i32 = 40;

/// An ordered pair of sites, in round coordinates.
pub(super) struct Pair {
    pub from: VertexId,
    pub to: VertexId,
    pub offset: DVec2,
    /// The difference in height, with a little slack, so that pairs as close as rounding ask for nothing.
    pub rise: f64,
}

impl Pair {
    /// Dᵢⱼ
    fn gap(&self, gradients: &PerVertex<DVec2>) -> f64 {
        self.rise - gradients[self.from].dot(self.offset)
    }

    /// Lᵢⱼ
    fn curvature(&self, gradients: &PerVertex<DVec2>) -> f64 {
        let gap = self.gap(gradients);
        if gap > 0.0 { gradients[self.to].distance_squared(gradients[self.from]) / (2.0 * gap) } else { f64::INFINITY }
    }
}

pub(super) fn largest_curvature(pairs: &[Pair], gradients: &PerVertex<DVec2>) -> f64 {
    pairs.iter().map(|pair| pair.curvature(gradients)).fold(0.0, f64::max)
}

/// The cost at the top of this file.
pub(super) struct Problem {
    pairs: Vec<Pair>,
    estimates: PerVertex<DVec2>,
    pulls: PerVertex<f64>,
    /// The gradients of flat stretches are settled already.
    is_free: PerVertex<bool>,
    power: i32,
    unit: f64,
    barrier: f64,
}

/// The cost's first and second derivatives by the gradients.
struct Derivatives {
    first: PerVertex<DVec2>,
    /// The 2×2 blocks on the Hessian's diagonal.
    diagonal: PerVertex<DMat2>,
    /// The blocks above it, with their row and column. Repeats add up.
    above_diagonal: Vec<(VertexId, VertexId, DMat2)>,
}

impl Problem {
    pub fn new(pairs: Vec<Pair>, estimates: PerVertex<DVec2>, is_free: PerVertex<bool>) -> Self {
        // The mean curvature is 1, so gradients differ about as much as points do.
        let mut spreads = PerVertex::filled(0.0, estimates.len());
        for pair in &pairs {
            spreads[pair.from] += pair.offset.length_squared() / PULL_STRENGTH;
        }
        let pulls = spreads.iter().map(|&spread| if spread > 0.0 { PULL_STRENGTH / spread } else { 1.0 }).collect();
        Self { pairs, estimates, pulls, is_free, power: 1, unit: 1.0, barrier: 1.0 }
    }

    /// Improves gradients at which every gap is positive.
    pub fn minimise(mut self, mut gradients: PerVertex<DVec2>, progress: &Progress) -> Result<PerVertex<DVec2>> {
        // Every Hessian has the same pattern, so each factorisation lends its ordering to the next.
        let mut factors: Option<Cholesky> = None;

        let worst = largest_curvature(&self.pairs, &gradients);
        self.barrier = worst.clamp(1.0, GREATEST_CURVATURE) / FIRST_BARRIER_DIVISOR;
        for _ in 0..MOST_BARRIER_STEPS {
            progress.check()?;
            let length = self.improve(&mut gradients, &mut factors);
            if self.barrier < LEAST_BARRIER {
                break;
            }
            let was_cut_short = length.is_some_and(|length| length < SHORT_STEP);
            if !was_cut_short {
                self.barrier /= BARRIER_DIVISOR;
            }
        }

        for power in HIGHER_POWERS {
            self.power = power;
            self.unit = (largest_curvature(&self.pairs, &gradients) / WORST_IN_UNITS).max(LEAST_UNIT);
            for _ in 0..STEPS_PER_POWER {
                progress.check()?;
                self.improve(&mut gradients, &mut factors);
            }
        }
        Ok(gradients)
    }

    /// One Newton step with a line search. Returns the share of the step that was taken, if any helped.
    fn improve(&self, gradients: &mut PerVertex<DVec2>, factors: &mut Option<Cholesky>) -> Option<f64> {
        let derivatives = self.derivatives(gradients);
        *factors = Cholesky::new(2 * gradients.len(), derivatives.hessian_entries(), DIAGONAL_SHIFT, factors.take());
        let mut step: Vec<f64> = derivatives.first.iter().flat_map(|own| own.to_array()).collect();
        factors.as_mut()?.solve(&mut step);
        let length = self.best_length(gradients, &step)?;
        *gradients = moved(gradients, &step, length);
        Some(length)
    }

    /// Shortens the step until the cost has fallen and stops falling. `None` if it never falls.
    fn best_length(&self, gradients: &PerVertex<DVec2>, step: &[f64]) -> Option<f64> {
        let cost_before = self.cost(gradients);
        let mut best_cost = f64::INFINITY;
        let mut best_length = 0.0;
        for trial in 0..MOST_TRIALS {
            let length = LONGEST_STEP * STEP_SHRINK.powi(trial);
            let cost = self.cost(&moved(gradients, step, length));
            if cost < best_cost {
                best_cost = cost;
                best_length = length;
            } else if best_cost < cost_before {
                break;
            }
        }
        if best_cost < cost_before { Some(best_length) } else { None }
    }

    /// Not a number where a gap is negative.
    fn cost(&self, gradients: &PerVertex<DVec2>) -> f64 {
        let mut cost = 0.0;
        for pair in &self.pairs {
            let ratio = pair.curvature(gradients) / self.unit;
            cost += ratio.powi(self.power) - self.barrier * pair.gap(gradients).ln();
        }
        for vertex in VertexId::all(gradients.len()) {
            cost += self.pulls[vertex] * gradients[vertex].distance_squared(self.estimates[vertex]) / 2.0;
        }
        cost
    }

    fn derivatives(&self, gradients: &PerVertex<DVec2>) -> Derivatives {
        let vertices = VertexId::all(gradients.len());
        let from_pull = |vertex: VertexId| (gradients[vertex] - self.estimates[vertex]) * self.pulls[vertex];
        let mut derivatives = Derivatives {
            first: vertices.clone().map(from_pull).collect(),
            diagonal: self.pulls.iter().map(|&pull| DMat2::IDENTITY * pull).collect(),
            above_diagonal: Vec::new(),
        };
        for pair in &self.pairs {
            self.add_pair(pair, gradients, &mut derivatives);
        }
        for vertex in vertices {
            if !self.is_free[vertex] {
                derivatives.first[vertex] = DVec2::ZERO;
            }
        }
        derivatives
    }

    /// Adds the derivatives of one pair's ratio^power − barrier·ln gap, where the ratio is Lᵢⱼ / unit.
    #[inline]
    fn add_pair(&self, pair: &Pair, gradients: &PerVertex<DVec2>, derivatives: &mut Derivatives) {
        let Pair { from, to, offset, .. } = *pair;
        let gap = pair.gap(gradients);
        let ratio = pair.curvature(gradients) / self.unit;
        let turn = gradients[to] - gradients[from];
        // The derivative of −ln gap by the gradient at `from`.
        let wall = offset / gap;

        // The first and second derivatives of ratio^power by the ratio.
        let power = f64::from(self.power);
        let power_slope = power * ratio.powi(self.power - 1);
        let power_bend = power * (power - 1.0) * ratio.powi((self.power - 2).max(0));

        // The ratio's derivatives by the two gradients. Its Hessian is JᵀJ / (gap·unit), with J = [shear, identity].
        let by_to = turn / (gap * self.unit);
        let by_from = wall * ratio - by_to;
        let shear = outer(turn, wall) - DMat2::IDENTITY;
        let stiffness = power_slope / (gap * self.unit);

        derivatives.first[from] += by_from * power_slope + wall * self.barrier;
        derivatives.first[to] += by_to * power_slope;
        derivatives.diagonal[from] += shear.transpose() * shear * stiffness
            + outer(by_from, by_from) * power_bend
            + outer(wall, wall) * self.barrier;
        derivatives.diagonal[to] += DMat2::IDENTITY * stiffness + outer(by_to, by_to) * power_bend;
        if self.is_free[from] && self.is_free[to] {
            let mixed = shear.transpose() * stiffness + outer(by_from, by_to) * power_bend;
            let block = if from < to { (from, to, mixed) } else { (to, from, mixed.transpose()) };
            derivatives.above_diagonal.push(block);
        }
    }
}

impl Derivatives {
    /// The row, column and value of each entry in the upper triangle of the Hessian.
    fn hessian_entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let diagonal = VertexId::all(self.diagonal.len()).map(|vertex| (vertex, vertex, self.diagonal[vertex]));
        let blocks = diagonal.chain(self.above_diagonal.iter().copied());
        blocks.flat_map(block_entries).filter(|(row, column, _)| row <= column)
    }
}

fn block_entries((i, j, block): (VertexId, VertexId, DMat2)) -> [(usize, usize, f64); 4] {
    [(0, 0), (0, 1), (1, 1), (1, 0)]
        .map(|(row, column)| (2 * i.index() + row, 2 * j.index() + column, block.col(column)[row]))
}

/// The gradients less `length` times the step, which holds two entries for each.
fn moved(gradients: &PerVertex<DVec2>, step: &[f64], length: f64) -> PerVertex<DVec2> {
    gradients.iter().zip(step.chunks(2)).map(|(own, step)| own - DVec2::from_slice(step) * length).collect()
}
