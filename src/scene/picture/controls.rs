//! Control triangles, the √3 half step, and the net points that set a gradient.

use glam::{DVec2, DVec3};

use super::crowding::{room_at, room_in, triangles_in_hand, vertices_in_hand};
use super::pen::{Pen, Plate};
use super::sign::Sign;
use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::mesh::TriangleId;
use crate::core::scheme::powell_sabin::{Omega, Spline};
use crate::core::surface::Patches;
use crate::model::Model;
use crate::model::edit::{Fixed, Item};
use crate::render::scene::Colour;
use crate::scene::theme::{Theme, with_alpha};

/// More control triangles, or rings of net points, than this could not be told apart on a screen.
const MOST_CONTROLS: usize = 2_000;

/// What cannot be dragged is grey, of a shade that shows on either background.
pub(super) const FIXED_GREY: Colour = [140, 140, 140, 255];

/// A control triangle is faint enough for the surface to show through it.
const PLATE_ALPHA: u8 = 70;
/// Its border is thicker than the lines of a net.
const PLATE_BORDER_WIDTH: f32 = 1.4;
/// It reaches about halfway to the next vertex.
const PLATE_ROOM: f32 = 0.5;
/// Its corners are large enough to aim at.
const CONTROL_POINT_SIZE: f32 = 7.0;

/// Enough segments for an edge of the half step to follow the surface.
const HALF_STEP_SEGMENTS: u32 = 4;
/// Those edges are thinner than the borders of the control triangles.
const HALF_STEP_EDGE_WIDTH: f32 = 1.2;
/// The half step's new vertices cannot be dragged, so they are smaller than handles.
const HALF_STEP_VERTEX_SIZE: f32 = 6.0;

/// A net point lies about a third of the way to the next vertex.
const NET_POINT_ROOM: f32 = 0.3;
/// It is a little smaller than the site that it surrounds.
const NET_POINT_SIZE: f32 = 6.5;

pub(super) fn control_triangles(pen: &mut Pen, model: &Model, spline: &Spline, focus: DVec2, theme: Theme) {
    let mesh = &spline.mesh;
    for vertex in vertices_in_hand(pen, mesh, MOST_CONTROLS, focus) {
        if mesh.star(vertex).len() == 0 {
            continue;
        }
        pen.room = room_at(pen, mesh, vertex) * PLATE_ROOM;
        let colour = handle_colour(model, Item::ControlTriangle(vertex), theme);
        let corners = draw_plate(pen, spline, spline.control_triangle(vertex), colour);
        pen.signs.insert(Sign::ControlTriangle);
        pen.plates.push(Plate { item: Item::ControlTriangle(vertex), corners });
        for (corner, point) in corners.into_iter().enumerate() {
            pen.handle(Item::Control { vertex, corner }, point, colour, CONTROL_POINT_SIZE);
        }
    }
}

/// The mesh and the control triangles after one √3 step.
pub(super) fn half_step(pen: &mut Pen, spline: &Spline, omega: Omega, focus: DVec2, theme: Theme) {
    let mesh = &spline.mesh;
    for vertex in vertices_in_hand(pen, mesh, MOST_CONTROLS, focus) {
        if !mesh.uses(vertex) {
            continue;
        }
        pen.room = room_at(pen, mesh, vertex) * PLATE_ROOM;
        pen.signs.insert(Sign::ControlTriangle);
        draw_plate(pen, spline, spline.half_step_control_at_vertex(vertex, omega), theme.control());
    }
    for triangle in triangles_in_hand(pen, mesh, MOST_CONTROLS, focus) {
        pen.room = room_in(pen, mesh.triangle(triangle)) * PLATE_ROOM;
        pen.signs.extend([Sign::HalfStepMesh, Sign::NewVertex, Sign::NewControlTriangle]);
        draw_plate(pen, spline, spline.half_step_control_at_centre(triangle), theme.selection());
        half_step_mesh(pen, spline, triangle, theme);
    }
}

/// The new vertex in a triangle, the edges that leave it, which are lines of the old split, and any on the border.
fn half_step_mesh(pen: &mut Pen, spline: &Spline, index: TriangleId, theme: Theme) {
    let mesh = &spline.mesh;
    let triangle = mesh.triangle(index);
    let patch = spline.patch(index);
    let split = spline.split(index);
    let on_surface = |at: DVec3| mesh.frame.to_user(triangle.point(at)).extend(patch.value(at));

    let mut edges: Vec<[DVec3; 2]> = CORNERS.map(|corner| [split.centre, corner]).into();
    for edge in 0..3 {
        if mesh.is_border_edge(index, edge) {
            edges.push([CORNERS[next(edge)], CORNERS[previous(edge)]]);
        } else {
            edges.push([split.centre, split.on_edge(edge)]);
        }
    }
    for [start, end] in edges {
        let along = |step: u32| on_surface(start.lerp(end, f64::from(step) / f64::from(HALF_STEP_SEGMENTS)));
        for step in 0..HALF_STEP_SEGMENTS {
            pen.line(along(step), along(step + 1), theme.net(), HALF_STEP_EDGE_WIDTH);
        }
    }
    pen.fixed_dot(on_surface(split.centre), Fixed::HalfStep, theme.selection(), HALF_STEP_VERTEX_SIZE);
}

/// The points beside each vertex of a cubic or quartic net, which can be dragged to tilt it.
pub(super) fn net_points(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let mesh = model.surface().mesh();
    for vertex in vertices_in_hand(pen, mesh, MOST_CONTROLS, focus) {
        pen.room = room_at(pen, mesh, vertex) * NET_POINT_ROOM;
        for towards in mesh.neighbours(vertex) {
            let item = Item::NetPoint { vertex, towards };
            if let Some(position) = model.position(item) {
                pen.handle(item, position, handle_colour(model, item, theme), NET_POINT_SIZE);
            }
        }
    }
}

fn handle_colour(model: &Model, item: Item, theme: Theme) -> Colour {
    if model.follows_sites(item) { FIXED_GREY } else { theme.control() }
}

/// Takes corners in the mesh's coordinates, and returns them in the data's.
fn draw_plate(pen: &mut Pen, spline: &Spline, corners: [DVec3; 3], colour: Colour) -> [DVec3; 3] {
    let corners = corners.map(|corner| spline.mesh.frame.to_user_3d(corner));
    pen.face(&corners, with_alpha(colour, PLATE_ALPHA));
    pen.outline(&corners, colour, PLATE_BORDER_WIDTH);
    corners
}
