//! Convexity of the net itself: the piecewise linear function on T(d, m) through the ordinates.

use super::{CONVEXITY_TOLERANCE, Verdict};
use crate::core::base::error::Result;
use crate::core::bezier::lattice::{count, multi_indices, raised, rank};
use crate::core::bezier::simplex::BezierSimplex;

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
        self.net_faults(CONVEXITY_TOLERANCE * self.scale()).next().is_none()
    }

    /// The pairs 0 ≤ i < j ≤ m, each as [i − 1, i, j − 1, j], where −1 is m.
    fn edge_pairs(&self) -> impl Iterator<Item = [usize; 4]> + use<> {
        let m = self.dimension();
        (1..=m).flat_map(move |j| (0..j).map(move |i| [(i + m) % (m + 1), i, j - 1, j]))
    }

    pub(crate) fn net_faults(&self, tolerance: f64) -> impl Iterator<Item = NetFault> {
        let bases = self.degree.checked_sub(2).into_iter().flat_map(|degree| multi_indices(self.dimension(), degree));
        bases.flat_map(move |base| {
            self.edge_pairs().filter_map(move |[before_i, i, before_j, j]| {
                let [edge, across] = [[[before_i, before_j], [i, j]], [[i, before_j], [before_i, j]]]
                    .map(|pair| pair.map(|axes| raised(&base, &axes)));
                let sum = |pair: &[Vec<usize>; 2]| self.ordinates[rank(&pair[0])] + self.ordinates[rank(&pair[1])];
                let defect = sum(&across) - sum(&edge);
                (defect < -tolerance).then_some(NetFault { edge, across, defect })
            })
        })
    }

    /// The derivative along the edge from one vertex to another.
    pub(super) fn along_edge(&self, from: usize, to: usize) -> Self {
        self.differenced(
            &(0..self.vertices.len())
                .map(|vertex| f64::from(vertex == to) - f64::from(vertex == from))
                .collect::<Vec<_>>(),
        )
    }

    pub(crate) fn outlook(&self) -> Outlook {
        let tolerance = CONVEXITY_TOLERANCE * self.scale();
        let verdicts = |margin: f64| -> Vec<Verdict> {
            let judge = |[before_i, i, before_j, j]: [usize; 4]| {
                super::simplex::search(
                    &[self.along_edge(before_i, i).along_edge(before_j, j)],
                    |mixed| -mixed[0] - margin,
                    tolerance,
                )
                .0
            };
            self.edge_pairs().map(judge).collect()
        };
        if verdicts(0.0).contains(&Verdict::Violated) {
            Outlook::NeverConvex
        } else if verdicts(1e4 * tolerance).iter().all(|&verdict| verdict == Verdict::Proven) {
            Outlook::MustBecomeConvex
        } else {
            Outlook::Open
        }
    }

    /// Whether a function meets the inequalities (3.4) of strong convexity on a few lattices. Samples can refute it,
    /// but prove nothing.
    pub(crate) fn seems_strongly_convex(&self, function: impl Fn(&[f64]) -> Result<f64>) -> Result<bool> {
        for degree in [2, 3, 7, 20, 60].into_iter().filter(|&degree| count(self.dimension(), degree) <= 3_000) {
            if !Self::sampled(self.vertices.clone(), degree, &function)?.is_net_convex() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
