//! The envelope as quadratic Bézier pieces.

use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use super::moreau::Moreau;
use super::round::Round;
use crate::core::base::geometry::{CENTROID, next, previous};
use crate::core::bezier::{Form, Net};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId};
use crate::core::scheme::convex::data::{ConvexData, LEVEL};
use crate::core::surface::loose::StoredPieces;

/// Two ways to find one height agree within this share of the largest. It allows for rounding in slopes and borders too.
const AGREEMENT: f64 = 100.0 * LEVEL;

/// The quadratic with these ordinates at its corners, and in the middles of the edges opposite them.
fn quadratic([a, b, c]: [f64; 3], middles: [f64; 3]) -> Form {
    Form::Polynomial(Net::new(2, &[a, middles[2], b, middles[1], middles[0], c]))
}

/// Data on a plane or a quadratic are their own envelope, for which the construction would divide zero by zero.
/// `None` for other data, where the tangent planes at the ends of some edge do not meet over its midpoint.
pub(super) fn of_quadratic_data(data: &ConvexData<'_>) -> Option<StoredPieces> {
    let mesh = &data.dataset.mesh;
    let mut forms: PerTriangle<Form> = PerTriangle::default();
    for triangle in mesh.triangle_ids() {
        let tangents = mesh.corners(triangle).map(|vertex| data.tangents[vertex]);
        let shape = mesh.triangle(triangle);
        let mut middles = [0.0; 3];
        for edge in 0..3 {
            let from_start = tangents[next(edge)].at(shape.edge(edge) / 2.0);
            let from_end = tangents[previous(edge)].at(shape.edge(edge) / -2.0);
            let planes_meet = (from_start - from_end).abs() <= AGREEMENT * data.scale;
            if !planes_meet {
                return None;
            }
            middles[edge] = (from_start + from_end) / 2.0;
        }
        forms.push(quadratic(tangents.map(|tangent| tangent.z), middles));
    }
    Some(StoredPieces { mesh: mesh.clone(), forms })
}

/// The envelope plus `bowl`·|x|²/2, on a mesh that was cut along the borders of its cells.
///
/// Each triangle lies in one cell, so the quadratic through its corners and midpoints is the envelope there. Taking it
/// from heights makes neighbours agree exactly, and a cell border that is off by δ costs only about L·δ².
/// `None` if the height at some centroid shows that a border was missed.
pub(super) fn of_envelope(mesh: Mesh, envelope: &Moreau, round: &Round, bowl: f64) -> Option<StoredPieces> {
    let heights = |plan: Vec<DVec2>| heights_with_bowl(plan, envelope, round, bowl);
    let at_vertices: PerVertex<f64> = heights(mesh.points.to_vec()).into();

    let edges: Vec<(TriangleId, usize)> = mesh.edges().collect();
    let at_midpoints = heights(edges.iter().map(|&(triangle, edge)| midpoint(&mesh, triangle, edge)).collect());
    let mut middles = PerTriangle::filled([0.0; 3], mesh.triangles.len());
    for (&(triangle, edge), at_midpoint) in edges.iter().zip(at_midpoints) {
        let corners = mesh.corners(triangle);
        let on_chord = (at_vertices[corners[next(edge)]] + at_vertices[corners[previous(edge)]]) / 2.0;
        let ordinate = 2.0 * at_midpoint - on_chord;
        middles[triangle][edge] = ordinate;
        if let Some((other, other_edge)) = mesh.beyond(triangle, edge) {
            middles[other][other_edge] = ordinate;
        }
    }
    let forms: PerTriangle<Form> = TriangleId::par_all(mesh.triangles.len())
        .map(|triangle| quadratic(mesh.corners(triangle).map(|vertex| at_vertices[vertex]), middles[triangle]))
        .collect();

    let at_centroids = heights(mesh.triangle_ids().map(|triangle| mesh.triangle(triangle).point(CENTROID)).collect());
    let tolerance = AGREEMENT * envelope.scale;
    if !forms.iter().zip(at_centroids).all(|(form, z)| (form.value(CENTROID) - z).abs() <= tolerance) {
        return None;
    }
    Some(StoredPieces { mesh: Arc::new(mesh), forms })
}

fn heights_with_bowl(plan: Vec<DVec2>, envelope: &Moreau, round: &Round, bowl: f64) -> Vec<f64> {
    let points: Vec<DVec2> = plan.into_iter().map(|point| round.point(point)).collect();
    let mut heights = envelope.heights(&points);
    for (z, point) in heights.iter_mut().zip(&points) {
        *z += bowl * point.length_squared() / 2.0;
        // On a floor at zero, a piece of nothing but rounding could not be proven once it is exported on its own.
        if z.abs() <= f64::EPSILON * envelope.scale {
            *z = 0.0;
        }
    }
    heights
}

fn midpoint(mesh: &Mesh, triangle: TriangleId, edge: usize) -> DVec2 {
    let corners = mesh.triangle(triangle).0;
    corners[next(edge)].midpoint(corners[previous(edge)])
}
