//! Gradients near the estimates that allow a small curvature L.
//!
//! A pair of sites needs L ≥ Lᵢⱼ = |gⱼ − gᵢ|² / 2Dᵢⱼ, where Dᵢⱼ is how far site j lies above the tangent plane at site i.
//! Lᵢⱼ is convex in the gradients. Starting from the supporting planes, Newton's method lowers Σ Lᵢⱼᵖ for rising p, with a
//! barrier on each Dᵢⱼ and a pull towards the estimates. Every iterate is valid, and L is computed from the last, so
//! stopping early costs fairness and never correctness.

use glam::{DMat2, DVec2};

use super::Round;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::base::sparse::Cholesky;
use crate::core::data::gradient::Stencil;
use crate::core::mesh::VertexId;
use crate::core::scheme::convex::data::{ConvexData, LEVEL};
use crate::core::scheme::convex::support::Support;

/// Past this many sites only neighbours are optimised, which keeps the factors sparse; past the second, nothing is.
const MOST_FOR_TWO_RINGS: usize = 1_000;
const MOST_OPTIMISED: usize = 100_000;
const LEAST_BARRIER: f64 = 0.02;

/// A site in round coordinates.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub point: DVec2,
    pub z: f64,
    pub gradient: DVec2,
}

struct Pair {
    from: usize,
    to: usize,
    offset: DVec2,
    /// With a little slack, so that pairs as close as rounding ask for nothing.
    rise: f64,
}

impl Pair {
    fn gap(&self, gradients: &[DVec2]) -> f64 {
        self.rise - gradients[self.from].dot(self.offset)
    }

    fn curvature(&self, gradients: &[DVec2]) -> f64 {
        let gap = self.gap(gradients);
        if gap > 0.0 { gradients[self.to].distance_squared(gradients[self.from]) / (2.0 * gap) } else { f64::INFINITY }
    }
}

fn largest_curvature(pairs: &[Pair], gradients: &[DVec2]) -> f64 {
    pairs.iter().map(|pair| pair.curvature(gradients)).fold(0.0, f64::max)
}

pub(super) fn find(
    data: &ConvexData<'_>,
    support: &Support,
    round: &Round,
    progress: &Progress,
) -> Result<(Vec<Contact>, f64)> {
    let points: Vec<DVec2> = data.mesh.points.iter().map(|&point| round.point(point)).collect();
    let mut gradients: Vec<DVec2> = support.gradients.iter().map(|&gradient| round.gradient(gradient)).collect();
    let pairs_within = |rings: usize| pairs(data, support, &points, &gradients, rings);
    let (measured, pairs) = (pairs_within(2), pairs_within(if points.len() <= MOST_FOR_TWO_RINGS { 2 } else { 1 }));
    let mut problem = Problem {
        estimates: data.tangents.iter().map(|tangent| round.gradient(tangent.gradient)).collect(),
        pulls: vec![0.0; points.len()],
        is_free: support.flat_of.iter().map(Option::is_none).collect(),
        pairs,
        power: 1,
        unit: 1.0,
        barrier: 1.0,
    };
    // The mean curvature is 1, so gradients differ about as much as points do.
    problem.pairs.iter().for_each(|pair| problem.pulls[pair.from] += pair.offset.length_squared() / 20.0);
    problem.pulls.iter_mut().for_each(|pull| *pull = if *pull > 0.0 { 20.0 / *pull } else { 1.0 });
    if points.len() <= MOST_OPTIMISED {
        problem.minimise(&mut gradients, progress)?;
    }
    let curvature = largest_curvature(&measured, &gradients).clamp(1e-3, 1e30);
    let contacts = points.into_iter().zip(&data.tangents).zip(gradients).map(|((point, own), gradient)| Contact {
        point,
        z: own.z,
        gradient,
    });
    Ok((contacts.collect(), curvature))
}

fn pairs(data: &ConvexData<'_>, support: &Support, points: &[DVec2], supporting: &[DVec2], rings: usize) -> Vec<Pair> {
    let (mesh, mut stencil, mut pairs) = (&data.mesh, Stencil::default(), Vec::new());
    for from in mesh.vertex_ids() {
        stencil.start(from, None);
        let mut near: Vec<VertexId> =
            stencil.within(mesh, rings).iter().copied().chain(mesh.neighbours(from)).collect();
        near.sort_unstable();
        near.dedup();
        near.retain(|&to| {
            to != from && (support.flat_of[to].is_none() || support.flat_of[to] != support.flat_of[from])
        });
        pairs.extend(near.into_iter().map(|to| {
            let (offset, slack) = (points[to.index()] - points[from.index()], LEVEL / 10.0 * data.scale);
            let rise = (data.tangents[to].z - data.tangents[from].z).max(supporting[from.index()].dot(offset)) + slack;
            Pair { from: from.index(), to: to.index(), offset, rise }
        }));
    }
    pairs
}

/// Σ (Lᵢⱼ / unit)^power − barrier·Σ ln Dᵢⱼ + Σ pull·|g − estimate|² / 2
struct Problem {
    pairs: Vec<Pair>,
    estimates: Vec<DVec2>,
    pulls: Vec<f64>,
    /// The gradients of flat stretches are settled already.
    is_free: Vec<bool>,
    power: i32,
    unit: f64,
    barrier: f64,
}

