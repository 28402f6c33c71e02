//! Marks on what keeping a shape changed.
//!
//! A site whose γ fell gets a halo, larger the further it fell. A corner whose weight rose gets a spoke from the
//! triangle's centre, thicker the higher it rose, with a dot on it where a lift was needed instead.

use glam::DVec2;

use super::crowding::{MOST_POINTS, first_corner, nearest, room_at, room_in};
use super::pen::Pen;
use super::sign::Sign;
use crate::core::base::geometry::{CENTROID, CORNERS};
use crate::core::scheme::Fit;
use crate::core::scheme::changes::Changes;
use crate::model::Model;
use crate::scene::theme::{LIFTED, LOWERED, WEIGHTED};

/// The spokes of more triangles than this could not be told apart on a screen.
const MOST_TRIANGLES: usize = 2_000;

/// The width of the least halo, which shows all round a site's dot.
const HALO_SIZE: f64 = 11.0;
/// How much wider a halo is for each unit that γ fell.
const HALO_GROWTH: f64 = 5.0;
/// A halo claims more room than its site, so that it fades later.
const HALO_ROOM: f32 = 1.5;

/// The width of the thinnest spoke. Each tenfold rise of the weight adds a point.
const SPOKE_WIDTH: f32 = 1.5;
/// A spoke stops halfway to its corner, so that those of neighbouring triangles do not meet.
const SPOKE_LENGTH: f64 = 0.5;
/// Enough segments for a spoke to follow the surface.
const SPOKE_SEGMENTS: u32 = 4;
/// The dot for a lift is as large as a site's.
const LIFT_SIZE: f32 = 7.0;

pub(super) fn draw(pen: &mut Pen, model: &Model, focus: DVec2) {
    let Some(fit) = model.fit() else { return };
    halos(pen, model, fit, focus);
    spokes(pen, model, fit, focus);
}

fn halos(pen: &mut Pen, model: &Model, fit: &Fit, focus: DVec2) {
    let mesh = &fit.dataset.mesh;
    let Some(Changes { sites: changed, .. }) = model.changes() else { return };
    let position = |index: usize| mesh.points[fit.dataset.vertex(changed[index].site)];
    for index in nearest(pen, changed.len(), MOST_POINTS, focus, position) {
        let lowered = changed[index];
        let site = model.sites()[lowered.site];
        let size = HALO_SIZE + HALO_GROWTH * (lowered.asked - lowered.gamma);
        pen.room = room_at(pen, mesh, fit.dataset.vertex(lowered.site)) * HALO_ROOM;
        pen.signs.insert(Sign::Halo);
        pen.dot(site.position().extend(site.z), LOWERED, size as f32);
    }
}

fn spokes(pen: &mut Pen, model: &Model, fit: &Fit, focus: DVec2) {
    let mesh = &fit.dataset.mesh;
    let Some(Changes { triangles: changed, .. }) = model.changes() else { return };
    let position = |index: usize| first_corner(mesh, changed[index].triangle);
    for index in nearest(pen, changed.len(), MOST_TRIANGLES, focus, position) {
        let raised = changed[index];
        let triangle = mesh.triangle(raised.triangle);
        let patch = fit.surface.patch(raised.triangle);
        pen.room = room_in(pen, triangle);
        for (corner, towards) in CORNERS.into_iter().enumerate() {
            let on_spoke = |step: u32| {
                let at = CENTROID.lerp(towards, SPOKE_LENGTH * f64::from(step) / f64::from(SPOKE_SEGMENTS));
                mesh.frame.to_user(triangle.point(at)).extend(patch.value(at))
            };
            let rise = raised.pull.weights[corner] / raised.asked;
            let is_lifted = raised.pull.lifts[corner] > 0.0;
            if rise > 1.0 || is_lifted {
                let colour = if is_lifted { LIFTED } else { WEIGHTED };
                pen.signs.insert(if is_lifted { Sign::Lift } else { Sign::Spoke });
                let width = SPOKE_WIDTH + rise.log10() as f32;
                for step in 0..SPOKE_SEGMENTS {
                    pen.line(on_spoke(step), on_spoke(step + 1), colour, width);
                }
            }
            if is_lifted {
                pen.dot(on_spoke(SPOKE_SEGMENTS), LIFTED, LIFT_SIZE);
            }
        }
    }
}
