//! One view's geometry: between the screen, in points, and the data.

use egui::{Pos2, Rect};
use glam::{DVec2, DVec3};

use crate::app::style::vector;
use crate::core::base::geometry::Triangle;
use crate::document::view::{Layer, Stage, View};
use crate::model::edit::Item;
use crate::render::camera::{Camera, Ray};
use crate::scene::picture::{Handle, Picture};

/// How near, in points, the pointer must come to a point to take it.
pub(super) const REACH: f32 = 8.0;

pub(super) struct Pane<'a> {
    pub rect: Rect,
    pub camera: Camera,
    pub is_plan: bool,
    pub with_section: bool,
    /// Includes the view's vertical stretch.
    pub stage: Stage,
    pub picture: &'a Picture,
}

impl Pane<'_> {
    pub fn projector(&self) -> impl Fn(DVec3) -> Option<Pos2> + use<> {
        let (project, stage, corner) = (self.camera.projector(), self.stage, self.rect.min);
        move |point| project(stage.scene_from_data(point)).map(|at| corner + egui::vec2(at.x as f32, at.y as f32))
    }

    pub fn local(&self, screen: Pos2) -> DVec2 {
        vector(screen - self.rect.min)
    }

    pub fn ray(&self, screen: Pos2) -> Ray {
        self.camera.ray(self.local(screen))
    }

    pub fn hit(&self, screen: Pos2) -> Option<DVec3> {
        self.picture.hit(self.ray(screen), self.stage)
    }

    /// The point under the pointer in the level plane at height `z`.
    pub fn at_height(&self, screen: Pos2, z: f64) -> Option<DVec3> {
        let height = self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z;
        self.ray(screen).at_height(height).map(|point| self.stage.data_from_scene(point))
    }

    /// On the surface if the pointer is over it, and otherwise level with the lowest data.
    pub fn dataset(&self, screen: Pos2) -> Option<DVec3> {
        self.hit(screen).or_else(|| self.at_height(screen, self.picture.extent[0].z))
    }

    pub fn draped(&self, point: DVec2) -> DVec3 {
        self.picture.on_surface(point).unwrap_or(point.extend(self.picture.extent[0].z))
    }

    /// Whether an opaque surface stands well in front of a point.
    pub fn hides(&self, point: DVec3, view: &View) -> bool {
        let Some(screen) = self.projector()(point).filter(|_| view.shows(Layer::Surface) && view.opacity >= 1.0) else {
            return false;
        };
        let depth = |point: DVec3| self.stage.scene_from_data(point).distance(self.ray(screen).origin);
        self.hit(screen).is_some_and(|hit| depth(hit) < depth(point) - f64::from(REACH) * self.camera.pixel_size())
    }

    /// The nearest handle in sight that is within reach of the pointer.
    pub fn handle_at(&self, screen: Pos2, view: &View) -> Option<Handle> {
        let project = self.projector();
        let distances = self
            .picture
            .handles
            .iter()
            .filter_map(|handle| Some((project(handle.position)?.distance(screen), *handle)));
        let mut near: Vec<(f32, Handle)> = distances.filter(|(distance, _)| *distance <= REACH).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        // In a crowd the points have faded out, and the user means the surface.
        let crowded = near.len() > 8;
        near.into_iter().map(|(_, handle)| handle).find(|handle| !crowded && !self.hides(handle.position, view))
    }

    /// The control triangle under the pointer that is nearest the viewer, and the point on it.
    pub fn plate_at(&self, screen: Pos2, view: &View) -> Option<Handle> {
        let project = self.projector();
        let under = self.picture.plates.iter().filter_map(|&(item, [a, b, c])| {
            let at = Triangle([self.local(project(a)?), self.local(project(b)?), self.local(project(c)?)])
                .barycentric(self.local(screen));
            at.cmpge(DVec3::ZERO).all().then(|| Handle { item, position: a * at.x + b * at.y + c * at.z })
        });
        let depth = |handle: &Handle| self.stage.scene_from_data(handle.position).distance(self.ray(screen).origin);
        under.min_by(|a, b| depth(a).total_cmp(&depth(b))).filter(|handle| !self.hides(handle.position, view))
    }

    /// How far a point must rise to follow the pointer's `drag` as closely as it can.
    pub fn rise(&self, point: DVec3, drag: egui::Vec2) -> f64 {
        let scene = self.stage.scene_from_data(point);
        let ray = self.projector()(point).map(|start| self.ray(start + drag));
        match ray.filter(|ray| ray.direction.z.abs() < 0.97) {
            Some(Ray { origin, direction }) => {
                let along =
                    (scene - origin).truncate().dot(direction.truncate()) / direction.truncate().length_squared();
                (origin.z + direction.z * along - scene.z) / self.stage.scale.z
            }
            // Seen from above, up the screen stands for up.
            None => -f64::from(drag.y) * self.camera.pixel_size() / self.stage.scale.z,
        }
    }

    /// The change of gradient that tips a tangent plane down towards the pointer's `drag`.
    pub fn tilt(&self, drag: egui::Vec2) -> DVec2 {
        const SLOPE_PER_POINT: f64 = 0.01;
        let right = self.camera.axes()[0].truncate();
        (right.perp() * f64::from(drag.y) - right * f64::from(drag.x)) * SLOPE_PER_POINT * self.stage.scale.truncate()
            / self.stage.scale.z
    }

    pub fn triangle_at(&self, point: DVec3) -> Option<Item> {
        let mesh = self.picture.model.surface.mesh();
        mesh.locate(mesh.frame.to_mesh(point.truncate())).map(|(triangle, _)| Item::Triangle(triangle))
    }

    pub fn section_end_at(&self, screen: Pos2, view: &View) -> Option<usize> {
        let is_near =
            |end: &DVec2| self.projector()(self.draped(*end)).is_some_and(|at| at.distance(screen) <= REACH + 2.0);
        self.picture.section_line(view).iter().position(is_near).filter(|_| self.with_section)
    }
}
