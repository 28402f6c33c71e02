//! What a surface does across the edges of a triangle, wherever it may jump or crease there.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::examiner::Subject;
use super::finding::{Fault, Finding, Verdict};
use super::question::{Property, Question};
use super::search::{BUDGET, Outcome, search};
use super::tolerance::Allowance;
use crate::core::base::geometry::{Bounds, CORNERS, Triangle, greater, next, orientation, previous};
use crate::core::bezier::{Net, Patch, Piece, SixSplit};
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Surface;

/// A spline is C¹ by construction except beside a triangle thinner than 10⁻⁷ of its length. This leaves a margin.
const NEEDLE_ASPECT: f64 = 1e-5;
/// A direction whose sine with a join is under this runs along it, but for rounding.
const PARALLEL: f64 = 1e-14;
/// Edges that share less than this many times the mesh's tolerance only meet at a corner.
const SHORTEST_CONTACT: f64 = 4.0;
/// After this many halvings a step along a join is lost to rounding.
const MOST_HALVINGS: i32 = 40;

/// The joins of a triangle that need examining. `None` stands for one that cannot be, because a side is rational.
pub(super) fn of(subject: &Subject<'_>, allowance: Allowance) -> Vec<Option<Join>> {
    let Subject { surface, triangle, patch, .. } = subject;
    match patch {
        Patch::Split(six) => of_split(surface, *triangle, six, allowance),
        Patch::Whole(_) if surface.patches.is_smooth_by_construction() => Vec::new(),
        Patch::Whole(piece) => of_whole_piece(surface, *triangle, piece, allowance),
    }
}

fn of_whole_piece(surface: &Surface, triangle: TriangleId, piece: &Piece, allowance: Allowance) -> Vec<Option<Join>> {
    let mut joins = Vec::new();
    for edge in 0..3 {
        for contact in contacts(surface.mesh(), triangle, edge) {
            let other = match surface.patch(contact.other) {
                Patch::Whole(other) => Side::of(&other, contact.other_ends),
                Patch::Split(_) => None,
            };
            let outwards = -piece.triangle.edge(edge).perp().normalize();
            let sides = Side::of(piece, contact.own_ends).zip(other);
            joins.push(sides.map(|(own, other)| Join::new(&own, &other, outwards, allowance)));
        }
    }
    joins
}

/// Two pieces lie along each edge of a split triangle, and face two of the neighbour's in the opposite order.
/// Only the joins at needles and at sharp creases can fail to be smooth.
fn of_split(surface: &Surface, triangle: TriangleId, six: &SixSplit, allowance: Allowance) -> Vec<Option<Join>> {
    let mesh = surface.mesh();
    let is_own_needle = is_needle(mesh, triangle);
    let is_kinked = surface.patches.is_kinked(triangle);
    let mut joins = if is_kinked { along_spokes(six, allowance) } else { Vec::new() };
    for edge in 0..3 {
        let Some((other, far)) = mesh.beyond(triangle, edge) else { continue };
        if !is_kinked && !is_own_needle && !is_needle(mesh, other) {
            continue;
        }
        let Patch::Split(beyond) = surface.patch(other) else { continue };
        let outwards = -six.triangle.edge(edge).perp().normalize();
        for half in 0..2 {
            let own = Side::of(&six.piece(2 * edge + half), [CORNERS[0], CORNERS[1]]);
            let other = Side::of(&beyond.piece(2 * far + 1 - half), [CORNERS[1], CORNERS[0]]);
            joins.push(own.zip(other).map(|(own, other)| Join::new(&own, &other, outwards, allowance)));
        }
    }
    joins
}

/// The joins from each corner to Z. Those from each R are smooth, since the edge's own curve is.
fn along_spokes(six: &SixSplit, allowance: Allowance) -> Vec<Option<Join>> {
    let mut joins = Vec::new();
    for edge in 0..3 {
        // Piece 2e + 1 ends at the corner where the next edge's first piece begins.
        let (before, after) = (six.piece(2 * edge + 1), six.piece(2 * next(edge)));
        let outwards = -before.triangle.edge(0).perp().normalize();
        let sides = Side::of(&before, [CORNERS[1], CORNERS[2]]).zip(Side::of(&after, [CORNERS[0], CORNERS[2]]));
        joins.push(sides.map(|(own, other)| Join::new(&own, &other, outwards, allowance)));
    }
    joins
}

