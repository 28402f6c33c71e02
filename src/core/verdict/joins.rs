//! Convexity across the edges of a triangle: each join must be C¹ or a convex crease.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::search::{BUDGET, Outcome, search};
use super::{CONVEXITY_TOLERANCE, Fault, Finding};
use crate::core::base::geometry::{Bounds, CORNERS, Triangle, next, previous};
use crate::core::bezier::{Net, Patch};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// The joins of a triangle with its neighbours. `None` stands for one that cannot be judged: a side is rational, or
/// the two sides do not meet.
pub(crate) fn of(surface: &Surface, triangle: TriangleId, tolerance: f64) -> Vec<Option<Join>> {
    let mut joins = Vec::new();
    if surface.patches.is_smooth_by_construction() {
        return joins;
    }
    let side = |triangle: TriangleId, ends: [DVec3; 2]| match surface.patch(triangle) {
        Patch::Whole(piece) => Some(Side { triangle: piece.triangle, net: piece.form.as_polynomial(0.0)?, ends }),
        Patch::Split(_) => None,
    };
    for edge in 0..3 {
        for (other, own_ends, other_ends) in contacts(surface, triangle, edge) {
            joins.push(
                side(triangle, own_ends)
                    .zip(side(other, other_ends))
                    .and_then(|(own, other)| Join::new(own, other, edge, tolerance)),
            );
        }
    }
    joins
}

/// The triangles that touch an edge along some length, with the ends of that stretch in both. Patches that were cut
/// one by one can meet along only part of an edge.
fn contacts(surface: &Surface, triangle: TriangleId, edge: usize) -> Vec<(TriangleId, [DVec3; 2], [DVec3; 2])> {
    let (mesh, whole) = (surface.mesh(), [CORNERS[next(edge)], CORNERS[previous(edge)]]);
    if let Some((other, far)) = mesh.beyond(triangle, edge) {
        return vec![(other, whole, [CORNERS[previous(far)], CORNERS[next(far)]])];
    }
    let (own, reach) = (mesh.triangle(triangle), mesh.frame.tolerance);
    let (start, along, length) = (own.0[next(edge)], own.edge(edge).normalize(), own.edge(edge).length());
    let borders =
        mesh.near(Bounds::of(whole.map(|at| own.point(at)))).flat_map(|other| (0..3).map(move |far| (other, far)));
    let overlap = |(other, far): (TriangleId, usize)| {
        let ends = [previous(far), next(far)].map(|corner| mesh.triangle(other).0[corner] - start);
        let [from, to] = ends.map(|end| end.dot(along));
        let stretch = [from.max(0.0), to.min(length)];
        let in_other = stretch.map(|at| CORNERS[previous(far)].lerp(CORNERS[next(far)], (at - from) / (to - from)));
        let is_along =
            in_other.iter().all(|&at| (mesh.triangle(other).point(at) - start).perp_dot(along).abs() <= reach);
        (is_along && stretch[1] - stretch[0] > 1e3 * reach)
            .then(|| (other, stretch.map(|at| whole[0].lerp(whole[1], at / length)), in_other))
    };
    borders.filter(|&(other, far)| other != triangle && mesh.beyond(other, far).is_none()).filter_map(overlap).collect()
}

pub(super) fn judge(
    surface: &Surface,
    triangle: TriangleId,
    tolerance: f64,
    judge: impl Fn(&Join, f64) -> Finding,
) -> Finding {
    let findings = of(surface, triangle, tolerance)
        .into_iter()
        .map(|join| join.map_or(Finding::Undecided, |join| judge(&join, tolerance)));
    findings.fold(Finding::Proven, Finding::worse)
}

impl Surface {
    /// Whether no slope jumps by more than the convexity tolerance, either way.
    pub(crate) fn has_smooth_joins(&self) -> bool {
        let tolerance = CONVEXITY_TOLERANCE * self.scale;
        let is_smooth = |join: Option<Join>| {
            join.is_some_and(|join| join.jumps.iter().all(|jump| jump.abs() * join.reach <= tolerance))
        };
        TriangleId::par_all(self.triangle_count())
            .all(|triangle| of(self, triangle, tolerance).into_iter().all(is_smooth))
    }
}

struct Side {
    triangle: Triangle,
    net: Net,
    ends: [DVec3; 2],
}

pub(crate) struct Join {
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
        let (outwards, degree) = (-own.triangle.edge(edge).perp().normalize(), own.net.degree.max(other.net.degree));
        let [(heights, before), (other_heights, after)] = [&own, &other].map(|side| {
            let net = (side.net.degree..degree).fold(side.net.clone(), |net, _| net.elevated());
            (net.along(side.ends), net.derivative(side.triangle.direction(outwards)).along(side.ends))
        });
        heights.iter().zip(&other_heights).all(|(a, b)| (a - b).abs() <= tolerance).then(|| Self {
            ends: own.ends.map(|at| own.triangle.point(at)),
            outwards,
            reach: own
                .triangle
                .direction(outwards)
                .abs()
                .max(other.triangle.direction(outwards).abs())
                .max_element()
                .recip(),
            jumps: after.iter().zip(&before).map(|(after, before)| after - before).collect(),
            heights,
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
    pub(super) fn judge_surface(&self, tolerance: f64) -> Finding {
        // A curve in t is a triangle's polynomial in t = w.
        let curve = Net::from_fn(self.jumps.len() - 1, |[_, _, k]| self.jumps[k]);
        match search(&curve, |jump| jump * self.reach, tolerance, BUDGET) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, .. } => {
                let jump = |t: f64| curve.value(DVec3::new(1.0 - t, 0.0, t));
                let mut inwards = (0..40).map(|halvings| at.z + (0.5 - at.z) * 0.5f64.powi(halvings));
                let t = inwards.find(|&t| jump(t) < jump(at.z) / 2.0).unwrap_or(at.z);
                Finding::Violated(self.fault(t, jump(t)))
            }
        }
    }

    /// The edges of the net along the join at which it folds down (Prautzsch's (2.3)), with their ends.
    pub(super) fn ridges(&self, tolerance: f64) -> impl Iterator<Item = (Fault, [DVec3; 2])> {
        let share = |slot: f64| slot / self.jumps.len() as f64;
        let end = move |slot: usize| self.ends[0].lerp(self.ends[1], share(slot as f64)).extend(self.heights[slot]);
        let folds = self.jumps.iter().enumerate().filter(move |(_, jump)| *jump * self.reach < -tolerance);
        folds.map(move |(slot, &jump)| (self.fault(share(slot as f64 + 0.5), jump), [end(slot), end(slot + 1)]))
    }
}
