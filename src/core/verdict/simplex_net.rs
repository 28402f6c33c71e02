//! Convexity of a simplex's net: the piecewise linear function on T(d, m) through the ordinates.

use super::finding::{Fault, Verdict};
use super::simplex_search::search_simplex;
use super::tolerance::hessian_gain;
use crate::core::base::error::Result;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::lattice::{count, multi_indices, raised, rank, share};
use crate::core::bezier::simplex::BezierSimplex;

/// A mixed derivative is strictly negative if it is this many tolerances under zero.
const STRICT_MARGIN: f64 = 1e4;
/// The lattices on which a function is tried for strong convexity, from coarse to fine.
const SAMPLED_DEGREES: [usize; 5] = [2, 3, 7, 20, 60];
/// Finer lattices than this are left out, so that typing a formula stays quick.
const MOST_SAMPLES: usize = 3_000;

/// A failed inequality of Goodman and Peters' (3.3): a ridge of the net.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NetFault {
    /// The multi-indices at the ends of the ridge.
    pub edge: [Vec<usize>; 2],
    /// The two that face each other across it.
    pub across: [Vec<usize>; 2],
    /// The sum of the ordinates across, less that of those on the edge: negative.
    pub defect: f64,
}

/// What refinement will do to a net, by Prautzsch's Theorem 5.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    /// Every mixed derivative along two edges is strictly negative.
    MustBecomeConvex,
    /// One is positive somewhere.
    NeverConvex,
    Open,
}

impl BezierSimplex {
    /// Whether the net is convex, which is enough for the polynomial to be. From dimension 3 on, it depends on the order of
    /// the vertices.
    pub fn is_net_convex(&self) -> bool {
        self.net_faults(ROUNDING * self.scale()).next().is_none()
    }

    /// The pairs 0 ≤ i < j ≤ m, each as [i − 1, i, j − 1, j], where −1 is m.
    fn edge_pairs(&self) -> Vec<[usize; 4]> {
        let m = self.dimension();
        let mut pairs = Vec::new();
        for j in 1..=m {
            for i in 0..j {
                pairs.push([(i + m) % (m + 1), i, j - 1, j]);
            }
        }
        pairs
    }

    pub(crate) fn net_faults(&self, tolerance: f64) -> impl Iterator<Item = NetFault> + use<> {
        let mut faults = Vec::new();
        if self.degree < 2 {
            return faults.into_iter();
        }
        let pairs = self.edge_pairs();
        let sum = |pair: &[Vec<usize>; 2]| self.ordinates[rank(&pair[0])] + self.ordinates[rank(&pair[1])];
        for base in multi_indices(self.dimension(), self.degree - 2) {
            for &[before_i, i, before_j, j] in &pairs {
                let edge = [raised(&base, &[before_i, before_j]), raised(&base, &[i, j])];
                let across = [raised(&base, &[i, before_j]), raised(&base, &[before_i, j])];
                let defect = sum(&across) - sum(&edge);
                if defect < -tolerance {
                    faults.push(NetFault { edge, across, defect });
                }
            }
        }
        faults.into_iter()
    }

    /// The derivative along the edge from one vertex to another.
    pub(super) fn along_edge(&self, from: usize, to: usize) -> Self {
        let mut steps = vec![0.0; self.vertices.len()];
        steps[to] += 1.0;
        steps[from] -= 1.0;
        self.differenced(&steps)
    }

    pub(crate) fn outlook(&self) -> Outlook {
        let tolerance = ROUNDING * self.scale() * hessian_gain(self.degree);
        if self.mixed_derivatives_stay_under(0.0, tolerance) == Verdict::Violated {
            return Outlook::NeverConvex;
        }
        if self.mixed_derivatives_stay_under(-STRICT_MARGIN * tolerance, tolerance) == Verdict::Proven {
            return Outlook::MustBecomeConvex;
        }
        Outlook::Open
    }

    fn mixed_derivatives_stay_under(&self, ceiling: f64, tolerance: f64) -> Verdict {
        let mut worst = Verdict::Proven;
        for [before_i, i, before_j, j] in self.edge_pairs() {
            let mixed = self.along_edge(before_i, i).along_edge(before_j, j);
            let fault = |point: Vec<f64>, values: Vec<f64>| Fault {
                point,
                value: values[0],
                direction: None,
                depth: values[0],
            };
            worst = worst.max(search_simplex(vec![mixed], |values| ceiling - values[0], tolerance, fault).verdict());
        }
        worst
    }

    /// Whether a function meets the inequalities (3.4) of strong convexity on a few lattices. Samples can refute it,
    /// but prove nothing.
    pub(crate) fn seems_strongly_convex(&self, function: impl Fn(&[f64]) -> Result<f64>) -> Result<bool> {
        for degree in SAMPLED_DEGREES {
            if count(self.dimension(), degree) > MOST_SAMPLES {
                break;
            }
            if !Self::sampled(self.vertices.clone(), degree, &function)?.is_net_convex() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The points of the net, in the order of the ordinates.
    pub(crate) fn abscissae(&self) -> impl Iterator<Item = Vec<f64>> {
        multi_indices(self.dimension(), self.degree).map(|index| self.point(&share(&index)))
    }
}
