//! Holds a gradient to what the heights around it allow.
//!
//! A slope that is estimated over a short distance is carried across a long triangle. So the tangent plane, a quarter of
//! the way along each edge, must stay near the range of the heights within two rings. Only the part of the gradient
//! along an offending edge is taken away: on a survey track, the slope along the track is sound.
//! Data that lie on a quadratic are left alone, so that quadratics are reproduced.

use glam::DVec2;

use super::least_squares::lie_on_a_quadratic;
use super::stencil::Stencil;
use crate::core::base::geometry::{Tangent, greater, lesser};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// The rings whose heights set the range.
const RINGS: usize = 2;
/// The tangent plane is tried this share of the way along each edge, which is about where a spline's ordinates stand.
const ALONG: f64 = 0.25;
/// There it may leave the range by this share of the range. Less would flatten true peaks between sites.
const MARGIN: f64 = 0.25;
/// Mending one edge can upset another. After this many rounds the whole gradient shrinks instead.
const ROUNDS: usize = 4;
/// Data that miss a quadratic by less than this share of their range are that quadratic, but for rounding.
pub(super) const EXACT_FIT: f64 = 1e-5;

/// The lowest and the highest of some heights.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// Of the vertices that have `heights`.
    pub fn of<T>(vertices: &[VertexId], heights: &[T], height: impl Fn(&T) -> f64) -> Self {
        let mut range = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
        for z in vertices.iter().filter_map(|vertex| heights.get(vertex.index())).map(height) {
            range.low = lesser(z, range.low);
            range.high = greater(z, range.high);
        }
        range
    }

    pub fn size(self) -> f64 {
        self.high - self.low
    }

    pub fn widened(self, share: f64) -> Self {
        Self { low: self.low - share * self.size(), high: self.high + share * self.size() }
    }
}

/// The stencil is centred on `vertex`.
pub(super) fn limited_at_site(
    mesh: &Mesh,
    heights: &PerVertex<f64>,
    vertex: VertexId,
    gradient: DVec2,
    stencil: &mut Stencil,
) -> DVec2 {
    let range = Range::of(stencil.within(mesh, RINGS), heights, |&z| z);
    // Level rings lie on a quadratic too, but an estimate that reaches beyond them is not that quadratic's gradient.
    if range.size() == 0.0 && !stencil.neighbours(mesh, heights, RINGS).is_empty() {
        return DVec2::ZERO;
    }
    let first_ring = stencil.within(mesh, 1);
    // A site among equal neighbours is level, which keeps a flat region flat up to one cell from its edge.
    let has_neighbours = first_ring[1..].iter().any(|other| other.index() < heights.len());
    let limited = if has_neighbours && Range::of(first_ring, heights, |&z| z).size() == 0.0 {
        DVec2::ZERO
    } else {
        limited(mesh, vertex, Tangent { z: heights[vertex], gradient }, range, &first_ring[1..])
    };
    if limited != gradient && lie_on_a_quadratic(stencil.neighbours(mesh, heights, RINGS), EXACT_FIT * range.size()) {
        return gradient;
    }
    limited
}

/// The tangent's gradient, limited along the edges to `neighbours`.
pub(super) fn limited(mesh: &Mesh, vertex: VertexId, tangent: Tangent, range: Range, neighbours: &[VertexId]) -> DVec2 {
    let allowed = range.widened(MARGIN);
    let (most_fall, most_rise) = (lesser(allowed.low - tangent.z, 0.0), greater(allowed.high - tangent.z, 0.0));
    let offset_to = |other: VertexId| (mesh.points[other] - mesh.points[vertex]) * ALONG;
    let mut gradient = tangent.gradient;
    for _ in 0..ROUNDS {
        let mut worst = (0.0, DVec2::ZERO);
        for &other in neighbours {
            let rise = gradient.dot(offset_to(other));
            let excess = rise - lesser(greater(rise, most_fall), most_rise);
            if excess.abs() > f64::abs(worst.0) {
                worst = (excess, offset_to(other));
            }
        }
        let (excess, offset) = worst;
        if excess == 0.0 {
            return gradient;
        }
        // The least change, as distances are measured, that mends this edge.
        let measured = mesh.frame.measured(offset);
        gradient -= mesh.frame.measured(measured) * (excess / measured.length_squared());
    }
    for &other in neighbours {
        let rise = gradient.dot(offset_to(other));
        if rise < most_fall || rise > most_rise {
            gradient *= rise.clamp(most_fall, most_rise) / rise;
        }
    }
    gradient
}
