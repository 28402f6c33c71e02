//! Questions that the window asks of a picture: what is where. Points are in the data's coordinates.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::build::Picture;
use crate::core::base::geometry::{CENTROID, CORNERS, next};
use crate::core::bezier::Patch;
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Patches;
use crate::document::view::{Stage, View};
use crate::model::edit::Item;
use crate::render::camera::Ray;

/// A ray is followed through the data's box in this many steps, each a few pixels long.
const RAY_STEPS: u32 = 300;
/// Halving a step this often finds the crossing to far less than a pixel at any zoom.
const BISECTIONS: u32 = 30;
/// Widens the box in plan, in the scene, so that rounding does not lose a ray along its side.
const PLAN_MARGIN: f64 = 1e-6;
/// The surface may overshoot its data, so the box grows up and down by this share of its height.
const OVERSHOOT: f64 = 0.5;
/// It grows by this much more, in the scene, so that level data have a box too.
const HEIGHT_MARGIN: f64 = 0.1;
/// Enough segments for the edge of a triangle to follow the surface.
const SEGMENTS_PER_EDGE: u32 = 12;

/// A point of a ray that lies over or under the surface.
#[derive(Clone, Copy)]
struct Step {
    distance: f64,
    is_above: bool,
}

impl Picture {
    /// Where a ray first meets the surface. `stage` includes the view's stretch.
    pub fn hit(&self, ray: Ray, stage: Stage) -> Option<DVec3> {
        let [enter, leave] = self.stretch_in_box(ray, stage)?;
        // `None` where the ray is outside the surface's domain.
        let is_above_at = |distance: f64| {
            let point = stage.data_from_scene(ray.at(distance));
            self.model.surface().value(point.x, point.y).map(|z| point.z > z)
        };
        let mut last: Option<Step> = None;
        for step in 0..=RAY_STEPS {
            let distance = enter + (leave - enter) * f64::from(step) / f64::from(RAY_STEPS);
            let side = is_above_at(distance);
            if let Some(last) = last
                && side == Some(!last.is_above)
            {
                let crossing = bisect(last.distance, distance, |middle| is_above_at(middle) == Some(last.is_above));
                return self.on_surface(stage.data_from_scene(ray.at(crossing)).truncate());
            }
            last = side.map(|is_above| Step { distance, is_above });
        }
        None
    }

    /// The distances at which a ray enters and leaves the box that holds the surface.
    fn stretch_in_box(&self, ray: Ray, stage: Stage) -> Option<[f64; 2]> {
        let [low, high] = self.extent;
        let height_margin = OVERSHOOT * (high.z - low.z) * stage.scale.z + HEIGHT_MARGIN;
        let margin = DVec3::new(PLAN_MARGIN, PLAN_MARGIN, height_margin);
        let to_low_sides = (stage.scene_from_data(low) - margin - ray.origin) / ray.direction;
        let to_high_sides = (stage.scene_from_data(high) + margin - ray.origin) / ray.direction;
        let enter = to_low_sides.min(to_high_sides).max_element().max(0.0);
        let leave = to_low_sides.max(to_high_sides).min_element();
        if enter < leave { Some([enter, leave]) } else { None }
    }

    pub fn on_surface(&self, point: DVec2) -> Option<DVec3> {
        self.model.surface().value(point.x, point.y).map(|z| point.extend(z))
    }

    /// Points along the border of a triangle, on the surface.
    pub fn outline(&self, triangle: TriangleId) -> Vec<DVec3> {
        border_of(self.model.surface().mesh(), triangle, &self.model.surface().patch(triangle))
    }

    /// The borders of the triangles of a spline that an edit of `item` would change, at the level on show.
    pub fn outlines_changed_by(&self, item: Item) -> impl Iterator<Item = Vec<DVec3>> {
        let mut triangles: BTreeSet<TriangleId> = BTreeSet::new();
        for vertex in self.model.vertices_under(item) {
            triangles.extend(self.model.handle_mesh().star(vertex).map(|(triangle, _)| triangle));
        }
        triangles.into_iter().filter_map(|triangle| {
            let spline = self.model.spline()?;
            Some(border_of(&spline.mesh, triangle, &spline.patch(triangle)))
        })
    }

    /// Whether a handle is drawn, and so can be picked, where an opaque surface hides it.
    pub fn shows_through(&self, item: Item) -> bool {
        !matches!(item, Item::Site(_)) || self.model.is_shaped_by_sites()
    }

    /// The point of the surface over a triangle's centroid.
    pub fn centre_of(&self, triangle: TriangleId) -> DVec3 {
        let mesh = self.model.surface().mesh();
        let z = self.model.surface().patch(triangle).value(CENTROID);
        mesh.frame.to_user(mesh.triangle(triangle).point(CENTROID)).extend(z)
    }

    pub fn section_line(&self, view: &View) -> [DVec2; 2] {
        self.model.section_line(view, self.extent)
    }

    pub fn has(&self, item: Item) -> bool {
        match item {
            Item::Triangle(triangle) => triangle.index() < self.model.surface().triangle_count(),
            _ => self.model.position(item).is_some(),
        }
    }

    /// Where an item is: one point, or a closed outline. An item that the picture lacks has no points.
    pub fn points_of(&self, item: Item) -> Vec<DVec3> {
        match item {
            Item::Triangle(triangle) if self.has(item) => self.outline(triangle),
            Item::ControlTriangle(vertex) => {
                let position = |corner: usize| self.model.position(Item::Control { vertex, corner });
                [0, 1, 2, 0].into_iter().filter_map(position).collect()
            }
            // In a tetrahedron an ordinate is drawn at its place, not at its height.
            Item::Ordinate { .. } => {
                self.handles.iter().filter(|handle| handle.item == item).map(|handle| handle.position).collect()
            }
            _ => self.model.position(item).into_iter().collect(),
        }
    }
}

fn border_of(mesh: &Mesh, triangle: TriangleId, patch: &Patch) -> Vec<DVec3> {
    let mut points = Vec::new();
    for corner in 0..3 {
        for step in 0..=SEGMENTS_PER_EDGE {
            let at = CORNERS[corner].lerp(CORNERS[next(corner)], f64::from(step) / f64::from(SEGMENTS_PER_EDGE));
            points.push(mesh.frame.to_user(mesh.triangle(triangle).point(at)).extend(patch.value(at)));
        }
    }
    points
}

/// The last distance between `near` and `far` that is still on the near side.
fn bisect(mut near: f64, mut far: f64, is_on_near_side: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = (near + far) / 2.0;
        if is_on_near_side(middle) {
            near = middle;
        } else {
            far = middle;
        }
    }
    near
}
