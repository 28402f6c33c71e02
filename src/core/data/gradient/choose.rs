//! Chooses one estimator for a data set, by leave-one-out error on a sample of its inner sites.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::{Estimator, Method, Stencil};
use crate::core::base::geometry::{CENTROID, Tangent, Triangle};
use crate::core::bezier::{SixSplit, Split};
use crate::core::mesh::{Mesh, PerVertex, VertexId, untied};

/// Past this many sites the kernels cost too much, and dense data do not need them.
const MOST_FOR_KERNELS: usize = 3_000;
const SAMPLE: usize = 400;

pub(crate) fn choose(mesh: &Mesh, heights: &PerVertex<f64>) -> Estimator {
    use Method::{CubicKernel, LeastSquares, QuinticKernel};
    let count = mesh.points.len();
    let methods: &[Method] =
        if count <= MOST_FOR_KERNELS { &[QuinticKernel, CubicKernel, LeastSquares] } else { &[LeastSquares] };
    let trials: Vec<Trial> =
        mesh.vertex_ids().step_by(count.div_ceil(SAMPLE)).filter_map(|vertex| Trial::new(mesh, vertex)).collect();
    // Errors at the level of rounding are ties, and go to the undamped estimate.
    let rounding = trials
        .iter()
        .map(|trial| (1e-9 * trial.corners.iter().map(|&corner| heights[corner].abs()).sum::<f64>()).powi(2))
        .sum::<f64>();
    let mut best = (Estimator { method: methods[0], damping: 1.0 }, f64::INFINITY);
    for &method in methods {
        let outcomes: Vec<(f64, f64)> = trials
            .par_iter()
            .map_init(Stencil::default, |stencil, trial| trial.run(mesh, heights, method, stencil))
            .collect();
        // A handful of trials cannot tell rough data from smooth, and damping gives up exactness for quadratics.
        let dampings: &[f64] = if trials.len() < 8 || method == QuinticKernel { &[1.0] } else { &[1.0, 0.8, 0.6] };
        // The quintic kernel gains most where it suits, so the others must beat it by more than a small sample's noise.
        let handicap = if method == QuinticKernel { 1.0 } else { 1.0 + 1.5 / (trials.len() as f64 + 1.0).sqrt() };
        for &damping in dampings {
            let squares = outcomes.iter().map(|(level_error, lift)| (level_error + damping * lift).powi(2));
            // On smooth data the bias of least squares can offset the error of a trial's oversized triangle.
            let flattered = method == LeastSquares && methods.len() > 1;
            let margin = if damping < 1.0 {
                1.05
            } else if flattered {
                1.5
            } else {
                1.0
            };
            let error = (squares.sum::<f64>() + rounding) * margin * handicap;
            if error < best.1 {
                best = (Estimator { method, damping }, error);
            }
        }
    }
    best.0
}

/// A site to leave out, and the triangle that would then cover it.
struct Trial {
    vertex: VertexId,
    corners: [VertexId; 3],
    at: DVec3,
}

impl Trial {
    fn new(mesh: &Mesh, vertex: VertexId) -> Option<Self> {
        if mesh.is_on_border(vertex) {
            return None;
        }
        let ring: Vec<VertexId> = mesh.neighbours(vertex).take(16).collect();
        let offset = |neighbour: VertexId| mesh.frame.measured(mesh.points[neighbour] - mesh.points[vertex]);
        let mut best: Option<(f64, Self)> = None;
        for (c, b, a) in (0..ring.len()).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| (c, b, a)))) {
            let corners = [ring[a], ring[b], ring[c]];
            let triangle = Triangle(corners.map(offset));
            let at = triangle.barycentric(DVec2::ZERO);
            // Of all triangles over a point, the Delaunay triangle has the least weighted squared distance.
            let cost = at.dot(triangle.0.map(|corner| untied(corner).length_squared()).into());
            let covers =
                at.cmpge(DVec3::splat(-1e-6)).all() && triangle.thickness().abs() > 1e-6 * triangle.longest_edge();
            if covers && best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, Self { vertex, corners, at: at.max(DVec3::ZERO) }));
            }
        }
        best.map(|(_, trial)| trial)
    }

    /// The error of the prediction with level tangent planes, and what the estimated gradients add to it.
    fn run(&self, mesh: &Mesh, heights: &PerVertex<f64>, method: Method, stencil: &mut Stencil) -> (f64, f64) {
        let tangents = self.corners.map(|corner| {
            stencil.start(corner, Some(self.vertex));
            Tangent { z: heights[corner], gradient: method.gradient(mesh, heights, stencil) }
        });
        let triangle = Triangle(self.corners.map(|corner| mesh.points[corner]));
        let split = Split { centre: CENTROID, along: [0.5; 3] };
        let predict = |gamma: f64| SixSplit::new(triangle, split, tangents.map(|t| t.damped(gamma))).value(self.at);
        (predict(0.0) - heights[self.vertex], predict(1.0) - predict(0.0))
    }
}
