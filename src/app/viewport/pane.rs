//! One view's geometry: between the screen, in points, and the data.

use egui::{Pos2, Rect};
use glam::{DVec2, DVec3};

use crate::app::base::style::vector;
use crate::core::base::geometry::Triangle;
use crate::document::Scattered;
use crate::document::view::{Layer, Stage, View};
use crate::model::edit::{Fixed, Item};
use crate::render::camera::{Camera, Ray};
use crate::scene::picture::{Handle, Picture};

/// How near, in points, the pointer must come to a point to take it.
const REACH: f32 = 8.0;
/// The points of a net are small and many, and must leave room between them to take hold of the view.
const NET_POINT_REACH: f32 = 5.0;
/// They count as this much further off, so that a site or a control point in the same place is taken first.
const NET_POINT_HANDICAP: f32 = 2.0;
/// A handle behind the surface counts as this much further off, so that one in front of it is taken first.
const HIDDEN_HANDICAP: f32 = 4.0;
/// The ends of the section line are drawn larger than points, and are taken from further off.
const SECTION_END_REACH: f32 = 10.0;
/// The head of the direction's arrow is larger still.
const ARROWHEAD_REACH: f32 = 13.0;
/// With more handles than this within reach, they have faded out, and the user means the surface.
const MOST_WITHIN_REACH: usize = 8;
/// A ray that is steeper than this sine passes a vertical line at too uncertain a height.
const STEEPEST_RAY: f64 = 0.97;
/// A drag of 100 points tilts a tangent plane by 45° in the scene.
const SLOPE_PER_POINT: f64 = 0.01;

pub(super) struct Pane<'a> {
    pub rect: Rect,
    pub camera: Camera,
    pub is_plan: bool,
    /// Whether the section line is shown.
    pub with_section: bool,
    /// Includes the view's vertical stretch.
    pub stage: Stage,
    pub picture: &'a Picture,
}

