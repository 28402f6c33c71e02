//! Verdicts, triangle by triangle. "Proven" comes only from a certificate, and "violated" only with a witness.

mod convex;
mod joins;
mod monotone;
mod net;
pub(crate) mod positive;
pub(crate) mod quadratic_cuts;
pub(crate) mod search;
pub(crate) mod simplex;
pub(crate) mod simplex_net;
#[cfg(test)]
mod simplex_tests;
#[cfg(test)]
mod tests;

use std::fmt;

use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::core::base::choice::choice;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::surface::{POSITIVITY_TOLERANCE, Surface};

/// Second derivatives along a piece's own edges count as zero down to this share of the largest height.
pub(crate) const CONVEXITY_TOLERANCE: f64 = 1e-10;

choice! {
    /// A property that a surface can be checked for.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Property {
        /// Never below zero
        #[default]
        Positive = "positive",
        /// Bends down nowhere
        Convex = "convex",
        /// Bends up nowhere
        Concave = "concave",
        /// The Bézier net is convex, which is enough for the surface to be
        NetConvex = "net-convex",
        /// Never falls along a direction; by default along x
        Monotone = "monotone",
    }
}

impl Property {
    /// What a witness's value is.
    pub(crate) fn quantity(self) -> &'static str {
        match self {
            Self::Positive => "z",
            Self::Convex | Self::Concave => "Bend",
            Self::NetConvex => "Fold",
            Self::Monotone => "Slope",
        }
    }

    /// As the start of a sentence.
    pub(crate) fn title(self) -> String {
        let name = self.to_string().replace('-', " ");
        name[..1].to_uppercase() + &name[1..]
    }

    pub(crate) fn takes_direction(self) -> bool {
        self == Self::Monotone
    }
}

/// A property with its parameters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Question {
    pub property: Property,
    /// Of unit length. `None` is along the first axis.
    direction: Option<Vec<f64>>,
}

impl Question {
    pub fn new(property: Property) -> Self {
        Self { property, direction: None }
    }

    pub fn along(property: Property, direction: &[f64]) -> Result<Self> {
        let inverse_length = direction.iter().map(|entry| entry * entry).sum::<f64>().sqrt().recip();
        if !(inverse_length.is_finite() && inverse_length > 0.0) {
            return Err(Error::new(ErrorKind::BadOption, "a direction must be finite and not zero"));
        }
        Ok(Self { property, direction: Some(direction.iter().map(|entry| entry * inverse_length).collect()) })
    }

    pub fn plan_direction(&self) -> DVec2 {
        self.direction.as_deref().map_or(DVec2::X, DVec2::from_slice)
    }
}

/// What is known about a property, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// A certificate holds everywhere.
    Proven,
    /// Neither a certificate nor a witness was found within the work budget.
    Undecided,
    /// There is a witness.
    Violated,
}

impl Verdict {
    /// As an exit status, and in exported cell data.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Proven => 0,
            Self::Violated => 1,
            Self::Undecided => 3,
        }
    }
}

/// A point at which anyone can see a property fail.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The index of the triangle.
    pub triangle: usize,
    /// The point's x.
    pub x: f64,
    /// The point's y.
    pub y: f64,
    /// The height; or the second derivative along `direction`; or, at a crease or a ridge of the net, the
    /// jump in slope along it; or, for monotonicity, the slope.
    pub value: f64,
    /// A unit vector along which the surface bends the wrong way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<[f64; 2]>,
}

impl Witness {
    pub(crate) fn triangle_id(&self) -> TriangleId {
        TriangleId::new(self.triangle)
    }

    pub(crate) fn point(&self) -> DVec2 {
        DVec2::new(self.x, self.y)
    }
}

/// The verdict on one piece or join, in the mesh's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    Proven,
    Undecided,
    Violated(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fault {
    pub point: DVec2,
    pub value: f64,
    pub direction: Option<DVec2>,
    /// The size of the fault as a height, which ranks faults by how well they stand out from rounding.
    pub depth: f64,
}

impl Finding {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Proven => Verdict::Proven,
            Self::Undecided => Verdict::Undecided,
            Self::Violated(_) => Verdict::Violated,
        }
    }

    fn worse(self, other: Self) -> Self {
        match (self, other) {
            (Self::Violated(this), Self::Violated(that)) if that.depth > this.depth => other,
            _ if other.verdict() > self.verdict() => other,
            _ => self,
        }
    }
}

/// The verdicts on all triangles of a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(crate) question: Question,
    verdicts: Vec<Verdict>,
    witnesses: Vec<Witness>,
}

impl Report {
    /// The verdict on the whole surface: the worst of any triangle.
    pub fn verdict(&self) -> Verdict {
        self.verdicts.iter().copied().max().unwrap_or(Verdict::Proven)
    }

    /// The verdict on each triangle.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// One witness for each violated triangle, in the order of the triangles.
    pub fn witnesses(&self) -> &[Witness] {
        &self.witnesses
    }

