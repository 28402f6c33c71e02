//! The scale of the fill that shows how badly a property fails.
//!
//! It comes from the given heights alone, which no slider moves. So it holds still while a fault fades, and a
//! document looks the same however it was reached. It is a round number, so that few edits change it.

use glam::DVec2;

use crate::core::base::geometry::CENTROID;
use crate::core::base::number::round_step;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{Mesh, TriangleId};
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
    let given = Given::of(model);
    let width = model.surface().bounds().size().max_element();
    let [lowest, highest] = model.given_heights();
    let relief = if highest > lowest { highest - lowest } else { highest.abs() };
    let depth = match question.property {
        Property::NetConvex => return None,
        Property::Positive => DEEP_DIP * relief,
        Property::Monotone => {
            let slope = |triangle: TriangleId| given.gradient(triangle).length();
            given.steep(slope).max(relief / width)
        }
        Property::Convex | Property::Concave => {
            BEND_PER_FOLD * given.steep(|triangle| given.fold(triangle)).max(relief / width / width)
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

/// The flat triangles through the given heights. A fitted surface will not do: smoothing moves its corners.
#[derive(Clone, Copy)]
enum Given<'a> {
    Data(&'a Dataset),
    Net(&'a Surface),
}

impl<'a> Given<'a> {
    fn of(model: &'a Model) -> Self {
        model.fit().map_or(Self::Net(model.surface()), |fit| Self::Data(&fit.dataset))
    }

    fn mesh(self) -> &'a Mesh {
        match self {
            Self::Data(dataset) => &dataset.mesh,
            Self::Net(surface) => surface.mesh(),
        }
    }

    /// A value of `measure` that few triangles exceed.
    fn steep(self, measure: impl Fn(TriangleId) -> f64) -> f64 {
        let stride = self.mesh().triangles.len() / SAMPLED_TRIANGLES + 1;
        let mut values: Vec<f64> = self.mesh().triangle_ids().step_by(stride).map(measure).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() * STEEP_PERCENTILE / 100).copied().unwrap_or(0.0)
    }

    fn gradient(self, triangle: TriangleId) -> DVec2 {
        let heights = match self {
            Self::Data(dataset) => dataset.mesh.corners(triangle).map(|vertex| dataset.tangents[vertex].z),
            Self::Net(surface) => {
                let patch = surface.patch(triangle);
                [0, 1, 2].map(|corner| patch.corner(corner))
            }
        };
        let shape = self.mesh().triangle(triangle);
        let mut sum = DVec2::ZERO;
        for corner in 1..3 {
            let opposite_edge = shape.0[(corner + 2) % 3] - shape.0[(corner + 1) % 3];
            sum += opposite_edge.perp() * (heights[corner] - heights[0]);
        }
        sum / shape.double_area()
    }

    /// How fast the gradient changes on the way to a neighbour, at most.
    fn fold(self, triangle: TriangleId) -> f64 {
        let mesh = self.mesh();
        let gradient = self.gradient(triangle);
        let centre = mesh.triangle(triangle).point(CENTROID);
        let mut sharpest: f64 = 0.0;
        for edge in 0..3 {
            let Some((other, _)) = mesh.beyond(triangle, edge) else { continue };
            let distance = centre.distance(mesh.triangle(other).point(CENTROID));
            sharpest = sharpest.max(gradient.distance(self.gradient(other)) / distance);
        }
        sharpest
    }
}
