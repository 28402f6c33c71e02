//! An orbiting camera, free of any toolkit. Screen positions run right and down from the image's top left corner.

use std::f64::consts::FRAC_PI_2;

use glam::dcamera::rh::{proj::directx, view};
use glam::{DMat4, DVec2, DVec3};

use crate::core::base::pose::Pose;

/// The tangent of half the field of view, from top to bottom. About 30° in all distorts little.
const SPREAD: f64 = 0.27;
/// Width over height of the narrowest image that shows the whole field of view: the shape of a surface seen obliquely.
const NARROWEST_PERSPECTIVE: f64 = 1.4;
/// The same for an orthographic view, which is mostly a squarer map.
const NARROWEST_ORTHOGRAPHIC: f64 = 1.2;
/// How much deeper than the camera's distance an orthographic view reaches. The scene is about 2 across.
const ORTHOGRAPHIC_MARGIN: f64 = 8.0;
/// The target is this many times as far away as the nearest thing that is drawn in perspective.
const TARGET_OVER_NEAR_PLANE: f64 = 100.0;
/// Any closer, and single precision vertices would jitter.
const CLOSEST: f64 = 1e-4;
/// Any farther, and the scene would be a speck.
const FARTHEST: f64 = 200.0;
/// A drag across a view turns the scene about once.
const RADIANS_PER_POINT: f64 = 0.007;
/// A ray that is flatter than this sine meets a level plane too far away to be of use.
const FLATTEST_RAY: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub pose: Pose,
    /// The image's size, in whatever unit screen positions are wanted.
    pub size: DVec2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    /// Of unit length.
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// How far from `point`, along a unit `direction`, a line passes nearest to the ray.
    pub fn nearest_along(&self, point: DVec3, direction: DVec3) -> f64 {
        let across = direction.reject_from_normalized(self.direction);
        (self.origin - point).dot(across) / across.length_squared().max(FLATTEST_RAY * FLATTEST_RAY)
    }

    /// Where the ray meets the level plane at height `z`, unless it all but runs along it.
    pub fn at_height(&self, z: f64) -> Option<DVec3> {
        let distance = (z - self.origin.z) / self.direction.z;
        if self.direction.z.abs() > FLATTEST_RAY && distance > 0.0 { Some(self.at(distance)) } else { None }
    }
}

impl Camera {
    /// Right, up, and back towards the viewer.
    pub fn axes(&self) -> [DVec3; 3] {
        let right = DVec2::from_angle(self.pose.yaw);
        let ahead = right.perp();
        let DVec2 { x: cos_pitch, y: sin_pitch } = DVec2::from_angle(self.pose.pitch);
        let up = (ahead * sin_pitch).extend(cos_pitch);
        let back = (-ahead * cos_pitch).extend(sin_pitch);
        [right.extend(0.0), up, back]
    }

    pub fn eye(&self) -> DVec3 {
        let [_, _, back] = self.axes();
        self.pose.target + back * self.pose.distance
    }

    /// The view is as tall as the image, unless that is narrower than this many times its height.
    pub fn narrowest(pose: Pose) -> f64 {
        if pose.orthographic { NARROWEST_ORTHOGRAPHIC } else { NARROWEST_PERSPECTIVE }
    }

    /// The scene's units per screen unit at the target.
    pub fn pixel_size(&self) -> f64 {
        let view_height = self.size.y.min(self.size.x / Self::narrowest(self.pose));
        2.0 * SPREAD * self.pose.distance / view_height
    }

    /// The same at any point in front of the eye.
    pub fn pixel_size_at(&self, point: DVec3) -> f64 {
        if self.pose.orthographic {
            return self.pixel_size();
        }
        let [_, _, back] = self.axes();
        self.pixel_size() * (self.eye() - point).dot(back) / self.pose.distance
    }

    /// How far an orthographic view reaches before and behind its target.
    fn reach(&self) -> f64 {
        self.pose.distance + ORTHOGRAPHIC_MARGIN
    }