impl Pane<'_> {
    /// Maps the data to the screen, and what lies behind the eye to `None`.
    pub fn projector(&self) -> impl Fn(DVec3) -> Option<Pos2> + use<> {
        let project = self.camera.projector();
        let stage = self.stage;
        let corner = self.rect.min;
        move |point| project(stage.scene_from_data(point)).map(|at| corner + egui::vec2(at.x as f32, at.y as f32))
    }

    /// A screen position, measured from the view's top left corner.
    pub fn local(&self, screen: Pos2) -> DVec2 {
        vector(screen - self.rect.min)
    }

    pub fn ray(&self, screen: Pos2) -> Ray {
        self.camera.ray(self.local(screen))
    }

    /// The point of the surface under the pointer.
    pub fn hit(&self, screen: Pos2) -> Option<DVec3> {
        self.picture.hit(self.ray(screen), self.stage)
    }

    /// The point under the pointer in the level plane at height `z`.
    pub fn at_height(&self, screen: Pos2, z: f64) -> Option<DVec3> {
        let height = self.stage.scene_from_data(DVec3::new(0.0, 0.0, z)).z;
        self.ray(screen).at_height(height).map(|point| self.stage.data_from_scene(point))
    }

    /// On the surface if the pointer is over it, and otherwise level with the lowest data.
    pub fn point_under(&self, screen: Pos2) -> Option<DVec3> {
        self.hit(screen).or_else(|| self.at_height(screen, self.picture.extent[0].z))
    }

    /// On the surface if the point is in its domain, and otherwise level with the lowest data.
    pub fn draped(&self, point: DVec2) -> DVec3 {
        self.picture.on_surface(point).unwrap_or(point.extend(self.picture.extent[0].z))
    }

    /// How far a point is from where the ray through `screen` begins, in the scene.
    fn depth(&self, point: DVec3, screen: Pos2) -> f64 {
        self.stage.scene_from_data(point).distance(self.ray(screen).origin)
    }

    /// Whether an opaque surface stands well in front of a point.
    pub fn hides(&self, point: DVec3, view: &View) -> bool {
        if !view.shows(Layer::Surface) || view.opacity < 1.0 {
            return false;
        }
        let Some(screen) = self.projector()(point) else { return false };
        let Some(hit) = self.hit(screen) else { return false };
        let margin = f64::from(REACH) * self.camera.pixel_size();
        self.depth(hit, screen) < self.depth(point, screen) - margin
    }

    /// The nearest handle within reach of the pointer. One in sight comes before one that shows through the surface.
    pub fn handle_at(&self, screen: Pos2, view: &View) -> Option<Handle> {
        let mut near = self.within_reach(&self.picture.handles, screen, REACH);
        if near.len() > MOST_WITHIN_REACH {
            return None;
        }
        let on_net = self.within_reach(&self.picture.net_points.handles, screen, NET_POINT_REACH);
        if on_net.len() <= MOST_WITHIN_REACH {
            near.extend(on_net.into_iter().map(|(distance, handle)| (distance + NET_POINT_HANDICAP, handle)));
        }
        let mut best: Option<(f32, Handle)> = None;
        for (mut distance, handle) in near {
            if self.hides(handle.position, view) {
                if !self.picture.shows_through(handle.item) {
                    continue;
                }
                distance += HIDDEN_HANDICAP;
            }
            if best.is_none_or(|(least, _)| distance < least) {
                best = Some((distance, handle));
            }
        }
        best.map(|(_, handle)| handle)
    }

    /// Each handle within `reach` of the pointer, after its distance.
    fn within_reach(&self, handles: &[Handle], screen: Pos2, reach: f32) -> Vec<(f32, Handle)> {
        let project = self.projector();
        let measured = handles.iter().filter_map(|&handle| Some((project(handle.position)?.distance(screen), handle)));
        measured.filter(|&(distance, _)| distance <= reach).collect()
    }

    /// Why the net point under the pointer cannot be dragged, if there is such a point.
    pub fn fixed_point_at(&self, screen: Pos2, view: &View) -> Option<Fixed> {
        let project = self.projector();
        let is_near = |point: DVec3| project(point).is_some_and(|at| at.distance(screen) <= NET_POINT_REACH);
        let near = self.picture.net_points.fixed.iter().filter(|(point, _)| is_near(*point));
        near.take(MOST_WITHIN_REACH).find(|(point, _)| !self.hides(*point, view)).map(|&(_, why)| why)
    }

    /// The control triangle under the pointer that is nearest the viewer, and the point on it.
    pub fn plate_at(&self, screen: Pos2, view: &View) -> Option<Handle> {
        let project = self.projector();
        let mut under: Vec<Handle> = Vec::new();
        for plate in &self.picture.plates {
            let [Some(first), Some(second), Some(third)] = plate.corners.map(&project) else { continue };
            let on_screen = Triangle([first, second, third].map(|corner| self.local(corner)));
            let at = on_screen.barycentric(self.local(screen));
            if at.cmpge(DVec3::ZERO).all() {
                let [a, b, c] = plate.corners;
                under.push(Handle { item: plate.item, position: a * at.x + b * at.y + c * at.z });
            }
        }
        let depth = |handle: &Handle| self.depth(handle.position, screen);
        let nearest = under.into_iter().min_by(|a, b| depth(a).total_cmp(&depth(b)))?;
        if self.hides(nearest.position, view) { None } else { Some(nearest) }
    }

    /// How far a point must rise to follow the pointer's `drag` as closely as it can.
    pub fn rise(&self, point: DVec3, drag: egui::Vec2) -> f64 {
        let ray = self.projector()(point).map(|start| self.ray(start + drag));
        let rise_in_scene = match ray {
            // The height at which the ray passes closest to the vertical through the point.
            Some(Ray { origin, direction }) if direction.z.abs() < STEEPEST_RAY => {
                let in_scene = self.stage.scene_from_data(point);
                let heading = direction.truncate();
                let distance = (in_scene - origin).truncate().dot(heading) / heading.length_squared();
                origin.z + direction.z * distance - in_scene.z
            }
            // Seen from above, up the screen stands for up.
            _ => -f64::from(drag.y) * self.camera.pixel_size(),
        };
        rise_in_scene / self.stage.scale.z
    }

    /// The change of gradient that tips a tangent plane down towards the pointer's `drag`.
    pub fn tilt(&self, drag: egui::Vec2) -> DVec2 {
        let [right, _, _] = self.camera.axes().map(DVec3::truncate);
        let uphill = right.perp() * f64::from(drag.y) - right * f64::from(drag.x);
        uphill * SLOPE_PER_POINT * self.stage.scale.truncate() / self.stage.scale.z
    }

    pub fn triangle_at(&self, point: DVec3) -> Option<Item> {
        let mesh = self.picture.model.surface().mesh();
        mesh.locate(mesh.frame.to_mesh(point.truncate())).map(|(triangle, _)| Item::Triangle(triangle))
    }

    /// Whether the head of the direction's arrow is under the pointer.
    pub fn is_on_arrowhead(&self, screen: Pos2, view: &View) -> bool {
        let Some([_, tip]) = self.picture.direction_arrow(view) else { return false };
        self.projector()(tip).is_some_and(|at| at.distance(screen) <= ARROWHEAD_REACH)
    }

    /// Which end of the section line is under the pointer, 0 or 1.
    pub fn section_end_at(&self, screen: Pos2, view: &View) -> Option<usize> {
        if !self.with_section {
            return None;
        }
        // The ends lie near the rim, and must not keep a designer from the points of the outline.
        let is_design = self.picture.model.content().scattered().is_some_and(Scattered::is_design);
        if is_design && self.handle_at(screen, view).is_some() {
            return None;
        }
        let project = self.projector();
        let is_near = |end: DVec2| project(self.draped(end)).is_some_and(|at| at.distance(screen) <= SECTION_END_REACH);
        self.picture.section_line(view).into_iter().position(is_near)
    }
}
