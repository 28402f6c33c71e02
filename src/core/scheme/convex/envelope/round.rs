//! Round coordinates, in which the data bend about equally in all directions, and the bowl |x|²/2 in them.

use glam::{DMat2, DVec2};

use crate::core::base::geometry::{Symmetric, Tangent};
use crate::core::scheme::convex::data::ConvexData;

/// The least curvature assumed, in units of the largest height over the squared size, so that planes have coordinates.
const LEAST_RELATIVE_CURVATURE: f64 = 1e-9;
/// The least curvature assumed when every height is zero. Its square is still far from underflow.
const LEAST_CURVATURE: f64 = 1e-100;
/// The least ratio of the weak curvature to the strong, so that a cylinder is squeezed a thousandfold at most.
const LEAST_CURVATURE_RATIO: f64 = 1e-6;
/// The bowl is found by bisection to 1/32, which is enough since only a share of it is used.
const BOWL_BISECTIONS: usize = 5;

pub(super) struct Round {
    centre: DVec2,
    round_from_plan: DMat2,
    plan_from_round: DMat2,
}

impl Round {
    /// The coordinates in which the data's mean Hessian is the identity.
    pub fn of(data: &ConvexData<'_>) -> Self {
        let centre = data.mesh.points.iter().sum::<DVec2>() / data.mesh.points.len() as f64;
        let hessian = mean_hessian(data, centre);
        let least_eigenvector = hessian.least_eigenvector();
        let weak_axis = if least_eigenvector.is_finite() { least_eigenvector } else { DVec2::X };
        let strong_axis = weak_axis.perp();

        let size = data.mesh.bounds().size().length();
        let floor = (LEAST_RELATIVE_CURVATURE * data.scale / (size * size)).max(LEAST_CURVATURE);
        let strong = hessian.form(strong_axis, strong_axis).abs().max(floor);
        let weak = hessian.form(weak_axis, weak_axis).abs().max(LEAST_CURVATURE_RATIO * strong).min(strong);

        let round_from_plan = DMat2::from_cols(weak_axis * weak.sqrt(), strong_axis * strong.sqrt()).transpose();
        Self { centre, round_from_plan, plan_from_round: round_from_plan.inverse() }
    }

    /// A point of the plan in round coordinates.
    pub fn point(&self, plan: DVec2) -> DVec2 {
        self.round_from_plan * (plan - self.centre)
    }

    /// The inverse of `point`.
    pub fn plan(&self, round: DVec2) -> DVec2 {
        self.plan_from_round * round + self.centre
    }

    /// A gradient in plan as a gradient in round coordinates.
    pub fn gradient(&self, plan: DVec2) -> DVec2 {
        self.plan_from_round.transpose() * plan
    }

    /// The most that a curvature in round coordinates amounts to in a plan that is multiplied by `stretch`.
    pub fn curvature_in_plan(&self, curvature: f64, stretch: DVec2) -> f64 {
        let along = |axis: usize| (self.round_from_plan.row(axis) / stretch).length_squared();
        curvature * along(1).max(along(0))
    }

    /// The data less `bowl`·|x|²/2, if they are still convex.
    pub fn flattened<'a>(&self, data: &ConvexData<'a>, bowl: f64) -> Option<ConvexData<'a>> {
        let mut tangents = data.tangents.clone();
        for vertex in data.mesh.vertex_ids() {
            let point = self.point(data.mesh.points[vertex]);
            let Tangent { z, gradient } = &mut tangents[vertex];
            *z -= bowl * point.length_squared() / 2.0;
            *gradient -= self.round_from_plan.transpose() * point * bowl;
        }
        data.with_tangents(tangents)
    }

    /// About the largest multiple of |x|²/2, under 1, that can be taken out and leave the data convex.
    pub fn largest_bowl(&self, data: &ConvexData<'_>) -> f64 {
        let mut bowl = 0.0;
        let mut step = 0.5;
        for _ in 0..BOWL_BISECTIONS {
            if self.flattened(data, bowl + step).is_some() {
                bowl += step;
            }
            step /= 2.0;
        }
        bowl
    }
}

/// The symmetric part of the least-squares linear trend of the estimated gradients.
fn mean_hessian(data: &ConvexData<'_>, centre: DVec2) -> Symmetric {
    let mut gradient_moment = DMat2::ZERO;
    let mut offset_moment = DMat2::ZERO;
    for vertex in data.mesh.vertex_ids() {
        let offset = data.mesh.points[vertex] - centre;
        gradient_moment += outer(data.tangents[vertex].gradient, offset);
        offset_moment += outer(offset, offset);
    }
    let trend = gradient_moment * offset_moment.inverse();
    Symmetric { xx: trend.x_axis.x, xy: (trend.x_axis.y + trend.y_axis.x) / 2.0, yy: trend.y_axis.y }
}

/// The matrix a·bᵀ.
#[inline]
pub(super) fn outer(a: DVec2, b: DVec2) -> DMat2 {
    DMat2::from_cols(a * b.x, a * b.y)
}