fn is_needle(mesh: &Mesh, triangle: TriangleId) -> bool {
    let shape = mesh.measured(triangle);
    let squared = |edge: usize| shape.edge(edge).length_squared();
    shape.double_area() < NEEDLE_ASPECT * greater(greater(squared(0), squared(1)), squared(2))
}

pub(super) fn judge(subject: &Subject<'_>, allowance: Allowance, judge: impl Fn(&Join) -> Finding) -> Finding {
    Finding::worst_of(of(subject, allowance).iter().map(|join| join.as_ref().map_or(Finding::Undecided, &judge)))
}

impl Surface {
    /// The ends of each join of a triangle at which a crease or a step breaks the property.
    pub(crate) fn failing_joins(&self, triangle: TriangleId, question: &Question) -> Vec<[DVec2; 2]> {
        let surface = match question.property {
            Property::Convex | Property::Monotone => self,
            Property::Concave => &self.mirrored(),
            Property::Positive | Property::NetConvex => return Vec::new(),
        };
        let subject = Subject::new(surface, triangle);
        let mut failing = Vec::new();
        for join in of(&subject, Allowance::doubt(&subject)).into_iter().flatten() {
            let finding = if question.is_about_bend() {
                join.judge_bend(question.only_direction())
            } else {
                join.judge_step(question.plan_direction())
            };
            if finding.verdict() == Verdict::Violated {
                failing.push(join.ends);
            }
        }
        failing
    }

    /// Whether no height or slope jumps, either way, by more than moves an ordinate by `tolerance`.
    pub(crate) fn has_smooth_joins(&self, tolerance: f64) -> bool {
        let allowance = Allowance { height: tolerance, share: 0.0 };
        let is_smooth = |join: Join| join.meets() && join.jumps.iter().all(|jump| jump.abs() * join.reach <= tolerance);
        TriangleId::par_all(self.triangle_count()).all(|triangle| {
            of(&Subject::new(self, triangle), allowance).into_iter().all(|join| join.is_some_and(is_smooth))
        })
    }
}

/// A stretch of an edge that another triangle touches, with its ends in barycentric coordinates of both.
struct Contact {
    other: TriangleId,
    own_ends: [DVec3; 2],
    other_ends: [DVec3; 2],
}

/// The triangles that touch an edge. Patches that were cut one by one can meet along only part of it, so there may be several.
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
    magnitude: f64,
    ends: [DVec3; 2],
}

impl Side {
    fn of(piece: &Piece, ends: [DVec3; 2]) -> Option<Self> {
        Some(Self {
            triangle: piece.triangle,
            net: piece.form.as_polynomial(0.0)?,
            magnitude: piece.form.magnitude(),
            ends,
        })
    }

    /// The Bézier coefficients of the height and of the slope `outwards` along the join, at this degree.
    fn curves(&self, degree: usize, outwards: DVec2) -> (Vec<f64>, Vec<f64>) {
        let mut net = self.net.clone();
        while net.degree < degree {
            net = net.elevated();
        }
        let heights = net.along(self.ends);
        // The steps of a direction sum to zero only to rounding, which would turn a height into a slope.
        let relief = Net::from_fn(degree, |index| net.get(index) - heights[0]);
        // A needle's area, taken the quick way, keeps too few digits for the slope along it.
        let Triangle([a, b, c]) = self.triangle;
        let steps = self.triangle.direction(outwards) * (self.triangle.double_area() / orientation(a, b, c));
        (heights, relief.derivative(steps).along(self.ends))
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
    /// About the lesser height of the two nets' cells over the edge. It turns a slope into a change of the ordinates.
    reach: f64,
    tolerance: f64,
    /// The Bézier coefficients of the height along the join.
    heights: Vec<f64>,
    /// Those of the jump in height on the way out.
    steps: Vec<f64>,
    /// Those of the jump in outward slope.
    jumps: Vec<f64>,
}

impl Join {
    fn new(own: &Side, other: &Side, outwards: DVec2, allowance: Allowance) -> Self {
        let degree = own.net.degree.max(other.net.degree);
        let (heights, slopes) = own.curves(degree, outwards);
        let (heights_beyond, slopes_beyond) = other.curves(degree, outwards);
        let change =
            |before: &[f64], after: &[f64]| after.iter().zip(before).map(|(after, before)| after - before).collect();
        let shares = own.triangle.direction(outwards).abs().max(other.triangle.direction(outwards).abs());
        Self {
            ends: own.ends.map(|at| own.triangle.point(at)),
            outwards,
            reach: (shares.max_element() * degree as f64).recip(),
            tolerance: allowance.height.max(allowance.share * other.magnitude),
            steps: change(&heights, &heights_beyond),
            jumps: change(&slopes, &slopes_beyond),
            heights,
        }
    }

