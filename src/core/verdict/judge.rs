//! Hands each question to the module that knows its property.

use super::finding::Finding;
use super::question::{Property, Question};
use super::{convex, monotone, net, positive};
use crate::core::base::error::Result;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

pub(super) fn judge_triangle(surface: &Surface, question: &Question, triangle: TriangleId) -> Finding {
    match question.property {
        Property::Positive => positive::on_triangle(surface, triangle),
        Property::Convex => convex::on_triangle(surface, triangle),
        Property::Concave => convex::on_triangle(&surface.mirrored(), triangle).mirrored(),
        Property::NetConvex => net::on_triangle(surface, triangle),
        Property::Monotone => monotone::on_triangle(surface, triangle, question.plan_direction()),
    }
}

pub(super) fn judge_simplex(simplex: &BezierSimplex, question: &Question) -> Result<Finding<Vec<f64>>> {
    Ok(match question.property {
        Property::Positive => positive::on_simplex(simplex),
        Property::Convex => convex::on_simplex(simplex),
        Property::Concave => convex::on_simplex(&negated(simplex)).mirrored(),
        Property::NetConvex => net::on_simplex(simplex),
        Property::Monotone => monotone::on_simplex(simplex, question.direction_in(simplex.dimension()))?,
    })
}

fn negated(simplex: &BezierSimplex) -> BezierSimplex {
    BezierSimplex { ordinates: simplex.ordinates.iter().map(|ordinate| -ordinate).collect(), ..simplex.clone() }
}
