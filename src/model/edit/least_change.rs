//! The least change of tangent planes that raises some points by given amounts.
//!
//! This is Kaczmarz's method: each condition in turn is met by the least further change. One condition is met at once,
//! and several converge to the least change that meets all. Conditions that contradict one another are met roughly.
//! A vertex and its mirror images share one change, which is held at the vertex that stands for them.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::core::base::geometry::Tangent;
use crate::core::base::rounding::ROUNDING;
use crate::core::mesh::VertexId;
use crate::model::Model;
use crate::model::levels::nearest_vertex;

/// Conditions are visited about this many times in all, which fits in a frame.
const MOST_VISITS: usize = 100_000;
/// However many conditions there are, each is visited this often.
const FEWEST_SWEEPS: usize = 10;

/// What to add to the tangent planes of some vertices.
pub(super) type TangentChanges = BTreeMap<VertexId, Tangent>;

/// How a point's height changes with the tangent plane at one vertex.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub vertex: VertexId,
    pub per_height: f64,
    pub per_gradient: DVec2,
}

/// A point that must rise by a given amount.
pub(super) struct Condition {
    pub terms: Vec<Term>,
    pub rise: f64,
}

/// A term, and the change of its plane for each unit that the point falls short.
struct Correction {
    term: Term,
    change: Tangent,
}

impl Model {
    /// The vertex that stands for this one and its images, and the factors that take a gradient there.
    /// On a mirror, the slope across it stays zero.
    fn folded_vertex(&self, vertex: VertexId) -> (VertexId, DVec2) {
        let mirror = self.edit_mirror();
        if !mirror.is_on() {
            return (vertex, DVec2::ONE);
        }
        let mesh = self.handle_mesh();
        let at = mesh.frame.to_user(mesh.points[vertex]);
        let mut factors = mirror.folding(at);
        for axis in 0..2 {
            if mirror.line(axis).is_some_and(|line| (at[axis] - line).abs() <= mesh.frame.tolerance) {
                factors[axis] = 0.0;
            }
        }
        (nearest_vertex(mesh, mirror.folded(at)), factors)
    }

    /// One change for each vertex and its images: their mean. An edit reaches the images, and must not count twice.
    pub(super) fn folded_changes(&self, changes: TangentChanges) -> TangentChanges {
        let mut groups: BTreeMap<VertexId, Vec<Tangent>> = BTreeMap::new();
        for (vertex, change) in changes {
            let (folded, factors) = self.folded_vertex(vertex);
            groups.entry(folded).or_default().push(Tangent { z: change.z, gradient: change.gradient * factors });
        }
        let mut folded = TangentChanges::new();
        for (vertex, group) in groups {
            let count = group.len() as f64;
            let z = group.iter().map(|change| change.z).sum::<f64>() / count;
            let gradient = group.iter().map(|change| change.gradient).sum::<DVec2>() / count;
            folded.insert(vertex, Tangent { z, gradient });
        }
        folded
    }

    /// Adds to folded `changes` the least that meets the conditions.
    pub(super) fn meet(&self, conditions: &[Condition], changes: &mut TangentChanges) {
        let corrections: Vec<Vec<Correction>> =
            conditions.iter().map(|condition| self.corrections(condition)).collect();
        let largest_rise = conditions.iter().map(|condition| condition.rise.abs()).fold(0.0, f64::max);
        let sweeps = (MOST_VISITS / conditions.len().max(1)).max(FEWEST_SWEEPS);
        for _ in 0..sweeps {
            let mut all_met = true;
            for (condition, corrections) in conditions.iter().zip(&corrections) {
                let shortfall = condition.rise - rise_under(changes, corrections);
                if shortfall.abs() <= ROUNDING * largest_rise {
                    continue;
                }
                all_met = false;
                for Correction { term, change } in corrections {
                    let sum = changes.entry(term.vertex).or_default();
                    sum.z += change.z * shortfall;
                    sum.gradient += change.gradient * shortfall;
                }
            }
            if all_met {
                return;
            }
        }
    }

    /// The least change that raises a point by 1. A change of slope counts as the rise that it makes a net's cell away.
    fn corrections(&self, condition: &Condition) -> Vec<Correction> {
        let mut terms: Vec<Term> = Vec::new();
        for term in &condition.terms {
            let (vertex, factors) = self.folded_vertex(term.vertex);
            let per_gradient = term.per_gradient * factors;
            if let Some(same) = terms.iter_mut().find(|other| other.vertex == vertex) {
                same.per_height += term.per_height;
                same.per_gradient += per_gradient;
            } else {
                terms.push(Term { vertex, per_height: term.per_height, per_gradient });
            }
        }
        // Where the vertices are the data, their heights stay unless the point is the vertex itself.
        let is_vertex = terms.iter().all(|term| term.per_gradient == DVec2::ZERO);
        let frees_heights = self.edits_vertices() || is_vertex;

        let frame = self.handle_mesh().frame;
        let mut corrections = Vec::new();
        let mut rise = 0.0;
        for term in terms {
            let z = if frees_heights { term.per_height } else { 0.0 };
            let gradient = frame.measured(frame.measured(term.per_gradient)) / self.cell_size(term.vertex).powi(2);
            rise += term.per_height * z + term.per_gradient.dot(gradient);
            corrections.push(Correction { term, change: Tangent { z, gradient } });
        }
        for Correction { change, .. } in &mut corrections {
            change.z /= rise;
            change.gradient /= rise;
        }
        corrections
    }

    /// About how far the net's points beside a vertex lie from it.
    fn cell_size(&self, vertex: VertexId) -> f64 {
        /// Two quadratics lie along each edge.
        const CELLS_PER_EDGE: f64 = 4.0;
        self.handle_mesh().mean_edge(vertex) / CELLS_PER_EDGE
    }
}

fn rise_under(changes: &TangentChanges, corrections: &[Correction]) -> f64 {
    let mut rise = 0.0;
    for Correction { term, .. } in corrections {
        if let Some(change) = changes.get(&term.vertex) {
            rise += term.per_height * change.z + term.per_gradient.dot(change.gradient);
        }
    }
    rise
}
