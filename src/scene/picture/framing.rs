//! Places a camera so that a picture fills the view.

use glam::{DVec2, DVec3};

use super::build::Picture;
use super::floor;
use crate::core::base::geometry::{Bounds, CENTROID, CORNERS};
use crate::core::base::pose::Pose;
use crate::render::camera::Camera;

/// The shares of the view's width and height that the picture fills. The rest is for the labels and the colour bar.
const FILL: DVec2 = DVec2::new(0.76, 0.84);
/// About this many triangles are enough to find the surface's outline.
const SAMPLED_TRIANGLES: usize = 500;
/// This many handles are enough to find how far the nets reach.
const SAMPLED_HANDLES: usize = 2_000;
/// The camera starts this many radii of the picture away, where all of it is in front.
const STARTING_RADII: f64 = 4.0;
/// Perspective changes as the camera moves, so its place takes a few rounds to settle.
const ROUNDS: usize = 6;
/// One round changes the distance by at most this factor, so that the camera does not land inside the picture.
const LARGEST_CORRECTION: f64 = 2.0;
/// A correction is raised to this power, or the distance would swing to and fro.
const DAMPING: f64 = 0.8;

impl Picture {
    /// From the same direction, as close as shows the whole surface with its floor and labels. `height` is the
    /// view's stretch.
    pub fn framed(&self, pose: Pose, height: f64) -> Pose {
        let stage = self.stage.stretched(height);
        let points: Vec<DVec3> = self.landmarks().into_iter().map(|point| stage.scene_from_data(point)).collect();
        let radius = points.iter().map(|point| point.length()).fold(1.0, f64::max);
        let mut camera = Camera {
            pose: Pose { target: DVec3::ZERO, distance: STARTING_RADII * radius, ..pose },
            size: DVec2::new(Camera::narrowest(pose), 1.0),
        };
        for _ in 0..ROUNDS {
            let seen = Bounds::of(points.iter().copied().filter_map(camera.projector()));
            if seen.size().is_finite() {
                camera.pan((camera.size - seen.min - seen.max) / 2.0);
                let excess = (seen.size() / camera.size / FILL).max_element();
                camera.pose.distance *= excess.clamp(1.0 / LARGEST_CORRECTION, LARGEST_CORRECTION).powf(DAMPING);
            }
        }
        camera.pose
    }

    /// Points that must be in sight, in the data's coordinates.
    fn landmarks(&self) -> Vec<DVec3> {
        let mesh = self.model.surface().mesh();
        let [low, high] = self.extent;
        let mut points = Vec::new();
        for triangle in mesh.triangle_ids().step_by(mesh.triangles.len() / SAMPLED_TRIANGLES + 1) {
            let patch = self.model.surface().patch(triangle);
            for at in CORNERS.into_iter().chain([CENTROID]) {
                // An overshoot may leave the view, so that a spike does not shrink all the rest.
                let z = patch.value(at).max(low.z).min(high.z);
                points.push(mesh.frame.to_user(mesh.triangle(triangle).point(at)).extend(z));
            }
        }
        points.extend(floor::corners(self.extent, self.stage));
        points.extend(self.handles.iter().take(SAMPLED_HANDLES).map(|handle| handle.position));
        points
    }
}
