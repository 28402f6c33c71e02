//! Asks a question of a whole surface or of a simplex.

use rayon::prelude::*;

use super::finding::{Finding, Verdict};
use super::judge::{judge_simplex, judge_triangle};
use super::question::{Property, Question};
use super::report::{Report, SimplexWitness, Witness};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// Triangles that one thread judges at a time: enough to hide the cost of handing them out.
const BATCH: usize = 128;

impl Surface {
    /// Proves or refutes a property on each triangle.
    pub fn check(&self, property: Property) -> Report {
        self.report(&Question::new(property), &Progress::default())
    }

    /// Proves or refutes that the surface never falls along a direction.
    pub fn check_monotone(&self, direction: [f64; 2]) -> Result<Report> {
        self.check_with(&Question::along(Property::Monotone, &direction)?, &Progress::default())
    }

    pub(crate) fn check_with(&self, question: &Question, progress: &Progress) -> Result<Report> {
        progress.stage("Proving", 0.8)?;
        let report = self.report(question, progress);
        progress.check()?;
        Ok(report)
    }

    /// The report of a surface that differs from `earlier`'s only in `changed` triangles, which are in order.
    pub(crate) fn recheck(&self, earlier: &Report, changed: &[TriangleId]) -> Report {
        let mut report = earlier.clone();
        let (Some(&first), Some(&last)) = (changed.first(), changed.last()) else { return report };
        let mut witnesses = Vec::new();
        for &triangle in changed {
            report.verdicts[triangle.index()] = self.judge(&earlier.question, triangle, &mut witnesses);
        }
        // Only the witnesses between the first and the last change are sorted again.
        let start = earlier.witnesses.partition_point(|witness| witness.triangle_id() < first);
        let end = earlier.witnesses.partition_point(|witness| witness.triangle_id() <= last);
        for witness in &earlier.witnesses[start..end] {
            if changed.binary_search(&witness.triangle_id()).is_err() {
                witnesses.push(*witness);
            }
        }
        witnesses.sort_by_key(|witness| witness.triangle);
        report.witnesses.splice(start..end, witnesses);
        report
    }

    /// Once the work is cancelled, the remaining triangles stay undecided.
    fn report(&self, question: &Question, progress: &Progress) -> Report {
        let mut verdicts = vec![Verdict::Undecided; self.triangle_count()];
        let judge_batch = |(batch, verdicts): (usize, &mut [Verdict])| {
            let mut witnesses = Vec::new();
            for (offset, verdict) in verdicts.iter_mut().enumerate() {
                if progress.is_cancelled() {
                    break;
                }
                *verdict = self.judge(question, TriangleId::new(batch * BATCH + offset), &mut witnesses);
            }
            witnesses
        };
        let batches: Vec<Vec<Witness>> = verdicts.par_chunks_mut(BATCH).enumerate().map(judge_batch).collect();
        Report { question: question.clone(), verdicts, witnesses: batches.concat() }
    }

    /// Adds the triangle's witness, if it has one.
    fn judge(&self, question: &Question, triangle: TriangleId, witnesses: &mut Vec<Witness>) -> Verdict {
        let finding = judge_triangle(self, question, triangle);
        if let Finding::Violated(fault) = finding {
            witnesses.push(Witness::new(fault, triangle, &self.mesh().frame));
        }
        finding.verdict()
    }
}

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
}
