//! A check on the allowances: do defects that pass for rounding one by one add up to more?
//!
//! On a fine mesh far above zero, a saddle bends no piece by more than rounding does, and a needle can hide a whole
//! crease. Chords that span many pieces show both. They are samples, so they can only withdraw a proof, never give one.

use glam::DVec2;
use rayon::prelude::*;

use super::examiner::Subject;
use super::finding::Finding;
use super::judge::judge_triangle;
use super::question::{Measure, Question};
use super::tolerance::Allowance;
use crate::core::base::geometry::{CENTROID, next, previous};
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Surface;

/// The triangles that long chords pass through. A defect that no single piece shows is wide, so few are enough.
const SEEDS: usize = 32;
/// A long chord runs from border to border, and is then halved this many times.
const HALVINGS: i32 = 7;
/// It stops this share short of the border, so that rounding cannot put its ends outside.
const SHORTFALL: f64 = 1e-6;
/// Turning by the golden angle from seed to seed spreads the directions evenly.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
/// In a triangle thicker than this share of the domain, the allowance is too small to hide a change of slope that matters.
const NEEDLE_SHARE: f64 = 1e-6;
/// An envelope has needles by the thousand, and each point among them is slow to locate. The longest can hide the most.
const MOST_NEEDLES: usize = 128;
/// Where along a needle it is crossed.
const CROSSINGS: [f64; 2] = [0.25, 0.75];
/// The half lengths of the chords across it, as shares of its length.
const NEEDLE_SPANS: [f64; 4] = [1e-1, 1e-2, 1e-4, 1e-6];
/// The middle of such a chord stands this share of its half length beside the needle, where heights are sure.
const ASIDE: f64 = 0.125;

/// A triangle through which a chord shows the property to fail by more than rounding, if one is found.
pub(super) fn hidden_defect(surface: &Surface, question: &Question) -> Option<TriangleId> {
    if question.property.measure() == Measure::Height {
        return None;
    }
    let mesh = surface.mesh();
    let chords = Chords { surface, question, border: border(mesh) };
    let stride = surface.triangle_count().div_ceil(SEEDS);
    let seeds: Vec<TriangleId> = mesh.triangle_ids().step_by(stride).collect();
    let through_seed =
        seeds.par_iter().enumerate().find_first(|&(seed, &triangle)| chords.fail_through(triangle, seed));
    if let Some((_, &triangle)) = through_seed {
        return Some(triangle);
    }
    longest_needles(mesh).into_par_iter().find_first(|&triangle| chords.fail_across(triangle))
}

fn longest_needles(mesh: &Mesh) -> Vec<TriangleId> {
    let thinnest = NEEDLE_SHARE * mesh.bounds().size().max_element();
    let mut needles: Vec<TriangleId> = TriangleId::par_all(mesh.triangles.len())
        .filter(|&triangle| mesh.triangle(triangle).thickness() < thinnest)
        .collect();
    let length = |triangle: &TriangleId| mesh.triangle(*triangle).longest_edge();
    needles.sort_by(|a, b| length(b).total_cmp(&length(a)));
    needles.truncate(MOST_NEEDLES);
    needles
}

fn border(mesh: &Mesh) -> Vec<[DVec2; 2]> {
    let mut sides = Vec::new();
    for triangle in mesh.triangle_ids() {
        for edge in 0..3 {
            if mesh.is_border_edge(triangle, edge) {
                let corners = mesh.triangle(triangle).0;
                sides.push([corners[next(edge)], corners[previous(edge)]]);
            }
        }
    }
    sides
}

struct Chords<'a> {
    surface: &'a Surface,
    question: &'a Question,
    border: Vec<[DVec2; 2]>,
}

/// A height, and how much of it might be rounding.
#[derive(Clone, Copy)]
struct Height {
    z: f64,
    doubt: f64,
}

impl Chords<'_> {
    fn fail_through(&self, triangle: TriangleId, seed: usize) -> bool {
        let subject = Subject::new(self.surface, triangle);
        let centre = subject.patch.triangle().point(CENTROID);
        for direction in self.directions(&subject, seed) {
            let behind = self.distance_to_border(centre, -direction);
            let ahead = self.distance_to_border(centre, direction);
            for halvings in 0..=HALVINGS {
                let share = (1.0 - SHORTFALL) * 0.5f64.powi(halvings);
                if self.fails(centre, direction, behind * share, ahead * share) {
                    return true;
                }
            }
        }
        false
    }

    fn directions(&self, subject: &Subject<'_>, seed: usize) -> Vec<DVec2> {
        if let Some(direction) = self.question.only_direction() {
            return vec![direction];
        }
        let mut directions = vec![DVec2::from_angle(seed as f64 * GOLDEN_ANGLE)];
        // Beside a strong bend the right way, a slight one the wrong way shows along one direction only.
        if let Finding::Violated(fault) = judge_triangle(subject, self.question, Allowance::NONE) {
            directions.extend(fault.direction);
        }
        directions
    }

    fn fail_across(&self, triangle: TriangleId) -> bool {
        let needle = self.surface.mesh().triangle(triangle);
        let apex = needle.widest_corner();
        let base = needle.edge(apex);
        let direction = self.question.only_direction().unwrap_or_else(|| base.perp().normalize());
        for along in CROSSINGS {
            let on_needle = needle.0[next(apex)] + base * along;
            for span in NEEDLE_SPANS {
                let reach = span * base.length();
                let centre = on_needle + direction * (ASIDE * reach);
                let fails = self.fails(centre, direction, (1.0 + ASIDE) * reach, (1.0 - ASIDE) * reach);
                // The border is slow to search, so it is asked only about a chord that seems to fail.
                if fails && self.stays_inside(centre, direction, (1.0 + ASIDE) * reach) {
                    return true;
                }
            }
        }
        false
    }

    fn stays_inside(&self, centre: DVec2, direction: DVec2, reach: f64) -> bool {
        self.distance_to_border(centre, direction) > reach && self.distance_to_border(centre, -direction) > reach
    }

    fn distance_to_border(&self, from: DVec2, direction: DVec2) -> f64 {
        let mut nearest = f64::INFINITY;
        for &[start, end] in &self.border {
            let turn = direction.perp_dot(end - start);
            let distance = (start - from).perp_dot(end - start) / turn;
            let along = (start - from).perp_dot(direction) / turn;
            if distance > 0.0 && (0.0..=1.0).contains(&along) {
                nearest = nearest.min(distance);
            }
        }
        nearest
    }

    /// Whether the heights at `centre` and at these distances behind and ahead of it break the property.
    fn fails(&self, centre: DVec2, direction: DVec2, behind: f64, ahead: f64) -> bool {
        let heights = [-behind, 0.0, ahead].map(|distance| self.height(centre + direction * distance));
        let [Some(first), Some(middle), Some(last)] = heights else { return false };
        let doubt = first.doubt.max(middle.doubt).max(last.doubt);
        let chord_above = (ahead * (first.z - middle.z) + behind * (last.z - middle.z)) / (behind + ahead);
        let margin = match self.question.property.measure() {
            Measure::Bend(sign) => sign * chord_above,
            Measure::Fold => chord_above,
            Measure::Slope | Measure::Height => (middle.z - first.z).min(last.z - middle.z),
        };
        margin < -doubt
    }

    fn height(&self, point: DVec2) -> Option<Height> {
        let (triangle, at) = self.surface.mesh().locate(point)?;
        let subject = Subject::new(self.surface, triangle);
        Some(Height { z: subject.patch.value(at), doubt: Allowance::of_height(&subject) })
    }
}
