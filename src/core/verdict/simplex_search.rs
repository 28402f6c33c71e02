//! The search for a certificate on a simplex of any dimension, by halving longest edges.

use super::bisection::{Bisect, Settled, least_or_nan, settle};
use super::finding::{Fault, Finding, Verdict};
use super::judge::judge_simplex;
use super::question::{Property, Question};
use super::report::SimplexWitness;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::lattice::{raised, rank, share};
use crate::core::bezier::simplex::BezierSimplex;

/// The multiplications allowed for one search: a fraction of a second.
const MOST_WORK: f64 = 2e8;
/// Small nets stop here, long before they have used that work.
const MOST_CUTS: f64 = 1_000.0;

/// Decides whether a concave `measure` of several nets of one degree stays non-negative. At a corner where it does not,
/// `fault` turns the point and the values of the nets there into a witness.
pub(super) fn search_simplex(
    nets: Vec<BezierSimplex>,
    measure: impl Fn(&[f64]) -> f64,
    tolerance: f64,
    fault: impl FnOnce(Vec<f64>, Vec<f64>) -> Fault<Vec<f64>>,
) -> Finding<Vec<f64>> {
    let work_per_cut = nets[0].restriction_work() * nets.len() as f64;
    let budget = (MOST_WORK / work_per_cut).min(MOST_CUTS) as usize;
    match settle(&SimplexCells { measure }, nets, tolerance, budget) {
        Settled::Proven => Finding::Proven,
        Settled::Undecided => Finding::Undecided,
        Settled::Violated { cell, corner } => {
            Finding::Violated(fault(cell[0].vertices[corner].clone(), values_at_corner(&cell, corner)))
        }
    }
}

struct SimplexCells<Measure> {
    measure: Measure,
}

impl<Measure: Fn(&[f64]) -> f64> Bisect for SimplexCells<Measure> {
    /// All the nets, over one part of the simplex.
    type Cell = Vec<BezierSimplex>;

    fn lower_bound(&self, cell: &Self::Cell) -> f64 {
        least_or_nan((0..cell[0].ordinates.len()).map(|slot| (self.measure)(&values_at(cell, slot))))
    }

    fn lowest_corner(&self, cell: &Self::Cell) -> (usize, f64) {
        let mut lowest = (0, f64::INFINITY);
        for corner in 0..cell[0].vertices.len() {
            let value = (self.measure)(&values_at_corner(cell, corner));
            if value < lowest.1 {
                lowest = (corner, value);
            }
        }
        lowest
    }

    fn halves(&self, cell: &Self::Cell, _: f64) -> Option<[Self::Cell; 2]> {
        if cell[0].degree == 0 {
            return None;
        }
        let count = cell[0].vertices.len();
        let edge = longest_edge(&cell[0].vertices);
        let mean_of = |corners: &[usize]| share(&raised(&vec![0; count], corners));
        Some(edge.map(|moved| {
            let mut corners: Vec<Vec<f64>> = (0..count).map(|corner| mean_of(&[corner])).collect();
            corners[moved] = mean_of(&edge);
            cell.iter().map(|net| net.restricted(&corners)).collect()
        }))
    }
}

fn values_at(nets: &[BezierSimplex], slot: usize) -> Vec<f64> {
    nets.iter().map(|net| net.ordinates[slot]).collect()
}

fn values_at_corner(nets: &[BezierSimplex], corner: usize) -> Vec<f64> {
    let mut index = vec![0; nets[0].vertices.len()];
    index[corner] = nets[0].degree;
    values_at(nets, rank(&index))
}

fn longest_edge(vertices: &[Vec<f64>]) -> [usize; 2] {
    let mut longest = ([0, 1], 0.0);
    for to in 1..vertices.len() {
        for from in 0..to {
            let squared: f64 = vertices[from].iter().zip(&vertices[to]).map(|(a, b)| (a - b).powi(2)).sum();
            if squared >= longest.1 {
                longest = ([from, to], squared);
            }
        }
    }
    longest.0
}

/// Asks a question of a simplex of any dimension.
impl BezierSimplex {
    /// Proves or refutes a property of the polynomial, or for [`Property::NetConvex`] of its net.
    /// [`Property::Monotone`] is along the first axis; for another direction, check that its derivative is positive.
    pub fn check(&self, property: Property) -> Verdict {
        self.judge(&Question::new(property)).map_or(Verdict::Undecided, |(verdict, _)| verdict)
    }

    /// Where the property fails, if [`Self::check`] finds it violated.
    pub fn witness(&self, property: Property) -> Option<SimplexWitness> {
        self.judge(&Question::new(property)).ok()?.1
    }

    pub(crate) fn judge(&self, question: &Question) -> Result<(Verdict, Option<SimplexWitness>)> {
        Ok(match judge_simplex(self, question)? {
            Finding::Violated(fault) => (Verdict::Violated, Some(SimplexWitness::new(fault))),
            finding => (finding.verdict(), None),
        })
    }

    /// Judges the `parts` that this simplex was refined into. Their differences are smaller than its own, so a defect that
    /// it shows is not excused in them, and a proof for it holds for them.
    pub(crate) fn judge_parts(
        &self,
        parts: &[Self],
        question: &Question,
        progress: &Progress,
    ) -> Result<Vec<(Verdict, Option<SimplexWitness>)>> {
        let is_about_net = question.property == Property::NetConvex;
        // Refinement changes the net, but a net is convex only if its polynomial is.
        let of_whole = if is_about_net { Question::new(Property::Convex) } else { question.clone() };
        let (whole, witness) = self.judge(&of_whole)?;
        let mut judgements = Vec::new();
        for part in parts {
            progress.stage("Proving", 0.8)?;
            if whole == Verdict::Proven && !is_about_net {
                judgements.push((Verdict::Proven, None));
                continue;
            }
            let own = part.judge(question)?;
            let holds_witness = witness.as_ref().is_some_and(|witness| part.value(&witness.point).is_some());
            judgements.push(match own {
                (Verdict::Proven, _) if holds_witness && is_about_net => (Verdict::Undecided, None),
                (Verdict::Proven, _) if holds_witness => (Verdict::Violated, witness.clone()),
                _ => own,
            });
        }
        Ok(judgements)
    }
}