    /// How many triangles have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.verdicts.iter().filter(|&&own| own == verdict).count()
    }

    pub(crate) fn verdict_on(&self, triangle: TriangleId) -> Verdict {
        self.verdicts[triangle.index()]
    }

    pub(crate) fn witness(&self, triangle: TriangleId) -> Option<&Witness> {
        self.witnesses
            .binary_search_by_key(&triangle.index(), |witness| witness.triangle)
            .ok()
            .map(|at| &self.witnesses[at])
    }
}

impl Surface {
    /// Proves or refutes a property on each triangle.
    pub fn check(&self, property: Property) -> Report {
        self.report(&Question::new(property), || true)
    }

    /// Proves or refutes that the surface never falls along a direction.
    pub fn check_monotone(&self, direction: [f64; 2]) -> Result<Report> {
        self.check_with(&Question::along(Property::Monotone, &direction)?, &Progress::default())
    }

    pub(crate) fn check_with(&self, question: &Question, progress: &Progress) -> Result<Report> {
        progress.stage("Proving", 0.8)?;
        let report = self.report(question, || !progress.is_cancelled());
        progress.check().map(|()| report)
    }

    /// The report of a surface that differs from `earlier`'s only in `changed` triangles, which are in order.
    pub(crate) fn recheck(&self, earlier: &Report, changed: &[TriangleId]) -> Report {
        let (mut report, mut found) = (earlier.clone(), Vec::new());
        for &triangle in changed {
            let (verdict, witness) = self.judge(earlier.question.property, earlier.question.plan_direction(), triangle);
            report.verdicts[triangle.index()] = verdict;
            found.extend(witness);
        }
        let position = |triangle: usize| earlier.witnesses.partition_point(|witness| witness.triangle < triangle);
        let span = changed
            .first()
            .zip(changed.last())
            .map_or(0..0, |(&first, &last)| position(first.index())..position(last.index() + 1));
        found.extend(
            earlier.witnesses[span.clone()]
                .iter()
                .filter(|witness| changed.binary_search(&witness.triangle_id()).is_err()),
        );
        found.sort_by_key(|witness| witness.triangle);
        report.witnesses.splice(span, found);
        report
    }

    fn report(&self, question: &Question, wanted: impl Fn() -> bool + Sync) -> Report {
        const BATCH: usize = 128;
        let mut verdicts = vec![Verdict::Undecided; self.triangle_count()];
        let judge = |(batch, verdicts): (usize, &mut [Verdict])| {
            let mut witnesses = Vec::new();
            for (triangle, verdict) in (batch * BATCH..).zip(verdicts).take_while(|_| wanted()) {
                let (own, witness) =
                    self.judge(question.property, question.plan_direction(), TriangleId::new(triangle));
                *verdict = own;
                witnesses.extend(witness);
            }
            witnesses
        };
        let witnesses = verdicts.par_chunks_mut(BATCH).enumerate().map(judge).collect::<Vec<_>>().concat();
        Report { question: question.clone(), verdicts, witnesses }
    }

    fn judge(&self, property: Property, direction: DVec2, triangle: TriangleId) -> (Verdict, Option<Witness>) {
        let (patch, tolerance) = (|| self.patch(triangle), CONVEXITY_TOLERANCE * self.scale);
        let finding = match property {
            Property::Concave => {
                let (verdict, witness) = self.mirrored().judge(Property::Convex, direction, triangle);
                return (verdict, witness.map(|witness| Witness { value: -witness.value, ..witness }));
            }
            Property::Positive => positive::judge(&patch(), POSITIVITY_TOLERANCE * self.scale),
            Property::NetConvex => net::judge(self, triangle, tolerance),
            Property::Monotone => patch()
                .pieces()
                .map(|(_, piece)| monotone::judge(&piece, direction, tolerance))
                .fold(Finding::Proven, Finding::worse),
            Property::Convex => {
                let within = convex::judge(&patch(), tolerance);
                if within.verdict() == Verdict::Violated {
                    within
                } else {
                    within.worse(joins::judge(self, triangle, tolerance, joins::Join::judge_surface))
                }
            }
        };
        let Finding::Violated(fault) = finding else { return (finding.verdict(), None) };
        // Adding zero turns -0 into 0.
        let DVec2 { x, y } = self.mesh().frame.to_user(fault.point) + 0.0;
        let direction = fault.direction.map(|direction| (direction + 0.0).into());
        (Verdict::Violated, Some(Witness { triangle: triangle.index(), x, y, value: fault.value, direction }))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// One line, such as "Positive: violated in 4 of 511 triangles".
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.question.property.title())?;
        let (total, undecided) = (self.verdicts.len(), self.count(Verdict::Undecided));
        match (self.witnesses.len(), undecided) {
            (0, 0) if total == 1 => write!(f, "proven"),
            (0, 0) => write!(f, "proven in all {total} triangles"),
            (1, _) if total == 1 => write!(f, "violated"),
            (0, _) => write!(f, "undecided in {undecided} of {total} triangles"),
            (violated, 0) => write!(f, "violated in {violated} of {total} triangles"),
            (violated, _) => write!(f, "violated in {violated} of {total} triangles, undecided in {undecided}"),
        }
    }
}
