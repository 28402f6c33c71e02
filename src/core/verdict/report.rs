//! Findings as their users see them: in their own coordinates, and gathered over a whole surface.

use std::fmt;

use glam::DVec2;
use serde::Serialize;

use super::finding::{Fault, Verdict};
use super::question::{Property, Question};
use crate::core::mesh::{Frame, TriangleId};

/// A point at which anyone can see a property of a surface fail.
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
    /// jump in slope along it; or, for monotonicity, the slope, and at a step the jump in height.
    pub value: f64,
    /// A unit vector along which the surface bends the wrong way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<[f64; 2]>,
}

impl Witness {
    pub(super) fn new(fault: Fault, triangle: TriangleId, frame: &Frame) -> Self {
        // Adding zero turns -0 into 0.
        let DVec2 { x, y } = frame.to_user(fault.point) + 0.0;
        let direction = fault.direction.map(|direction| (direction + 0.0).into());
        Self { triangle: triangle.index(), x, y, value: fault.value, direction }
    }

    pub(crate) fn triangle_id(&self) -> TriangleId {
        TriangleId::new(self.triangle)
    }

    pub(crate) fn point(&self) -> DVec2 {
        DVec2::new(self.x, self.y)
    }
}

/// A [`Witness`] in any number of dimensions.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SimplexWitness {
    /// The point's coordinates.
    pub point: Vec<f64>,
    /// As [`Witness::value`].
    pub value: f64,
    /// As [`Witness::direction`].
    pub direction: Option<Vec<f64>>,
}

impl SimplexWitness {
    pub(super) fn new(fault: Fault<Vec<f64>>) -> Self {
        Self { point: fault.point, value: fault.value, direction: fault.direction }
    }
}

/// The verdicts on all triangles of a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(crate) question: Question,
    pub(super) verdicts: Vec<Verdict>,
    pub(super) witnesses: Vec<Witness>,
    /// Whether the allowances for rounding had to be withdrawn.
    pub(super) is_strict: bool,
}

impl Report {
    /// The property that was checked.
    pub fn property(&self) -> Property {
        self.question.property
    }

    /// The verdict on the whole surface: the worst of any triangle.
    pub fn verdict(&self) -> Verdict {
        self.verdicts.iter().copied().max().unwrap_or(Verdict::Proven)
    }

    /// The verdict on each triangle, in the order of [`Surface::triangles`](crate::Surface::triangles).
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

    /// The witnesses with the worst first.
    pub fn worst_witnesses(&self) -> Vec<Witness> {
        let mut witnesses = self.witnesses.clone();
        witnesses.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
        witnesses
    }

    pub(crate) fn verdict_on(&self, triangle: TriangleId) -> Verdict {
        self.verdicts[triangle.index()]
    }

    pub(crate) fn witness(&self, triangle: TriangleId) -> Option<&Witness> {
        let position = self.witnesses.binary_search_by_key(&triangle, Witness::triangle_id).ok()?;
        Some(&self.witnesses[position])
    }
}

/// One line, such as "Positive: violated in 4 of 511 triangles".
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.property().title())?;
        let total = self.verdicts.len();
        match (self.witnesses.len(), self.count(Verdict::Undecided)) {
            (0, 0) if total == 1 => write!(f, "proven"),
            (0, 0) => write!(f, "proven in all {total} triangles"),
            (1, _) if total == 1 => write!(f, "violated"),
            (0, undecided) => write!(f, "undecided in {undecided} of {total} triangles"),
            (violated, 0) => write!(f, "violated in {violated} of {total} triangles"),
            (violated, undecided) => write!(f, "violated in {violated} of {total} triangles, undecided in {undecided}"),
        }
    }
}
