//! How much of a surface fails, and how badly. These are measurements by sampling, and no part of any proof.
//!
//! Each violated triangle is sampled in proportion to its area, at points that are spread evenly and differ from
//! triangle to triangle. A crease or a step has no area. A net that fails counts for its whole triangle.

use glam::{DVec2, DVec3};

use super::examiner::Subject;
use super::finding::Fault;
use super::question::Question;
use crate::core::bezier::{Patch, descend};
use crate::core::surface::Surface;

/// Samples over a whole domain. They find a share of its area to about 0.003.
const SAMPLES: f64 = 12_000.0;
/// Steps by these shares of a square's sides fill it more evenly than any others (Roberts's R₂ sequence).
const EVEN_STEPS: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
/// A margin this small beside the witness's own is rounding on a flat part of the triangle.
const NEGLIGIBLE: f64 = 1e-6;
/// The first stride of the search for the worst point, in barycentric coordinates.
const FIRST_STRIDE: f64 = 0.125;

/// Of one violated triangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Severity {
    /// In the user's units.
    pub area: f64,
    /// The least margin that was seen, which is negative, and where in the triangle.
    pub margin: f64,
    pub at: DVec3,
}

/// Shares the samples out among the triangles of one surface.
pub(super) struct Sampler<'a> {
    question: &'a Question,
    samples_per_area: f64,
    /// For a domain that fills little of its box.
    fewest_samples: f64,
}

impl<'a> Sampler<'a> {
    pub fn new(surface: &Surface, question: &'a Question) -> Self {
        let samples_per_area = SAMPLES / surface.bounds().size().element_product();
        Self { question, samples_per_area, fewest_samples: SAMPLES / 2.0 / surface.triangle_count() as f64 }
    }

    pub fn severity(&self, subject: &Subject<'_>, fault: &Fault) -> Severity {
        let shape = subject.patch.triangle();
        let area = shape.double_area() / 2.0;
        let mut severity = Severity { area, margin: -fault.value.abs(), at: shape.nearest(fault.point).0 };
        let count = (area * self.samples_per_area).max(self.fewest_samples).ceil() as usize;
        let mut failing = 0;
        for step in 0..count {
            let at = even_point(subject.triangle.index() * count + step);
            let Some(margin) = margin_at(&subject.patch, self.question, at) else { return severity };
            if margin < -NEGLIGIBLE * fault.value.abs() {
                failing += 1;
            }
            if margin < severity.margin {
                severity = Severity { area, margin, at };
            }
        }
        Severity { area: area * f64::from(failing) / count as f64, ..severity }
    }
}

impl Severity {
    /// The least margin that a search downhill finds in the triangle.
    pub fn least_margin(&self, patch: &Patch, question: &Question) -> f64 {
        descend(|at| margin_at(patch, question, at).unwrap_or(0.0), (self.at, self.margin), FIRST_STRIDE).1
    }
}

fn margin_at(patch: &Patch, question: &Question, at: DVec3) -> Option<f64> {
    match patch {
        Patch::Whole(piece) if !question.is_about_bend() => question.margin(&piece.tangent(at)),
        _ => question.margin(&patch.sample(at)),
    }
}

/// A point of an evenly spread sequence in a triangle. The half of the square beyond the diagonal is folded back.
fn even_point(index: usize) -> DVec3 {
    let in_square = (EVEN_STEPS * index as f64 + 0.5).fract();
    let DVec2 { x, y } = if in_square.element_sum() > 1.0 { 1.0 - in_square } else { in_square };
    DVec3::new((1.0 - x - y).max(0.0), x, y)
}
