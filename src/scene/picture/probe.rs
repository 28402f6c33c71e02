//! Questions that the window asks of a picture: what is where, and how to frame it.

use glam::{DVec2, DVec3};

use super::Picture;
use super::annotate::floor;
use crate::core::base::geometry::{CENTROID, CORNERS, next};
use crate::core::mesh::TriangleId;
use crate::document::view::{Pose, Stage, View};
use crate::model::edit::Item;
use crate::render::camera::{Camera, Ray};

impl Picture {
    /// Where a ray first meets the surface, in the data's coordinates. `stage` includes the view's stretch.
    pub fn hit(&self, ray: Ray, stage: Stage) -> Option<DVec3> {
        const STEPS: u32 = 300;
        // The surface may overshoot its data.
        let margin = DVec3::new(1e-6, 1e-6, 0.5 * (self.extent[1].z - self.extent[0].z) * stage.scale.z + 0.1);
        let low = (stage.scene_from_data(self.extent[0]) - margin - ray.origin) / ray.direction;
        let high = (stage.scene_from_data(self.extent[1]) + margin - ray.origin) / ray.direction;
        let (enter, leave) = (low.min(high).max_element().max(0.0), low.max(high).min_element());
        let is_above = |distance: f64| {
            let point = stage.data_from_scene(ray.at(distance));
            self.model.surface.value(point.x, point.y).map(|z| point.z > z)
        };
        let steps = (0..=STEPS)
            .filter(|_| enter < leave)
            .map(|step| enter + (leave - enter) * f64::from(step) / f64::from(STEPS));
        let mut last: Option<(f64, bool)> = None;
        for mut far in steps {
            let side = is_above(far);
            if let Some((mut near, above)) = last.filter(|&(_, above)| side == Some(!above)) {
                for _ in 0..30 {
                    let middle = (near + far) / 2.0;
                    *if is_above(middle) == Some(above) { &mut near } else { &mut far } = middle;
                }
                return self.on_surface(stage.data_from_scene(ray.at(near)).truncate());
            }
            last = side.map(|above| (far, above));
        }
        None
    }

    pub fn on_surface(&self, point: DVec2) -> Option<DVec3> {
        self.model.surface.value(point.x, point.y).map(|z| point.extend(z))
    }

    /// Points along the border of a triangle, on the surface.
    pub fn outline(&self, triangle: TriangleId) -> Vec<DVec3> {
        const PER_EDGE: u32 = 12;
        let (mesh, patch) = (self.model.surface.mesh(), self.model.surface.patch(triangle));
        let along = |corner: usize| {
            (0..=PER_EDGE).map(move |k| CORNERS[corner].lerp(CORNERS[next(corner)], f64::from(k) / f64::from(PER_EDGE)))
        };
        (0..3)
            .flat_map(along)
            .map(|at| mesh.frame.to_user(mesh.triangle(triangle).point(at)).extend(patch.value(at)))
            .collect()
    }

    pub fn centre_of(&self, triangle: TriangleId) -> DVec3 {
        let mesh = self.model.surface.mesh();
        mesh.frame
            .to_user(mesh.triangle(triangle).point(CENTROID))
            .extend(self.model.surface.patch(triangle).value(CENTROID))
    }

    pub fn section_line(&self, view: &View) -> [DVec2; 2] {
        self.model.section_line(view, self.extent)
    }

    pub fn has(&self, item: Item) -> bool {
        if let Item::Triangle(triangle) = item {
            triangle.index() < self.model.surface.triangle_count()
        } else {
            self.model.position(item).is_some()
        }
    }

    /// Where an item is, in the data's coordinates: one point, or an outline.
    pub fn points_of(&self, item: Item) -> Vec<DVec3> {
        match item {
            Item::Triangle(triangle) if self.has(item) => self.outline(triangle),
            Item::ControlTriangle(vertex) => [0, 1, 2, 0]
                .into_iter()
                .filter_map(|corner| self.model.position(Item::Control { vertex, corner }))
                .collect(),
            // In a tetrahedron an ordinate is drawn at its place, not at its height.
            Item::Ordinate { .. } => {
                self.handles.iter().filter(|handle| handle.item == item).map(|handle| handle.position).collect()
            }
            _ => self.model.position(item).into_iter().collect(),
        }
    }

    /// From the same direction, as close as shows the whole surface with its floor and labels.
    pub fn framed(&self, pose: Pose, height: f64) -> Pose {
        const FILL: f64 = 0.84;
        let (stage, mesh, [low, high]) = (self.stage.stretched(height), self.model.surface.mesh(), self.extent);
        let on_surface = mesh.triangle_ids().step_by(mesh.triangles.len() / 500 + 1).flat_map(|triangle| {
            let patch = self.model.surface.patch(triangle);
            let point = move |at: DVec3| {
                mesh.frame.to_user(mesh.triangle(triangle).point(at)).extend(patch.value(at).max(low.z).min(high.z))
            };
            CORNERS.into_iter().chain([CENTROID]).map(point)
        });
        let on_floor = [(low.x, low.y), (high.x, low.y), (low.x, high.y), (high.x, high.y)]
            .map(|(x, y)| DVec3::new(x, y, floor(self.extent, self.stage)));
        let handles = self.handles.iter().take(2000).map(|handle| handle.position);
        let points: Vec<DVec3> =
            on_surface.chain(on_floor).chain(handles).map(|point| stage.scene_from_data(point)).collect();
        let distance = 4.0 * points.iter().map(|point| point.length()).fold(1.0, f64::max);
        let mut camera = Camera {
            pose: Pose { target: DVec3::ZERO, distance, ..pose },
            size: DVec2::new(Camera::narrowest(pose), 1.0),
        };
        // Perspective changes as the camera moves, so this takes a few rounds.
        for _ in 0..6 {
            let seen = crate::core::base::geometry::Bounds::of(points.iter().copied().filter_map(camera.projector()));
            if seen.size().is_finite() {
                camera.pan((camera.size - seen.min - seen.max) / 2.0);
                camera.pose.distance *= ((seen.size() / camera.size).max_element() / FILL).clamp(0.5, 2.0).powf(0.8);
            }
        }
        camera.pose
    }
}
