//! An orbiting camera, free of any toolkit. Screen positions run right and down from the image's top left corner.

use std::f64::consts::FRAC_PI_2;

use glam::dcamera::rh::{proj::directx, view};
use glam::{DMat4, DVec2, DVec3};

use crate::document::view::Pose;

/// The tangent of half the field of view, from top to bottom.
const SPREAD: f64 = 0.27;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub pose: Pose,
    /// The image's size, in whatever unit screen positions are wanted.
    pub size: DVec2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// Where the ray meets the level plane at height `z`, unless it all but runs along it.
    pub fn at_height(&self, z: f64) -> Option<DVec3> {
        let distance = (z - self.origin.z) / self.direction.z;
        (self.direction.z.abs() > 0.02 && distance > 0.0).then(|| self.at(distance))
    }
}

impl Camera {
    /// Right, up, and back towards the viewer.
    pub fn axes(&self) -> [DVec3; 3] {
        let (right, tilt) = (DVec2::from_angle(self.pose.yaw), DVec2::from_angle(self.pose.pitch));
        [right.extend(0.0), (right.perp() * tilt.y).extend(tilt.x), (-right.perp() * tilt.x).extend(tilt.y)]
    }

    pub fn eye(&self) -> DVec3 {
        self.pose.target + self.axes()[2] * self.pose.distance
    }

    /// The view is as tall as the image, unless that is narrower than this many times its height.
    pub fn narrowest(pose: Pose) -> f64 {
        if pose.orthographic { 1.2 } else { 1.4 }
    }

    /// The scene's units per screen unit at the target.
    pub fn pixel_size(&self) -> f64 {
        2.0 * SPREAD * self.pose.distance / self.size.y.min(self.size.x / Self::narrowest(self.pose))
    }

    /// How far an orthographic view reaches before and behind its target.
    fn reach(&self) -> f64 {
        self.pose.distance + 8.0
    }

    pub fn clip_from_scene(&self) -> DMat4 {
        let ([_, up, back], half, distance) = (self.axes(), self.size * self.pixel_size() / 2.0, self.pose.distance);
        let clip_from_view = if self.pose.orthographic {
            directx::orthographic(-half.x, half.x, -half.y, half.y, distance + self.reach(), distance - self.reach())
        } else {
            directx::perspective_infinite_reverse(2.0 * (half.y / distance).atan(), half.x / half.y, distance / 100.0)
        };
        clip_from_view * view::look_to_mat4(self.eye(), -back, up)
    }

    /// Maps the scene to the screen, and what lies behind the eye to `None`.
    pub fn projector(&self) -> impl Fn(DVec3) -> Option<DVec2> + use<> {
        let (clip_from_scene, size) = (self.clip_from_scene(), self.size);
        move |point| {
            let clip = clip_from_scene * point.extend(1.0);
            (clip.w > clip.z).then(|| (DVec2::new(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * size)
        }
    }

    /// The point under a screen position, in the plane through the target that faces the viewer.
    fn under(&self, screen: DVec2) -> DVec3 {
        let ([right, up, _], offset) = (self.axes(), (screen - self.size / 2.0) * self.pixel_size());
        self.pose.target + right * offset.x - up * offset.y
    }

    pub fn ray(&self, screen: DVec2) -> Ray {
        let (point, back) = (self.under(screen), self.axes()[2]);
        let origin = if self.pose.orthographic { point + back * self.reach() } else { self.eye() };
        Ray { origin, direction: (point - origin).normalize() }
    }

    pub fn orbit(&mut self, drag: DVec2) {
        const RADIANS_PER_POINT: f64 = 0.007;
        self.pose.yaw -= drag.x * RADIANS_PER_POINT;
        self.pose.pitch = (self.pose.pitch + drag.y * RADIANS_PER_POINT).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub fn pan(&mut self, drag: DVec2) {
        self.pose.target = self.under(self.size / 2.0 - drag);
    }

    /// Comes closer by `factor`, keeping what is under `screen` in place. `focus` is that point, if it is known.
    pub fn zoom(&mut self, factor: f64, screen: DVec2, focus: Option<DVec3>) {
        let (focus, distance) =
            (focus.unwrap_or_else(|| self.under(screen)), (self.pose.distance / factor).clamp(1e-4, 200.0));
        self.pose.target = focus + (self.pose.target - focus) * (distance / self.pose.distance);
        self.pose.distance = distance;
    }
}

impl Pose {
    /// Looks at a ball from the same direction.
    pub fn frame(&mut self, centre: DVec3, radius: f64) {
        (self.target, self.distance) = (centre, (radius / SPREAD).max(1e-4));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::view::Viewpoint;

    #[test]
    fn rays_invert_the_projection_and_zoom_holds_the_cursor() {
        for viewpoint in [Viewpoint::Oblique, Viewpoint::Top, Viewpoint::Side] {
            let (mut camera, cursor) =
                (Camera { pose: viewpoint.pose(), size: DVec2::new(800.0, 500.0) }, DVec2::new(610.0, 120.0));
            let ray = camera.ray(cursor);
            let point = ray.at(ray.origin.length() + 0.3);
            assert!(camera.projector()(point).unwrap().distance(cursor) < 1e-9);
            camera.zoom(3.0, cursor, Some(point));
            assert!(camera.projector()(point).unwrap().distance(cursor) < 1e-9);
        }
    }
}
