//! Asks a question of a whole surface, or again of some of its triangles.

use rayon::prelude::*;

use super::chords::hidden_defect;
use super::examiner::{Effort, Examiner, Rigour};
use super::finding::{Finding, Verdict};
use super::question::{Property, Question};
use super::report::{Report, Witness};
use super::severity::Sampler;
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// The most triangles that one thread judges at a time: enough to hide the cost of handing them out.
const BATCH: usize = 128;
/// A short list is cut into about this many batches, since its triangles may be the costly ones.
const FEWEST_BATCHES: usize = 16;
/// The worst value is searched for in this many triangles: those that samples show to be the worst.
const SEARCHED_FOR_WORST: usize = 12;

/// What was found about a list of triangles, in its order.
struct Findings {
    verdicts: Vec<Verdict>,
    witnesses: Vec<Witness>,
    pending: Vec<TriangleId>,
}

impl Findings {
    fn with_room_for(verdicts: usize, witnesses: usize) -> Self {
        Self { verdicts: Vec::with_capacity(verdicts), witnesses: Vec::with_capacity(witnesses), pending: Vec::new() }
    }
}

impl Surface {
    /// Proves or refutes a property on each triangle.
    pub fn check(&self, property: Property) -> Report {
        self.report(&Question::new(property), Effort::Full, &Progress::default())
    }

    /// Proves or refutes that the surface never falls along a direction.
    pub fn check_monotone(&self, direction: [f64; 2]) -> Result<Report> {
        self.check_along(Property::Monotone, direction)
    }

    /// Proves or refutes that every section along a direction is convex, concave or monotone.
    pub fn check_along(&self, property: Property, direction: [f64; 2]) -> Result<Report> {
        ensure!(property.takes_direction(), BadOption, "the property {property} has no direction");
        self.check_with(&Question::along(property, &direction)?, &Progress::default())
    }

    pub(crate) fn check_with(&self, question: &Question, progress: &Progress) -> Result<Report> {
        self.check_with_effort(question, Effort::Full, progress)
    }

    /// A hasty check leaves hard triangles pending, for [`Self::settled`].
    pub(crate) fn check_with_effort(&self, question: &Question, effort: Effort, progress: &Progress) -> Result<Report> {
        progress.stage("Proving", 0.8)?;
        let report = self.report(question, effort, progress);
        progress.check()?;
        Ok(report)
    }

    /// The same report with no triangle pending.
    pub(crate) fn settled(&self, report: &Report, progress: &Progress) -> Result<Report> {
        self.recheck(report, &report.pending, Effort::Full, progress)
    }

    /// The report of a surface that differs from `earlier`'s only in `changed` triangles, which are in order.
    pub(crate) fn recheck(
        &self,
        earlier: &Report,
        changed: &[TriangleId],
        effort: Effort,
        progress: &Progress,
    ) -> Result<Report> {
        let (Some(&first), Some(&last)) = (changed.first(), changed.last()) else { return Ok(earlier.clone()) };
        if earlier.is_strict {
            return self.check_with_effort(&earlier.question, effort, progress);
        }
        let mut found = self.examine(changed, &earlier.question, Rigour::Usual, effort, progress);
        let mut report = earlier.clone();
        for (triangle, verdict) in changed.iter().zip(found.verdicts) {
            report.verdicts[triangle.index()] = verdict;
        }
        let is_unchanged = |triangle: &TriangleId| changed.binary_search(triangle).is_err();
        report.pending.retain(is_unchanged);
        report.pending.extend(found.pending);
        report.pending.sort_unstable();

        // Only the witnesses between the first and the last change are sorted again.
        let start = earlier.witnesses.partition_point(|witness| witness.triangle_id() < first);
        let end = earlier.witnesses.partition_point(|witness| witness.triangle_id() <= last);
        let between = &earlier.witnesses[start..end];
        found.witnesses.extend(between.iter().filter(|witness| is_unchanged(&witness.triangle_id())));
        found.witnesses.sort_by_key(|witness| witness.triangle);
        report.witnesses.splice(start..end, found.witnesses);
        let report = self.measured(self.audited(report, progress));
        progress.check()?;
        Ok(report)
    }