    /// Whether both sides have one height.
    pub fn meets(&self) -> bool {
        self.steps.iter().all(|step| step.abs() <= self.tolerance)
    }

    /// Whether the surface bends down across the join. A step has no bend to show, but rules out a proof.
    /// With a direction, only the bend along it counts.
    pub fn judge_bend(&self, along: Option<DVec2>) -> Finding {
        let direction = along.unwrap_or(self.outwards);
        let crossing = along.map_or(1.0, |direction| direction.dot(self.outwards).abs());
        if crossing < PARALLEL {
            return Finding::Proven;
        }
        if !self.meets() {
            return Finding::Undecided;
        }
        let jumps: Vec<f64> = self.jumps.iter().map(|jump| jump * crossing).collect();
        self.judge_sign(&jumps, self.reach, direction)
    }

    /// Whether the surface steps down where `direction` crosses the join.
    pub fn judge_step(&self, direction: DVec2) -> Finding {
        let crossing = direction.dot(self.outwards);
        if crossing.abs() < PARALLEL {
            return Finding::Proven;
        }
        let rises: Vec<f64> = self.steps.iter().map(|step| step * crossing.signum()).collect();
        self.judge_sign(&rises, 1.0, direction)
    }

    /// Whether the curve with these coefficients stays non-negative. Times `to_height`, they are heights.
    fn judge_sign(&self, coefficients: &[f64], to_height: f64, direction: DVec2) -> Finding {
        // A curve in t is a triangle's polynomial in t = w.
        let curve = Net::from_fn(coefficients.len() - 1, |[_, _, k]| coefficients[k]);
        match search(&curve, |coefficient| coefficient * to_height, self.tolerance, BUDGET) {
            Outcome::Proven => Finding::Proven,
            Outcome::Undecided => Finding::Undecided,
            Outcome::Violated { at, .. } => {
                // Other joins meet this one at its ends, so move the witness towards the middle while it stays clear.
                let value = |t: f64| curve.value(DVec3::new(1.0 - t, 0.0, t));
                let mut inwards = (0..MOST_HALVINGS).map(|halvings| at.z + (0.5 - at.z) * 0.5f64.powi(halvings));
                let t = inwards.find(|&t| value(t) < value(at.z) / 2.0).unwrap_or(at.z);
                Finding::Violated(self.fault(t, value(t), to_height, direction))
            }
        }
    }

    fn fault(&self, t: f64, value: f64, to_height: f64, direction: DVec2) -> Fault {
        Fault {
            point: self.ends[0].lerp(self.ends[1], t),
            value,
            direction: Some(direction),
            depth: -value * to_height,
        }
    }

    /// The edges of the net along the join at which it folds down (Prautzsch's (2.3)).
    pub fn ridges(&self) -> Vec<Ridge> {
        let share = |slot: f64| slot / self.jumps.len() as f64;
        let end = |slot: usize| self.ends[0].lerp(self.ends[1], share(slot as f64)).extend(self.heights[slot]);
        let mut ridges = Vec::new();
        for (slot, &jump) in self.jumps.iter().enumerate() {
            if jump * self.reach < -self.tolerance {
                let fault = self.fault(share(slot as f64 + 0.5), jump, self.reach, self.outwards);
                ridges.push(Ridge { fault, ends: [end(slot), end(slot + 1)] });
            }
        }
        ridges
    }
}
