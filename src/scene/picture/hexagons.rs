//! The hexagon that a triadic step lays around each split point, and the corners at which it misses that point.

use glam::{DVec2, DVec3};

use super::crowding::{room_in, triangles_near};
use super::pen::{ALWAYS, Pen};
use super::sign::Sign;
use crate::core::base::geometry::next;
use crate::core::mesh::TriangleId;
use crate::core::scheme::powell_sabin::{Clearance, Omega, Spline};
use crate::core::surface::Patches;
use crate::render::scene::Colour;
use crate::scene::theme::{LOWERED, Theme, VIOLATED};

/// More hexagons than this could not be told apart on a screen.
const MOST_HEXAGONS: usize = 2_000;
/// Enough segments for a side to follow the surface.
const SEGMENTS: u32 = 6;
/// A hexagon must show over the edges of the triangles, along which half its sides run.
const SIDE_WIDTH: f32 = 1.8;
/// A side that passes its split point, or nearly does, must stand out from the others.
const FAULTY_SIDE_WIDTH: f32 = 4.5;
/// A split point is smaller than a site, since it cannot be dragged.
const CENTRE_SIZE: f32 = 5.5;
/// One that lies outside its hexagon must catch the eye.
const STRAY_CENTRE_SIZE: f32 = 8.5;

pub(super) fn draw(pen: &mut Pen, spline: &Spline, omega: Omega, focus: DVec2, theme: Theme) {
    for triangle in triangles_near(pen, &spline.mesh, MOST_HEXAGONS, focus) {
        draw_one(pen, spline, triangle, omega, theme);
    }
}

fn draw_one(pen: &mut Pen, spline: &Spline, index: TriangleId, omega: Omega, theme: Theme) {
    let triangle = spline.mesh.triangle(index);
    let patch = spline.patch(index);
    let on_surface = |at: DVec3| spline.mesh.frame.to_user(triangle.point(at)).extend(patch.value(at));
    let curve = |pen: &mut Pen, [from, to]: [DVec3; 2], colour: Colour, width: f32| {
        let along = |step: u32| on_surface(from.lerp(to, f64::from(step) / f64::from(SEGMENTS)));
        for step in 0..SEGMENTS {
            pen.line(along(step), along(step + 1), colour, width);
        }
    };

    let sides = spline.hexagon(index, omega);
    let centre = on_surface(spline.split(index).centre);
    pen.room = room_in(pen, triangle);
    pen.signs.extend([Sign::Hexagon, Sign::SplitPoint]);
    pen.dot(centre, theme.net(), CENTRE_SIZE);
    for (corner, side) in sides.iter().enumerate() {
        curve(pen, side.ends, theme.net(), SIDE_WIDTH);
        curve(pen, [side.ends[1], sides[next(corner)].ends[0]], theme.net(), SIDE_WIDTH);
    }

    // Faults are mostly in thin triangles, and must not fade with them.
    pen.room = ALWAYS;
    for side in sides {
        match side.clearance {
            Clearance::Clear => {}
            Clearance::Narrow => {
                pen.signs.insert(Sign::NarrowSide);
                curve(pen, side.ends, LOWERED, FAULTY_SIDE_WIDTH);
            }
            Clearance::Fails => {
                pen.signs.insert(Sign::FailingSide);
                curve(pen, side.ends, VIOLATED, FAULTY_SIDE_WIDTH);
                pen.dot(centre, VIOLATED, STRAY_CENTRE_SIZE);
            }
        }
    }
}
