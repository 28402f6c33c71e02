//! Decides one triangle: with what allowance it is judged, at which level of subdivision, and whether its witness stands.

use std::cell::OnceCell;

use super::confirm::{confirmed, witness_step};
use super::finding::{Fault, Finding};
use super::judge::judge_triangle;
use super::question::{Measure, Question};
use super::tolerance::Allowance;
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// Whether rounding is excused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rigour {
    Usual,
    /// A defect is known to be there that each piece alone would pass off as rounding.
    Strict,
}

pub(super) struct Examiner<'a> {
    /// The surface, and then each that it was subdivided from.
    levels: Vec<Surface>,
    question: &'a Question,
    rigour: Rigour,
    witness_step: f64,
}

impl<'a> Examiner<'a> {
    pub fn new(surface: &Surface, question: &'a Question, rigour: Rigour) -> Self {
        let mut levels = vec![surface.clone()];
        while let Some(patches) = levels[levels.len() - 1].patches.coarser() {
            levels.push(Surface { patches, ..surface.clone() });
        }
        Self { levels, question, rigour, witness_step: witness_step(surface) }
    }

    pub fn subject(&self, triangle: TriangleId, effort: Effort) -> Subject<'_> {
        Subject::with_effort(&self.levels[0], triangle, effort)
    }

    pub fn examine(&self, subject: &Subject<'_>) -> Finding {
        let triangle = subject.triangle;
        // Heights do not shrink under subdivision as their differences do, so positivity is judged where it stands.
        let ancestor = if self.question.property.measure() == Measure::Height { None } else { self.ancestor(triangle) };
        let inherited = ancestor.map(|ancestor| self.judge(&ancestor, self.rigour));
        // A convex surface can have a net that is not, and subdividing changes the net.
        let is_about_net = self.question.property.measure() == Measure::Fold;
        if inherited == Some(Finding::Proven) && !is_about_net {
            return Finding::Proven;
        }
        let rigour = if matches!(inherited, None | Some(Finding::Proven)) { self.rigour } else { Rigour::Strict };
        match (self.judge(subject, rigour), inherited) {
            (Finding::Violated(fault), _) => self.with_sound_witness(subject, fault, rigour),
            (Finding::Proven, Some(Finding::Violated(fault))) if !is_about_net => {
                let (_, distance) = subject.patch.triangle().nearest(fault.point);
                if distance == 0.0 { Finding::Undecided } else { Finding::Proven }
            }
            (finding, _) => finding,
        }
    }

    /// If the deepest fault of a split triangle cannot be confirmed, that of another piece may be.
    fn with_sound_witness(&self, subject: &Subject<'_>, fault: Fault, rigour: Rigour) -> Finding {
        let finding = confirmed(subject, self.question, fault, self.witness_step);
        let (Finding::Undecided, Patch::Split(six)) = (finding, &subject.patch) else { return finding };
        let doubt =
            if rigour == Rigour::Strict { Allowance::of_test(&subject.patch) } else { Allowance::doubt(subject) };
        for piece in 0..6 {
            let alone = subject.only(six.piece(piece));
            if let Finding::Violated(fault) = judge_triangle(&alone, self.question, doubt)
                && let Finding::Violated(fault) = confirmed(&alone, self.question, fault, self.witness_step)
            {
                return Finding::Violated(fault);
            }
        }
        Finding::Undecided
    }

    /// The coarsest triangle that holds the same polynomials. Its defects stand furthest out from rounding.
    fn ancestor(&self, mut triangle: TriangleId) -> Option<Subject<'_>> {
        let mut level = 0;
        while let Some(parent) = self.levels[level].patches.parent(triangle) {
            triangle = parent;
            level += 1;
        }
        if level == 0 { None } else { Some(Subject::new(&self.levels[level], triangle)) }
    }

    fn judge(&self, subject: &Subject<'_>, rigour: Rigour) -> Finding {
        if self.question.property.measure() == Measure::Height {
            // What positivity excuses is settled by what evaluation snaps to zero.
            return judge_triangle(subject, self.question, Allowance::NONE);
        }
        if rigour == Rigour::Strict {
            return self.judge_between(subject, Allowance::NONE, Allowance::of_test(&subject.patch));
        }
        // Nearly all triangles are clearly one or the other, and need only the allowance that is quick to find.
        let quick = Allowance::of_ordinates(subject);
        match judge_triangle(subject, self.question, quick) {
            Finding::Proven => Finding::Proven,
            Finding::Undecided if subject.may_wait(self.question) => Finding::Undecided,
            Finding::Violated(fault) if fault.depth > quick.beyond_doubt(subject) => Finding::Violated(fault),
            _ => self.judge_between(subject, Allowance::full(subject), Allowance::doubt(subject)),
        }
    }

    /// A certificate must keep within `excused`, and a witness must pass `doubted`.
    fn judge_between(&self, subject: &Subject<'_>, excused: Allowance, doubted: Allowance) -> Finding {
        match judge_triangle(subject, self.question, doubted) {
            Finding::Proven if judge_triangle(subject, self.question, excused) == Finding::Proven => Finding::Proven,
            Finding::Violated(fault) => Finding::Violated(fault),
            _ => Finding::Undecided,
        }
    }
}

/// How much work a triangle may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Full,
    /// Costly certificates are left for later, as while a slider moves.
    Hasty,
}

/// One triangle of a surface, with its patch made once for all the tests.
pub(super) struct Subject<'a> {
    pub surface: &'a Surface,
    pub triangle: TriangleId,
    pub patch: Patch,
    pub effort: Effort,
    magnitude: OnceCell<f64>,
}

impl<'a> Subject<'a> {
    pub fn new(surface: &'a Surface, triangle: TriangleId) -> Self {
        Self::with_effort(surface, triangle, Effort::Full)
    }

    pub fn with_effort(surface: &'a Surface, triangle: TriangleId, effort: Effort) -> Self {
        Self { surface, triangle, patch: surface.patch(triangle), effort, magnitude: OnceCell::new() }
    }

    /// One of the triangle's pieces, to be judged by itself.
    pub fn only(&self, piece: Piece) -> Self {
        Self { patch: Patch::Whole(piece), magnitude: OnceCell::new(), ..*self }
    }

    /// The largest size of any ordinate. Every allowance asks for it.
    pub fn magnitude(&self) -> f64 {
        *self.magnitude.get_or_init(|| self.patch.magnitude())
    }

    /// Whether haste may be all that leaves this triangle undecided.
    pub fn may_wait(&self, question: &Question) -> bool {
        let is_rational = matches!(&self.patch, Patch::Whole(piece) if !matches!(piece.form, Form::Polynomial(_)));
        self.effort == Effort::Hasty && is_rational && question.property.takes_direction()
    }
}
