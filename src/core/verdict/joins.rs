//! Convexity across the edges of a triangle: each join must be C¹ or a convex crease.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::search::{BUDGET, Outcome, search};
use super::{CONVEXITY_TOLERANCE, Fault, Finding};
use crate::core::bezier::{Form, Net, Patch, Piece, seen_from};
use crate::core::geometry::{Triangle, next, previous};
use crate::core::surface::Surface;

pub(super) fn judge(surface: &Surface, triangle: usize, tolerance: f64) -> Finding {
    if surface.patches.is_smooth_by_construction() {
        return Finding::Proven;
    }
    let own = surface.patch(triangle);
    let across = |edge: usize| {
        let Some((other, far)) = surface.mesh().beyond(triangle, edge) else { return Finding::Proven };
        Join::new(&own, edge, &surface.patch(other), far).map_or(Finding::Undecided, |join| join.judge(tolerance))
    };
    (0..3).map(across).fold(Finding::Proven, Finding::worse)
}

impl Surface {
    /// Whether no slope jumps by more than the convexity tolerance, either way.
    pub(crate) fn has_smooth_joins(&self) -> bool {
        let is_smooth = |triangle: usize, edge: usize| {
            self.mesh().beyond(triangle, edge).filter(|&(other, _)| other > triangle).is_none_or(|(other, far)| {
                let join = Join::new(&self.patch(triangle), edge, &self.patch(other), far);
                join.is_some_and(|join| {
                    join.jumps.iter().all(|jump| jump.abs() * join.reach <= CONVEXITY_TOLERANCE * self.scale)
                })
            })
        };
        (0..self.triangle_count()).into_par_iter().all(|triangle| (0..3).all(|edge| is_smooth(triangle, edge)))
    }
}

struct Join {
    ends: [DVec2; 2],
    outwards: DVec2,
    /// About the lesser height of the two triangles over the edge. It turns a slope into a change of the ordinates.
    reach: f64,
    /// The Bézier coefficients of the jump in outward slope, along the edge.
    jumps: Vec<f64>,
}

impl Join {
    /// `None` unless both sides are polynomials of one degree.
    fn new(own: &Patch, edge: usize, other: &Patch, far: usize) -> Option<Self> {
        let (
            Patch::Whole(Piece { triangle, form: Form::Polynomial(net) }),
            Patch::Whole(Piece { triangle: beyond, form: Form::Polynomial(other_net) }),
        ) = (own, other)
        else {
            return None;
        };
        if net.degree != other_net.degree {
            return None;
        }
        let outwards = -triangle.edge(edge).perp().normalize();
        let slopes = |triangle: &Triangle, net: &Net, edge: usize| {
            let slope = net.derivative(triangle.direction(outwards));
            (0..=slope.degree).map(move |along| slope.get(seen_from(edge, [0, slope.degree - along, along])))
        };
        let jumps =
            slopes(beyond, other_net, far).rev().zip(slopes(triangle, net, edge)).map(|(after, before)| after - before);
        Some(Self {
            ends: [triangle.0[next(edge)], triangle.0[previous(edge)]],
            outwards,
            reach: triangle.direction(outwards).abs().max(beyond.direction(outwards).abs()).max_element().recip(),
            jumps: jumps.collect(),
        })
    }

    fn judge(&self, tolerance: f64) -> Finding {
        // A curve in t is a triangle's polynomial in t = w.
        let degree = self.jumps.len() - 1;
        let curve = Net::from_fn(degree, |[_, _, k]| self.jumps[k]);
        match search(&curve, |jump| jump * self.reach, tolerance, BUDGET) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, .. } => {
                let jump = |t: f64| curve.value(DVec3::new(1.0 - t, 0.0, t));
                let mut inwards = (0..40).map(|halvings| at.z + (0.5 - at.z) * 0.5f64.powi(halvings));
                let t = inwards.find(|&t| jump(t) < jump(at.z) / 2.0).unwrap_or(at.z);
                let point = self.ends[0].lerp(self.ends[1], t);
                Finding::Violated(Fault {
                    point,
                    value: jump(t),
                    direction: Some(self.outwards),
                    depth: -jump(t) * self.reach,
                })
            }
        }
    }
}
