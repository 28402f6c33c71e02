//! One view's geometry: between the screen, in points, and the data.

use egui::{Pos2, Rect};
use glam::{DVec2, DVec3};

use crate::app::session::section_line;
use crate::app::style::vector;
use crate::document::view::{Layer, Stage, View};
use crate::picture::{Handle, Item, Picture};
use crate::render::camera::{Camera, Ray};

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
    pub fn ground(&self, screen: Pos2) -> Option<DVec3> {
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

    pub fn triangle_at(&self, point: DVec3) -> Option<Item> {
        let mesh = self.picture.model.surface.mesh();
        mesh.locate(point.truncate() - mesh.frame.origin).map(|(triangle, _)| Item::Triangle(triangle))
    }

    pub fn section_end_at(&self, screen: Pos2, view: &View) -> Option<usize> {
        let is_near =
            |end: &DVec2| self.projector()(self.draped(*end)).is_some_and(|at| at.distance(screen) <= REACH + 2.0);
        section_line(view, self.picture).iter().position(is_near).filter(|_| self.with_section)
    }
}
