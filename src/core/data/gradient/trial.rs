//! One leave-one-out trial: how well the surface over a site's neighbours predicts its height without it.

use glam::{DVec2, DVec3};

use super::estimator::Method;
use super::stencil::Stencil;
use crate::core::base::geometry::{CENTROID, Tangent, Triangle};
use crate::core::bezier::{SixSplit, Split};
use crate::core::mesh::{Mesh, PerVertex, VertexId, untied};

/// Every three neighbours are tried as the covering triangle, so only this many are looked at.
const MOST_NEIGHBOURS: usize = 16;
/// How far below zero a barycentric coordinate may be. On a grid the site lies on an edge, but for rounding.
const COVER_SLACK: f64 = 1e-6;
/// A triangle thinner than this share of its length has its corners on a line, but for rounding.
const LEAST_RELATIVE_THICKNESS: f64 = 1e-6;

/// A site to leave out, and the triangle that would then cover it.
pub(super) struct Trial {
    vertex: VertexId,
    pub corners: [VertexId; 3],
    /// The site's barycentric coordinates in that triangle.
    at: DVec3,
}

/// The error of a trial's prediction, in two parts, since it is linear in the damping.
pub(super) struct Outcome {
    /// The error with level tangent planes.
    level_error: f64,
    /// What the undamped gradients add to it.
    from_gradients: f64,
}

impl Outcome {
    pub fn error(&self, damping: f64) -> f64 {
        self.level_error + damping * self.from_gradients
    }
}

impl Trial {
    /// `None` for a vertex on the border, or one that no three of its neighbours cover.
    pub fn new(mesh: &Mesh, site_count: usize, vertex: VertexId) -> Option<Self> {
        if mesh.is_on_border(vertex) {
            return None;
        }
        let ring: Vec<VertexId> =
            mesh.neighbours(vertex).filter(|other| other.index() < site_count).take(MOST_NEIGHBOURS).collect();
        let mut best: Option<(f64, Self)> = None;
        for c in 0..ring.len() {
            for b in 0..c {
                for a in 0..b {
                    let Some((cost, trial)) = Self::covering(mesh, vertex, [ring[a], ring[b], ring[c]]) else {
                        continue;
                    };
                    if best.as_ref().is_none_or(|(least_cost, _)| cost < *least_cost) {
                        best = Some((cost, trial));
                    }
                }
            }
        }
        best.map(|(_, trial)| trial)
    }

    /// The trial in a triangle, if it covers the vertex, and a cost that is least for the Delaunay triangle.
    fn covering(mesh: &Mesh, vertex: VertexId, corners: [VertexId; 3]) -> Option<(f64, Self)> {
        let offsets = corners.map(|corner| mesh.frame.measured(mesh.points[corner] - mesh.points[vertex]));
        let triangle = Triangle(offsets);
        let at = triangle.barycentric(DVec2::ZERO);
        let covers = at.cmpge(DVec3::splat(-COVER_SLACK)).all();
        let has_area = triangle.thickness().abs() > LEAST_RELATIVE_THICKNESS * triangle.longest_edge();
        if !covers || !has_area {
            return None;
        }
        // Of all triangles over a point, the Delaunay triangle has the least weighted squared distance.
        let squared_distances = DVec3::from(offsets.map(|offset| untied(offset).length_squared()));
        Some((at.dot(squared_distances), Self { vertex, corners, at: at.max(DVec3::ZERO) }))
    }

    /// Predicts the site's height by a Powell–Sabin patch, with gradients that are estimated without the site.
    pub fn run(
        &self,
        mesh: &Mesh,
        heights: &PerVertex<f64>,
        method: Method,
        spreads: bool,
        stencil: &mut Stencil,
    ) -> Outcome {
        let tangents = self.corners.map(|corner| {
            stencil.start(corner, Some(self.vertex));
            Tangent { z: heights[corner], gradient: method.gradient(mesh, heights, spreads, stencil) }
        });
        let triangle = Triangle(self.corners.map(|corner| mesh.points[corner]));
        let split = Split { centre: CENTROID, along: [0.5; 3] };
        let predict = |damping: f64| {
            let damped = tangents.map(|tangent| tangent.damped(damping));
            SixSplit::new(triangle, split, damped).value(self.at)
        };
        let level_prediction = predict(0.0);
        Outcome {
            level_error: level_prediction - heights[self.vertex],
            from_gradients: predict(1.0) - level_prediction,
        }
    }
}
