//! Convexity across the edges of a triangle: each join must be C¹ or a convex crease.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::finding::{Fault, Finding};
use super::search::{BUDGET, Outcome, search};
use super::tolerance::CONVEXITY_TOLERANCE;
use crate::core::base::geometry::{Bounds, CORNERS, Triangle, next, previous};
use crate::core::bezier::{Net, Patch};
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Surface;

/// Edges that share less than this many times the mesh's tolerance only meet at a corner.
const SHORTEST_CONTACT: f64 = 1e3;
/// After this many halvings a step along a join is lost to rounding.
const MOST_HALVINGS: i32 = 40;

/// The joins of a triangle with its neighbours. `None` stands for one that cannot be judged: a side is rational, or
/// the two sides do not meet.
pub(super) fn of(surface: &Surface, triangle: TriangleId, tolerance: f64) -> Vec<Option<Join>> {
    let mut joins = Vec::new();
    if surface.patches.is_smooth_by_construction() {
        return joins;
    }
    for edge in 0..3 {
        for contact in contacts(surface.mesh(), triangle, edge) {
            let own = Side::of(surface, triangle, contact.own_ends);
            let other = Side::of(surface, contact.other, contact.other_ends);
            joins.push(own.zip(other).and_then(|(own, other)| Join::new(own, other, edge, tolerance)));
        }
    }
    joins
}

pub(super) fn judge(
    surface: &Surface,
    triangle: TriangleId,
    tolerance: f64,
    judge: impl Fn(&Join, f64) -> Finding,
) -> Finding {
    let joins = of(surface, triangle, tolerance);
    Finding::worst_of(joins.iter().map(|join| join.as_ref().map_or(Finding::Undecided, |join| judge(join, tolerance))))
}

impl Surface {
    /// Whether no slope jumps by more than the convexity tolerance, either way.
    pub(crate) fn has_smooth_joins(&self) -> bool {
        let tolerance = CONVEXITY_TOLERANCE * self.scale;
        let is_smooth = |join: Join| join.jumps.iter().all(|jump| jump.abs() * join.reach <= tolerance);
        TriangleId::par_all(self.triangle_count())
            .all(|triangle| of(self, triangle, tolerance).into_iter().all(|join| join.is_some_and(is_smooth)))
    }
}

/// A stretch of an edge that another triangle touches, with its ends in barycentric coordinates of both.
struct Contact {
    other: TriangleId,
    own_ends: [DVec3; 2],
    other_ends: [DVec3; 2],
}

/// Patches that were cut one by one can meet along only part of an edge, so there may be several.
fn contacts(mesh: &Mesh, triangle: TriangleId, edge: usize) -> Vec<Contact> {
    let own_ends = [CORNERS[next(edge)], CORNERS[previous(edge)]];
    if let Some((other, far)) = mesh.beyond(triangle, edge) {
        return vec![Contact { other, own_ends, other_ends: [CORNERS[previous(far)], CORNERS[next(far)]] }];
    }
    let own = mesh.triangle(triangle);
    let mut contacts = Vec::new();
    for other in mesh.near(Bounds::of(own_ends.map(|at| own.point(at)))) {
        for far in 0..3 {
            if other != triangle && mesh.beyond(other, far).is_none() {
                contacts.extend(partial_contact(mesh, own, edge, other, far));
            }
        }
    }
    contacts
}

/// Where edge `far` of `other` runs along `edge` of `own`, the opposite way.
fn partial_contact(mesh: &Mesh, own: Triangle, edge: usize, other: TriangleId, far: usize) -> Option<Contact> {
    let (start, along, length) = (own.0[next(edge)], own.edge(edge).normalize(), own.edge(edge).length());
    let beyond = mesh.triangle(other);
    let [from, to] = [previous(far), next(far)].map(|corner| (beyond.0[corner] - start).dot(along));
    let stretch = [from.max(0.0), to.min(length)];
    let other_ends = stretch.map(|at| CORNERS[previous(far)].lerp(CORNERS[next(far)], (at - from) / (to - from)));
    let is_along =
        other_ends.iter().all(|&at| (beyond.point(at) - start).perp_dot(along).abs() <= mesh.frame.tolerance);
    let is_long = stretch[1] - stretch[0] > SHORTEST_CONTACT * mesh.frame.tolerance;
    if !(is_along && is_long) {
        return None;
    }
    let own_ends = stretch.map(|at| CORNERS[next(edge)].lerp(CORNERS[previous(edge)], at / length));
    Some(Contact { other, own_ends, other_ends })
}

