//! Gradients near the estimates that allow a small curvature L.
//!
//! They start as the slopes of the supporting planes, which are valid, and `newton` improves them. L is computed from
//! the final gradients, so stopping early costs fairness and never correctness.

use glam::DVec2;

use super::newton::{GREATEST_CURVATURE, Pair, Problem, largest_curvature};
use super::round::Round;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::data::gradient::Stencil;
use crate::core::mesh::{PerVertex, VertexId};
use crate::core::scheme::convex::data::{ConvexData, STRICTLY_LEVEL};
use crate::core::scheme::convex::support::Support;

/// Past this many sites only pairs of neighbours are optimised, which keeps the factors sparse.
const MOST_FOR_TWO_RINGS: usize = 1_000;
/// Past this many sites the factorisations take too long, and the supporting planes are used as they are.
const MOST_OPTIMISED: usize = 100_000;
/// The envelope divides by the curvature. This is a thousandth of the mean, which is 1 in round coordinates.
const LEAST_CURVATURE: f64 = 1e-3;

/// A site in round coordinates, with the gradient that the envelope has there.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub point: DVec2,
    pub z: f64,
    pub gradient: DVec2,
}

/// The sites with their gradients, and the least curvature that suits all pairs within two rings of each other.
pub(super) fn find(
    data: &ConvexData<'_>,
    support: &Support,
    round: &Round,
    progress: &Progress,
) -> Result<(PerVertex<Contact>, f64)> {
    let points: PerVertex<DVec2> = data.mesh.points.iter().map(|&point| round.point(point)).collect();
    let supporting: PerVertex<DVec2> = support.gradients.iter().map(|&gradient| round.gradient(gradient)).collect();
    let measured_pairs = pairs_within(2, data, support, &points, &supporting);

    let gradients = if points.len() <= MOST_OPTIMISED {
        let rings = if points.len() <= MOST_FOR_TWO_RINGS { 2 } else { 1 };
        let pairs = pairs_within(rings, data, support, &points, &supporting);
        let estimates = data.tangents.iter().map(|tangent| round.gradient(tangent.gradient)).collect();
        let is_free = support.flat_of.iter().map(Option::is_none).collect();
        Problem::new(pairs, estimates, is_free).minimise(supporting, progress)?
    } else {
        supporting
    };

    let curvature = largest_curvature(&measured_pairs, &gradients).clamp(LEAST_CURVATURE, GREATEST_CURVATURE);
    let contact =
        |vertex: VertexId| Contact { point: points[vertex], z: data.tangents[vertex].z, gradient: gradients[vertex] };
    Ok((data.mesh.vertex_ids().map(contact).collect(), curvature))
}

/// The ordered pairs of sites within some rings of each other, but for those in one flat, which ask for no curvature.
fn pairs_within(
    rings: usize,
    data: &ConvexData<'_>,
    support: &Support,
    points: &PerVertex<DVec2>,
    supporting: &PerVertex<DVec2>,
) -> Vec<Pair> {
    let mesh = &data.mesh;
    let slack = STRICTLY_LEVEL * data.scale;
    let mut stencil = Stencil::default();
    let mut pairs = Vec::new();
    for from in mesh.vertex_ids() {
        stencil.start(from, None);
        // A stencil leaves out some neighbours of a vertex that has very many.
        let mut near: Vec<VertexId> =
            stencil.within(mesh, rings).iter().copied().chain(mesh.neighbours(from)).collect();
        near.sort_unstable();
        near.dedup();
        for to in near {
            if to == from || support.share_a_flat(from, to) {
                continue;
            }
            let offset = points[to] - points[from];
            // Rounding must not put a site under the supporting plane, from which the search starts.
            let rise = (data.tangents[to].z - data.tangents[from].z).max(supporting[from].dot(offset));
            pairs.push(Pair { from, to, offset, rise: rise + slack });
        }
    }
    pairs
}