    /// Depth is reversed: the nearer a point, the greater its z.
    pub fn clip_from_scene(&self) -> DMat4 {
        let [_, up, back] = self.axes();
        let half = self.size * self.pixel_size() / 2.0;
        let distance = self.pose.distance;
        let clip_from_view = if self.pose.orthographic {
            directx::orthographic(-half.x, half.x, -half.y, half.y, distance + self.reach(), distance - self.reach())
        } else {
            let field_of_view = 2.0 * (half.y / distance).atan();
            directx::perspective_infinite_reverse(field_of_view, half.x / half.y, distance / TARGET_OVER_NEAR_PLANE)
        };
        clip_from_view * view::look_to_mat4(self.eye(), -back, up)
    }

    /// Maps the scene to the screen, and what lies behind the eye to `None`.
    pub fn projector(&self) -> impl Fn(DVec3) -> Option<DVec2> + use<> {
        let clip_from_scene = self.clip_from_scene();
        let size = self.size;
        move |point| {
            let clip = clip_from_scene * point.extend(1.0);
            let from_centre = DVec2::new(clip.x, -clip.y) / clip.w;
            let is_in_front = clip.w > clip.z;
            if is_in_front { Some((from_centre + 1.0) / 2.0 * size) } else { None }
        }
    }

    /// The point under a screen position, in the plane through the target that faces the viewer.
    fn under(&self, screen: DVec2) -> DVec3 {
        let [right, up, _] = self.axes();
        let offset = (screen - self.size / 2.0) * self.pixel_size();
        self.pose.target + right * offset.x - up * offset.y
    }

    pub fn ray(&self, screen: DVec2) -> Ray {
        let point = self.under(screen);
        let [_, _, back] = self.axes();
        let origin = if self.pose.orthographic { point + back * self.reach() } else { self.eye() };
        Ray { origin, direction: (point - origin).normalize() }
    }

    pub fn orbit(&mut self, drag: DVec2) {
        self.pose.yaw -= drag.x * RADIANS_PER_POINT;
        self.pose.pitch = (self.pose.pitch + drag.y * RADIANS_PER_POINT).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub fn pan(&mut self, drag: DVec2) {
        self.pose.target = self.under(self.size / 2.0 - drag);
    }

    /// Comes closer by `factor`, keeping what is under `screen` in place. `focus` is that point, if it is known.
    pub fn zoom(&mut self, factor: f64, screen: DVec2, focus: Option<DVec3>) {
        let focus = focus.unwrap_or_else(|| self.under(screen));
        let distance = (self.pose.distance / factor).clamp(CLOSEST, FARTHEST);
        self.pose.target = focus + (self.pose.target - focus) * (distance / self.pose.distance);
        self.pose.distance = distance;
    }
}

impl Pose {
    /// Looks at a ball from the same direction.
    pub fn frame(&mut self, centre: DVec3, radius: f64) {
        self.target = centre;
        self.distance = (radius / SPREAD).max(CLOSEST);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rays_invert_the_projection_and_zoom_holds_the_cursor() {
        // Oblique in perspective, then from the top and from the side.
        for (yaw, pitch, orthographic) in [(0.5, 0.6, false), (0.0, FRAC_PI_2, true), (FRAC_PI_2, 0.0, true)] {
            let pose = Pose { target: DVec3::ZERO, yaw, pitch, distance: 5.0, orthographic };
            let mut camera = Camera { pose, size: DVec2::new(800.0, 500.0) };
            let cursor = DVec2::new(610.0, 120.0);
            let ray = camera.ray(cursor);
            let point = ray.at(ray.origin.length() + 0.3);
            assert!(camera.projector()(point).unwrap().distance(cursor) < 1e-9);
            camera.zoom(3.0, cursor, Some(point));
            assert!(camera.projector()(point).unwrap().distance(cursor) < 1e-9);
        }
    }
}
