//! The scale of the fill that shows how badly a property fails.
//!
//! It comes from the given heights alone, which no slider moves. So it holds still while a fault fades, and a
//! document looks the same however it was reached. It is a round number, so that few edits change it.

use glam::DVec2;

use crate::core::base::geometry::CENTROID;
use crate::core::base::number::round_step;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;
use crate::core::verdict::{Property, Question};
use crate::document::view::Stage;
use crate::model::Model;

/// A dip by this share of the range of heights is about as deep as a smooth surface undershoots a step.
const DEEP_DIP: f64 = 0.03;
/// A smooth surface bends up to this many times as sharply as the flat triangles through its data fold.
const BEND_PER_FOLD: f64 = 3.0;
/// About this many triangles are enough to find a percentile.
const SAMPLED_TRIANGLES: usize = 300;
/// High enough to pass over plains, and low enough to leave out slivers.
const STEEP_PERCENTILE: usize = 80;

/// The depth of fault at which the fill is strongest, in the data's units. `None` if only a net can fail.
pub(super) fn full_depth(model: &Model, question: &Question) -> Option<f64> {
    // The vertices of a subdivided spline do move with the sliders.
    let surface = model.fit().map_or(model.surface(), |fit| &fit.surface);
    let width = surface.bounds().size().max_element();
    let [lowest, highest] = model.given_heights();
    let relief = if highest > lowest { highest - lowest } else { highest.abs() };
    let depth = match question.property {
        Property::NetConvex => return None,
        Property::Positive => DEEP_DIP * relief,
        Property::Monotone => {
            let slope = |triangle: TriangleId| flat_gradient(surface, triangle).length();
            steep(surface, slope).max(relief / width)
        }
        Property::Convex | Property::Concave => {
            BEND_PER_FOLD * steep(surface, |triangle| fold(surface, triangle)).max(relief / width / width)
        }
    };
    Some(if depth.is_normal() { round_step(depth) } else { 1.0 })
}

/// Takes a margin into the scene, where single precision can hold it whatever the data's units.
pub(super) fn scene_per_unit(question: &Question, stage: Stage) -> f64 {
    match question.property {
        Property::Positive | Property::NetConvex => stage.scale.z,
        Property::Monotone => stage.scale.z / stage.scale.x,
        Property::Convex | Property::Concave => stage.scale.z / stage.scale.x / stage.scale.x,
    }
}

/// A value of `measure` that few triangles exceed.
fn steep(surface: &Surface, measure: impl Fn(TriangleId) -> f64) -> f64 {
    let stride = surface.triangle_count() / SAMPLED_TRIANGLES + 1;
    let mut values: Vec<f64> = surface.mesh().triangle_ids().step_by(stride).map(measure).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() * STEEP_PERCENTILE / 100]
}

/// The gradient of the flat triangle through a patch's corners.
fn flat_gradient(surface: &Surface, triangle: TriangleId) -> DVec2 {
    let patch = surface.patch(triangle);
    let shape = patch.triangle();
    let mut sum = DVec2::ZERO;
    for corner in 1..3 {
        let opposite_edge = shape.0[(corner + 2) % 3] - shape.0[(corner + 1) % 3];
        sum += opposite_edge.perp() * (patch.corner(corner) - patch.corner(0));
    }
    sum / shape.double_area()
}

/// How fast that gradient changes on the way to a neighbour, at most.
fn fold(surface: &Surface, triangle: TriangleId) -> f64 {
    let mesh = surface.mesh();
    let gradient = flat_gradient(surface, triangle);
    let centre = mesh.triangle(triangle).point(CENTROID);
    let mut sharpest: f64 = 0.0;
    for edge in 0..3 {
        let Some((other, _)) = mesh.beyond(triangle, edge) else { continue };
        let distance = centre.distance(mesh.triangle(other).point(CENTROID));
        sharpest = sharpest.max(gradient.distance(flat_gradient(surface, other)) / distance);
    }
    sharpest
}
