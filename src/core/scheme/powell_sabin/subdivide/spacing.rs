//! How far from an old vertex the new vertices and split points stand.
//!
//! The paper says to decrease ω when Z falls outside the hexagon of the A and B. With its (3.1), A = ω·V + (1 − ω)·R,
//! ω must increase. We halve 1 − ω, which is called the vertex's reach here.

use crate::core::base::geometry::{next, previous};
use crate::core::bezier::Split;
use crate::core::mesh::VertexId;
use crate::core::scheme::powell_sabin::omega::Omega;
use crate::core::scheme::powell_sabin::spline::Spline;
use crate::core::scheme::powell_sabin::step::Step;

/// New split points stand this share of the way across their triangles, which keeps equilateral ones equilateral.
pub(super) const TWO_THIRDS: f64 = 2.0 / 3.0;
/// The hexagon may come this share of the way from a corner to Z. Nearer, the triangles at Z would have no width.
pub(super) const NEAREST_TO_CENTRE: f64 = 0.9;

/// The spacing around one old vertex.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// The share of the way to each R at which the new vertices on its edges stand.
    pub reach: f64,
    /// The share of the way to each Z at which the new split points stand. Its PS-triangle shrinks by this factor.
    pub shrink: f64,
}

impl Spacing {
    pub fn around(spline: &Spline, vertex: VertexId, step: Step, omega: Omega) -> Self {
        let mut nearest: f64 = 1.0;
        let mut farthest: f64 = 0.0;
        for (triangle, corner) in spline.mesh.star(vertex) {
            let share = crossing(&spline.split(triangle), corner);
            nearest = nearest.min(share);
            farthest = farthest.max(share);
        }
        let reach = match step {
            Step::Triadic => triadic_reach(omega, farthest),
            Step::Dyadic => 1.0,
        };
        Self { reach, shrink: TWO_THIRDS * reach * nearest }
    }
}

/// The reach of ω, halved until every Z around the vertex is well inside its hexagon.
fn triadic_reach(omega: Omega, farthest_crossing: f64) -> f64 {
    let mut reach = omega.reach();
    while reach * farthest_crossing > NEAREST_TO_CENTRE {
        reach /= 2.0;
    }
    reach
}

/// The share of the way from a corner to Z at which the line between the corner's two R crosses.
pub(super) fn crossing(split: &Split, corner: usize) -> f64 {
    // How far each R is from the corner, as a share of its edge.
    let towards_next = split.along[previous(corner)];
    let towards_previous = 1.0 - split.along[next(corner)];
    (split.centre[next(corner)] / towards_next + split.centre[previous(corner)] / towards_previous).recip()
}
