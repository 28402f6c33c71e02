//! Findings as their users see them: in their own coordinates, and gathered over a whole surface.

use std::fmt;

use glam::DVec2;
use serde::Serialize;

use super::finding::{Fault, Verdict};
use super::question::{Property, Question};
use super::severity::Severity;
use crate::core::base::number::rounded;
use crate::core::mesh::{Frame, TriangleId};

/// Sampling finds a share of the area to about two digits, and a search the worst value to about three.
const AREA_DIGITS: usize = 2;
const WORST_DIGITS: usize = 3;
/// Less than this share of the area may be none at all, as along a crease.
const LEAST_AREA: f64 = 0.001;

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
    #[serde(skip)]
    pub(super) severity: Severity,
}

impl Witness {
    pub(super) fn new(fault: Fault, severity: Severity, triangle: TriangleId, frame: &Frame) -> Self {
        // Adding zero turns -0 into 0.
        let DVec2 { x, y } = frame.to_user(fault.point) + 0.0;
        let direction = fault.direction.map(|direction| (direction + 0.0).into());
        Self { triangle: triangle.index(), x, y, value: fault.value, direction, severity }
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
    /// The undecided triangles that a hasty check left for later, in order.
    pub(crate) pending: Vec<TriangleId>,
    pub(super) area: f64,
    pub(super) worst: Option<f64>,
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

    /// The share of the domain where the property fails, from 0 to 1. It is found by sampling, to within 0.01.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The worst [`Witness::value`] that a search finds anywhere, if the property is violated.
    pub fn worst(&self) -> Option<f64> {
        self.worst
    }

    /// Such as "12% of the area, worst z -0.35".
    pub(crate) fn severity_text(&self) -> Option<String> {
        let worst = rounded(self.worst?, WORST_DIGITS);
        let quantity = self.property().quantity().to_lowercase();
        let under = if self.area < LEAST_AREA { "under " } else { "" };
        let percent = rounded(100.0 * self.area.max(LEAST_AREA), AREA_DIGITS);
        Some(format!("{under}{percent}% of the area, worst {quantity} {worst}"))
    }

    /// The least margin that was seen on a violated triangle, which is negative.
    pub(crate) fn least_margin_on(&self, triangle: TriangleId) -> Option<f64> {
        Some(self.witness(triangle)?.severity.margin)
    }

    pub(crate) fn is_pending(&self, triangle: TriangleId) -> bool {
        self.pending.binary_search(&triangle).is_ok()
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
        write!(f, "{}: ", self.question.title())?;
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
