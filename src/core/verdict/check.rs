//! Asks a question of a whole surface or of a simplex.

use rayon::prelude::*;

use super::chords::hidden_defect;
use super::examiner::{Examiner, Rigour};
use super::finding::{Finding, Verdict};
use super::judge::judge_simplex;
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
    pub(crate) fn recheck(&self, earlier: &Report, changed: &[TriangleId], progress: &Progress) -> Result<Report> {
        let (Some(&first), Some(&last)) = (changed.first(), changed.last()) else { return Ok(earlier.clone()) };
        if earlier.is_strict {
            return self.check_with(&earlier.question, progress);
        }
        let examiner = Examiner::new(self, &earlier.question, Rigour::Usual);
        let mut report = earlier.clone();
        let mut witnesses = Vec::new();
        for &triangle in changed {
            report.verdicts[triangle.index()] = self.record(examiner.examine(triangle), triangle, &mut witnesses);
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
        let report = self.audited(report, progress);
        progress.check()?;
        Ok(report)
    }

    fn report(&self, question: &Question, progress: &Progress) -> Report {
        self.audited(self.examine_all(question, Rigour::Usual, progress), progress)
    }

    /// If nothing was found, but chords show a defect that the allowances hid, looks again without them.
    fn audited(&self, report: Report, progress: &Progress) -> Report {
        if !report.witnesses.is_empty() || progress.is_cancelled() {
            return report;
        }
        let Some(suspect) = hidden_defect(self, &report.question) else { return report };
        let mut strict = self.examine_all(&report.question, Rigour::Strict, progress);
        if strict.verdict() == Verdict::Proven {
            strict.verdicts[suspect.index()] = Verdict::Undecided;
        }
        strict
    }

    /// Once the work is cancelled, the remaining triangles stay undecided.
    fn examine_all(&self, question: &Question, rigour: Rigour, progress: &Progress) -> Report {
        let examiner = Examiner::new(self, question, rigour);
        let mut verdicts = vec![Verdict::Undecided; self.triangle_count()];
        let examine_batch = |(batch, verdicts): (usize, &mut [Verdict])| {
            let mut witnesses = Vec::new();
            for (offset, verdict) in verdicts.iter_mut().enumerate() {
                if progress.is_cancelled() {
                    break;
                }
                let triangle = TriangleId::new(batch * BATCH + offset);
                *verdict = self.record(examiner.examine(triangle), triangle, &mut witnesses);
            }
            witnesses
        };
        let batches: Vec<Vec<Witness>> = verdicts.par_chunks_mut(BATCH).enumerate().map(examine_batch).collect();
        Report {
            question: question.clone(),
            verdicts,
            witnesses: batches.concat(),
            is_strict: rigour == Rigour::Strict,
        }
    }

    /// Adds the triangle's witness, if it has one.
    fn record(&self, finding: Finding, triangle: TriangleId, witnesses: &mut Vec<Witness>) -> Verdict {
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