struct Side {
    triangle: Triangle,
    net: Net,
    ends: [DVec3; 2],
}

impl Side {
    fn of(surface: &Surface, triangle: TriangleId, ends: [DVec3; 2]) -> Option<Self> {
        let Patch::Whole(piece) = surface.patch(triangle) else { return None };
        Some(Self { triangle: piece.triangle, net: piece.form.as_polynomial(0.0)?, ends })
    }

    /// The Bézier coefficients of the height and of the slope `outwards` along the join, at this degree.
    fn curves(&self, degree: usize, outwards: DVec2) -> (Vec<f64>, Vec<f64>) {
        let mut net = self.net.clone();
        while net.degree < degree {
            net = net.elevated();
        }
        (net.along(self.ends), net.derivative(self.triangle.direction(outwards)).along(self.ends))
    }
}

/// An edge of a net at which it folds down.
pub(super) struct Ridge {
    pub fault: Fault,
    pub ends: [DVec3; 2],
}

pub(super) struct Join {
    ends: [DVec2; 2],
    outwards: DVec2,
    /// About the lesser height of the two triangles over the edge. It turns a slope into a change of the ordinates.
    reach: f64,
    /// The Bézier coefficients of the height along the join.
    heights: Vec<f64>,
    /// Those of the jump in outward slope.
    jumps: Vec<f64>,
}

impl Join {
    fn new(own: Side, other: Side, edge: usize, tolerance: f64) -> Option<Self> {
        let outwards = -own.triangle.edge(edge).perp().normalize();
        let degree = own.net.degree.max(other.net.degree);
        let (heights, before) = own.curves(degree, outwards);
        let (other_heights, after) = other.curves(degree, outwards);
        let sides_meet = heights.iter().zip(&other_heights).all(|(own, other)| (own - other).abs() <= tolerance);
        if !sides_meet {
            return None;
        }
        let steps = own.triangle.direction(outwards).abs().max(other.triangle.direction(outwards).abs());
        Some(Self {
            ends: own.ends.map(|at| own.triangle.point(at)),
            outwards,
            reach: steps.max_element().recip(),
            heights,
            jumps: after.iter().zip(&before).map(|(after, before)| after - before).collect(),
        })
    }

    fn fault(&self, t: f64, jump: f64) -> Fault {
        Fault {
            point: self.ends[0].lerp(self.ends[1], t),
            value: jump,
            direction: Some(self.outwards),
            depth: -jump * self.reach,
        }
    }

    /// Whether the surface bends down across the join.
    pub fn judge_surface(&self, tolerance: f64) -> Finding {
        // A curve in t is a triangle's polynomial in t = w.
        let curve = Net::from_fn(self.jumps.len() - 1, |[_, _, k]| self.jumps[k]);
        match search(&curve, |jump| jump * self.reach, tolerance, BUDGET) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, .. } => {
                // Other joins meet this one at its ends, so move the witness towards the middle while it stays clear.
                let jump = |t: f64| curve.value(DVec3::new(1.0 - t, 0.0, t));
                let mut inwards = (0..MOST_HALVINGS).map(|halvings| at.z + (0.5 - at.z) * 0.5f64.powi(halvings));
                let t = inwards.find(|&t| jump(t) < jump(at.z) / 2.0).unwrap_or(at.z);
                Finding::Violated(self.fault(t, jump(t)))
            }
        }
    }

    /// The edges of the net along the join at which it folds down (Prautzsch's (2.3)).
    pub fn ridges(&self, tolerance: f64) -> Vec<Ridge> {
        let share = |slot: f64| slot / self.jumps.len() as f64;
        let end = |slot: usize| self.ends[0].lerp(self.ends[1], share(slot as f64)).extend(self.heights[slot]);
        let mut ridges = Vec::new();
        for (slot, &jump) in self.jumps.iter().enumerate() {
            if jump * self.reach < -tolerance {
                ridges.push(Ridge {
                    fault: self.fault(share(slot as f64 + 0.5), jump),
                    ends: [end(slot), end(slot + 1)],
                });
            }
        }
        ridges
    }
}