    fn report(&self, question: &Question, effort: Effort, progress: &Progress) -> Report {
        self.measured(self.audited(self.examine_all(question, Rigour::Usual, effort, progress), progress))
    }

    /// If nothing was found, but chords show a defect that the allowances hid, looks again without them.
    fn audited(&self, report: Report, progress: &Progress) -> Report {
        if !report.witnesses.is_empty() || !report.pending.is_empty() || progress.is_cancelled() {
            return report;
        }
        let Some(suspect) = hidden_defect(self, &report.question) else { return report };
        let mut strict = self.examine_all(&report.question, Rigour::Strict, Effort::Full, progress);
        if strict.verdict() == Verdict::Proven {
            strict.verdicts[suspect.index()] = Verdict::Undecided;
        }
        strict
    }

    /// Adds the failing share of the area, and the worst value.
    fn measured(&self, report: Report) -> Report {
        if report.witnesses.is_empty() {
            return Report { area: 0.0, worst: None, ..report };
        }
        let failing_area: f64 = report.witnesses.iter().map(|witness| witness.severity.area).sum();
        let mut suspects: Vec<&Witness> = report.witnesses.iter().collect();
        if suspects.len() > SEARCHED_FOR_WORST {
            suspects.select_nth_unstable_by(SEARCHED_FOR_WORST, |a, b| a.severity.margin.total_cmp(&b.severity.margin));
            suspects.truncate(SEARCHED_FOR_WORST);
        }
        let mut least_margin: f64 = 0.0;
        for witness in suspects {
            let patch = self.patch(witness.triangle_id());
            least_margin = least_margin.min(witness.severity.least_margin(&patch, &report.question));
        }
        let worst = Some(least_margin.copysign(report.witnesses[0].value));
        Report { area: (failing_area / self.mesh().area()).min(1.0), worst, ..report }
    }

    fn examine_all(&self, question: &Question, rigour: Rigour, effort: Effort, progress: &Progress) -> Report {
        let all: Vec<TriangleId> = self.mesh().triangle_ids().collect();
        let Findings { verdicts, witnesses, pending } = self.examine(&all, question, rigour, effort, progress);
        let is_strict = rigour == Rigour::Strict;
        Report { question: question.clone(), verdicts, witnesses, pending, is_strict, area: 0.0, worst: None }
    }

    /// Once the work is cancelled, the remaining triangles stay undecided.
    fn examine(
        &self,
        triangles: &[TriangleId],
        question: &Question,
        rigour: Rigour,
        effort: Effort,
        progress: &Progress,
    ) -> Findings {
        let examiner = Examiner::new(self, question, rigour);
        let sampler = Sampler::new(self, question);
        let examine_batch = |batch: &[TriangleId]| {
            let mut found = Findings::with_room_for(batch.len(), 0);
            for &triangle in batch.iter().take_while(|_| !progress.is_cancelled()) {
                let subject = examiner.subject(triangle, effort);
                let finding = examiner.examine(&subject);
                found.verdicts.push(finding.verdict());
                if let Finding::Violated(fault) = finding {
                    let severity = sampler.severity(&subject, &fault);
                    found.witnesses.push(Witness::new(fault, severity, triangle, &self.mesh().frame));
                } else if finding == Finding::Undecided && subject.may_wait(question) {
                    found.pending.push(triangle);
                }
            }
            found.verdicts.resize(batch.len(), Verdict::Undecided);
            found
        };
        let batch_size = triangles.len().div_ceil(FEWEST_BATCHES).clamp(1, BATCH);
        let batches: Vec<Findings> = triangles.par_chunks(batch_size).map(examine_batch).collect();
        let witness_count = batches.iter().map(|batch| batch.witnesses.len()).sum();
        let mut all = Findings::with_room_for(triangles.len(), witness_count);
        for batch in batches {
            all.verdicts.extend(batch.verdicts);
            all.witnesses.extend(batch.witnesses);
            all.pending.extend(batch.pending);
        }
        all
    }
}
