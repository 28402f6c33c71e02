//! Asks a question of a simplex of any dimension.

use super::finding::{Finding, Verdict};
use super::judge::judge_simplex;
use super::question::{Property, Question};
use super::report::SimplexWitness;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;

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
