//! Hands each question to the module that knows its property.

use super::examiner::Subject;
use super::finding::Finding;
use super::question::{Property, Question};
use super::tolerance::Allowance;
use super::{convex, monotone, net, positive};
use crate::core::base::error::Result;
use crate::core::bezier::simplex::BezierSimplex;

pub(super) fn judge_triangle(subject: &Subject<'_>, question: &Question, allowance: Allowance) -> Finding {
    match question.property {
        Property::Positive => positive::on_triangle(subject),
        Property::Convex => convex::on_triangle(subject, question.only_direction(), allowance),
        Property::Concave => {
            let mirrored = subject.surface.mirrored();
            let subject = Subject::with_effort(&mirrored, subject.triangle, subject.effort);
            convex::on_triangle(&subject, question.only_direction(), allowance).mirrored()
        }
        Property::NetConvex => net::on_triangle(subject, allowance),
        Property::Monotone => monotone::on_triangle(subject, question.plan_direction(), allowance),
    }
}

pub(super) fn judge_simplex(simplex: &BezierSimplex, question: &Question) -> Result<Finding<Vec<f64>>> {
    let direction = question.direction_in(simplex.dimension());
    Ok(match question.property {
        Property::Positive => positive::on_simplex(simplex),
        Property::Convex if question.is_directed() => convex::on_simplex_along(simplex, direction)?,
        Property::Concave if question.is_directed() => {
            convex::on_simplex_along(&negated(simplex), direction)?.mirrored()
        }
        Property::Convex => convex::on_simplex(simplex),
        Property::Concave => convex::on_simplex(&negated(simplex)).mirrored(),
        Property::NetConvex => net::on_simplex(simplex),
        Property::Monotone => monotone::on_simplex(simplex, direction)?,
    })
}

fn negated(simplex: &BezierSimplex) -> BezierSimplex {
    BezierSimplex { ordinates: simplex.ordinates.iter().map(|ordinate| -ordinate).collect(), ..simplex.clone() }
}