fn outer(a: DVec2, b: DVec2) -> DMat2 {
    DMat2::from_cols(a * b.x, a * b.y)
}

impl Problem {
    fn minimise(&mut self, gradients: &mut Vec<DVec2>, progress: &Progress) -> Result<()> {
        // A weak barrier from the start would let Newton's method run into a wall and stick there.
        self.barrier = largest_curvature(&self.pairs, gradients).clamp(1.0, 1e30) / 10.0;
        let mut factors = None;
        for _ in 0..60 {
            progress.check()?;
            match self.improve(gradients, &mut factors) {
                _ if self.barrier < LEAST_BARRIER => break,
                Some(length) if length < 0.4 => {}
                _ => self.barrier /= 4.0,
            }
        }
        for power in [2, 4] {
            (self.power, self.unit) = (power, (largest_curvature(&self.pairs, gradients) / 3.0).max(0.1));
            for _ in 0..5 {
                progress.check()?;
                self.improve(gradients, &mut factors);
            }
        }
        Ok(())
    }

    /// Not a number outside the feasible set.
    fn cost(&self, gradients: &[DVec2]) -> f64 {
        let pairs = self.pairs.iter().map(|pair| {
            (pair.curvature(gradients) / self.unit).powi(self.power) - self.barrier * pair.gap(gradients).ln()
        });
        let pulls = gradients
            .iter()
            .zip(&self.estimates)
            .zip(&self.pulls)
            .map(|((own, estimate), pull)| pull * own.distance_squared(*estimate) / 2.0);
        pairs.chain(pulls).sum()
    }

    /// The cost's first derivatives, and its second as 2×2 blocks of the upper triangle.
    fn derivatives(&self, gradients: &[DVec2]) -> (Vec<DVec2>, Vec<(usize, usize, DMat2)>) {
        let mut slope: Vec<DVec2> =
            (0..gradients.len()).map(|i| (gradients[i] - self.estimates[i]) * self.pulls[i]).collect();
        let mut blocks: Vec<(usize, usize, DMat2)> =
            (0..gradients.len()).map(|i| (i, i, DMat2::IDENTITY * self.pulls[i])).collect();
        for pair @ &Pair { from, to, offset, .. } in &self.pairs {
            let (gap, ratio, p) = (pair.gap(gradients), pair.curvature(gradients) / self.unit, f64::from(self.power));
            let (wall, turn) = (offset / gap, gradients[to] - gradients[from]);
            let (first, second) = (p * ratio.powi(self.power - 1), p * (p - 1.0) * ratio.powi((self.power - 2).max(0)));
            // The ratio's derivatives: it bends only as turn + (turn ⊗ wall)·g does.
            let at_to = turn / (gap * self.unit);
            let (at_from, shear) = (wall * ratio - at_to, outer(turn, wall) - DMat2::IDENTITY);
            let stiffness = first / (gap * self.unit);
            slope[from] += at_from * first + wall * self.barrier;
            slope[to] += at_to * first;
            blocks[from].2 += shear.transpose() * shear * stiffness
                + outer(at_from, at_from) * second
                + outer(wall, wall) * self.barrier;
            blocks[to].2 += DMat2::IDENTITY * stiffness + outer(at_to, at_to) * second;
            if self.is_free[from] && self.is_free[to] {
                let across = shear.transpose() * stiffness + outer(at_from, at_to) * second;
                blocks.push(if from < to { (from, to, across) } else { (to, from, across.transpose()) });
            }
        }
        (0..slope.len()).filter(|&i| !self.is_free[i]).for_each(|i| slope[i] = DVec2::ZERO);
        (slope, blocks)
    }

    /// One Newton step with a line search. Returns the share of the step that was taken, if any helped.
    fn improve(&self, gradients: &mut Vec<DVec2>, factors: &mut Option<Cholesky>) -> Option<f64> {
        let (slope, blocks) = self.derivatives(gradients);
        let entries = blocks.iter().flat_map(|&(i, j, block)| {
            let all = [(0, 0), (0, 1), (1, 1), (1, 0)]
                .map(|(row, column)| (2 * i + row, 2 * j + column, block.col(column)[row]));
            all.into_iter().filter(|(row, column, _)| row <= column)
        });
        *factors = Cholesky::new(2 * slope.len(), entries, 1e-14, factors.take());
        let mut step: Vec<f64> = slope.iter().flat_map(|own| own.to_array()).collect();
        factors.as_mut()?.solve(&mut step);
        let moved = |length: f64| -> Vec<DVec2> {
            gradients.iter().zip(step.chunks(2)).map(|(own, step)| own - DVec2::from_slice(step) * length).collect()
        };
        let (before, mut best) = (self.cost(gradients), (f64::INFINITY, 0.0));
        for length in (0..40).map(|shrinks| 1.4 * 0.7f64.powi(shrinks)) {
            match self.cost(&moved(length)) {
                cost if cost < best.0 => best = (cost, length),
                _ if best.0 < before => break,
                _ => {}
            }
        }
        let length = (best.0 < before).then_some(best.1)?;
        *gradients = moved(length);
        Some(length)
    }
}
