//! Lines along the joins at which a property fails. A crease or a step has no area to fill.

use glam::DVec2;

use super::crowding::{first_corner, nearest, room_in};
use super::pen::Pen;
use super::sign::Sign;
use crate::core::surface::Surface;
use crate::core::verdict::Report;
use crate::scene::theme::VIOLATED;

/// Far thicker than a violated triangle's outline, and thinner than a ridge of a net.
const CREASE_WIDTH: f32 = 2.4;
/// The creases of more triangles than this could not be told apart on a screen.
const MOST_TRIANGLES: usize = 4_000;
/// Enough segments for an edge to follow the surface.
const SEGMENTS: u32 = 6;

pub(super) fn draw(pen: &mut Pen, surface: &Surface, report: &Report, focus: DVec2) {
    if surface.patches.is_smooth_by_construction() {
        return;
    }
    let mesh = surface.mesh();
    let witnesses = report.witnesses();
    let position = |index: usize| first_corner(mesh, witnesses[index].triangle_id());
    for index in nearest(pen, witnesses.len(), MOST_TRIANGLES, focus, position) {
        let id = witnesses[index].triangle_id();
        let triangle = mesh.triangle(id);
        let patch = surface.patch(id);
        pen.room = room_in(pen, triangle);
        for ends in surface.failing_joins(id, &report.question) {
            pen.signs.insert(Sign::Crease);
            let [from, to] = ends.map(|end| triangle.nearest(end).0);
            let along = |step: u32| {
                let at = from.lerp(to, f64::from(step) / f64::from(SEGMENTS));
                mesh.frame.to_user(triangle.point(at)).extend(patch.value(at))
            };
            for step in 0..SEGMENTS {
                pen.line(along(step), along(step + 1), VIOLATED, CREASE_WIDTH);
            }
        }
    }
}
