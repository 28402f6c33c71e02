//! The points of a Powell-Sabin spline's Bézier net, and how each depends on the tangent planes at the vertices.
//!
//! Every ordinate is linear in those planes, and any planes give a C¹ surface. So a point is moved by changing them.

use glam::{DVec2, DVec3};

use super::item::{Item, NetPlace};
use super::least_change::Term;
use crate::core::base::geometry::{Tangent, next, previous};
use crate::core::bezier::SixSplit;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::scheme::powell_sabin::Spline;
use crate::model::Model;

/// For each slot of a quadratic's net, the two corners of the piece that it lies midway between.
const SLOT_CORNERS: [[usize; 2]; 6] = [[0, 0], [0, 1], [1, 1], [0, 2], [1, 2], [2, 2]];

impl Model {
    /// The net points that a triangle of the level on show stands for. One that triangles share is listed by just one.
    pub fn bezier_points(&self, triangle: TriangleId) -> Vec<(Item, DVec3)> {
        let Some(spline) = self.spline() else { return Vec::new() };
        let mesh = &spline.mesh;
        // The ordinate at the split point.
        let mut places = vec![(0, 5)];
        for edge in 0..3 {
            let piece = 2 * edge;
            places.extend([(piece, 3), (piece, 4)]);
            if mesh.beyond(triangle, edge).is_none_or(|(other, _)| triangle < other) {
                places.extend([(piece, 1), (piece, 2), (piece + 1, 1)]);
            }
            let vertex = mesh.corners(triangle)[next(edge)];
            if mesh.star(vertex).next().is_some_and(|(first, _)| first == triangle) {
                places.push((piece, 0));
            }
        }
        let six = own_quadratics(spline, triangle);
        let places = places.into_iter().map(|(piece, slot)| NetPlace { triangle, piece, slot });
        places.map(|place| (Item::Bezier(place), mesh.frame.to_user_3d(point_of(&six, place)))).collect()
    }

    pub(super) fn bezier_position(&self, place: NetPlace) -> Option<DVec3> {
        let spline = self.spline_with(place)?;
        Some(spline.mesh.frame.to_user_3d(point_of(&own_quadratics(spline, place.triangle), place)))
    }

    pub(super) fn bezier_vertices(&self, place: NetPlace) -> Vec<VertexId> {
        let Some(spline) = self.spline_with(place) else { return Vec::new() };
        let corners = spline.mesh.corners(place.triangle);
        corners_under(place).into_iter().map(|corner| corners[corner]).collect()
    }

    /// How the ordinate changes with each tangent plane that it depends on.
    pub(super) fn bezier_terms(&self, place: NetPlace) -> Vec<Term> {
        let Some(spline) = self.spline_with(place) else { return Vec::new() };
        let triangle = spline.mesh.triangle(place.triangle);
        let split = spline.split(place.triangle);
        let mut terms = Vec::new();
        for corner in corners_under(place) {
            let response = |z: f64, gradient: DVec2| {
                let mut tangents = [Tangent::default(); 3];
                tangents[corner] = Tangent { z, gradient };
                SixSplit::new(triangle, split, tangents).ordinates[place.piece][place.slot]
            };
            terms.push(Term {
                vertex: spline.mesh.corners(place.triangle)[corner],
                per_height: response(1.0, DVec2::ZERO),
                per_gradient: DVec2::new(response(0.0, DVec2::X), response(0.0, DVec2::Y)),
            });
        }
        terms
    }

    fn spline_with(&self, place: NetPlace) -> Option<&Spline> {
        let spline = self.spline()?;
        if place.triangle.index() < spline.mesh.triangles.len() { Some(spline) } else { None }
    }
}

fn own_quadratics(spline: &Spline, triangle: TriangleId) -> SixSplit {
    let tangents = spline.mesh.corners(triangle).map(|vertex| spline.tangents[vertex]);
    SixSplit::new(spline.mesh.triangle(triangle), spline.split(triangle), tangents)
}

/// In the mesh's coordinates.
fn point_of(six: &SixSplit, place: NetPlace) -> DVec3 {
    let corners = six.split.piece(place.piece);
    let [from, to] = SLOT_CORNERS[place.slot];
    six.triangle.point((corners[from] + corners[to]) / 2.0).extend(six.ordinates[place.piece][place.slot])
}

/// The corners of the triangle on whose tangent planes an ordinate depends.
fn corners_under(place: NetPlace) -> Vec<usize> {
    let edge = place.piece / 2;
    match (place.piece % 2, place.slot) {
        (_, 5) => vec![0, 1, 2],
        (0, 0 | 1 | 3) => vec![next(edge)],
        (1, 1 | 2 | 4) => vec![previous(edge)],
        _ => vec![next(edge), previous(edge)],
    }
}
