//! Which triangles touch an edge, and along what stretch of it.

use glam::DVec3;

use crate::core::base::geometry::{Bounds, CORNERS, Triangle, next, previous};
use crate::core::mesh::{Mesh, TriangleId};

/// Edges that share less than this many times the mesh's tolerance only meet at a corner.
const SHORTEST_CONTACT: f64 = 4.0;

/// A stretch of an edge that another triangle touches, with its ends in barycentric coordinates of both.
pub(super) struct Contact {
    pub other: TriangleId,
    pub own_ends: [DVec3; 2],
    pub other_ends: [DVec3; 2],
}

/// Patches that were cut one by one can meet along only part of an edge, so there may be several.
pub(super) fn contacts(mesh: &Mesh, triangle: TriangleId, edge: usize) -> Vec<Contact> {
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
