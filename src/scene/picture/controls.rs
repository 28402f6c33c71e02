//! Control triangles, the √3 half step, and the net points that set a gradient.

use glam::{DVec2, DVec3};

use super::layers::{room_at, room_in, triangles_near, vertices_near};
use super::pen::Pen;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::surface::Patches;
use crate::model::Model;
use crate::model::edit::Item;
use crate::render::scene::Colour;
use crate::scene::theme::{Theme, with_alpha};

const MOST_CONTROL_TRIANGLES: usize = 2_000;

fn plate(pen: &mut Pen, spline: &Spline, corners: [DVec3; 3], colour: Colour) -> [DVec3; 3] {
    let corners = corners.map(|corner| spline.mesh.frame.to_user_3d(corner));
    pen.face(&corners, with_alpha(colour, 70));
    pen.outline(&corners, colour, 1.4);
    corners
}

pub(super) fn control_triangles(pen: &mut Pen, spline: &Spline, focus: DVec2, theme: Theme) {
    let mesh = &spline.mesh;
    for vertex in vertices_near(pen, mesh, MOST_CONTROL_TRIANGLES, focus) {
        if mesh.star(vertex).len() == 0 {
            continue;
        }
        pen.room = room_at(pen, mesh, vertex) * 0.5;
        let corners = plate(pen, spline, spline.control_triangle(vertex), theme.control());
        pen.plates.push((Item::ControlTriangle(vertex), corners));
        corners
            .into_iter()
            .enumerate()
            .for_each(|(corner, point)| pen.handle(Item::Control { vertex, corner }, point, theme.control(), 7.0));
    }
}

/// The mesh and the control triangles after one √3 step. Its edges are lines of the old split.
pub(super) fn half_step(pen: &mut Pen, spline: &Spline, focus: DVec2, theme: Theme) {
    let mesh = &spline.mesh;
    for vertex in vertices_near(pen, mesh, MOST_CONTROL_TRIANGLES, focus) {
        pen.room = room_at(pen, mesh, vertex) * 0.5;
        plate(pen, spline, spline.half_step_control_at_vertex(vertex), theme.control());
    }
    for index in triangles_near(pen, mesh, MOST_CONTROL_TRIANGLES, focus) {
        let (triangle, patch, split) = (mesh.triangle(index), spline.patch(index), spline.split(index));
        pen.room = room_in(pen, triangle) * 0.5;
        plate(pen, spline, spline.half_step_control_at_centre(index), theme.selection());
        let on_surface = |at: DVec3| mesh.frame.to_user(triangle.point(at)).extend(patch.value(at));
        let inner_edges = (0..3).filter(|&edge| mesh.beyond(index, edge).is_some());
        for end in inner_edges.map(|edge| split.on_edge(edge)).chain(DVec3::AXES) {
            let along = |step: u32| on_surface(split.centre.lerp(end, f64::from(step) / 4.0));
            (0..4).for_each(|step| pen.line(along(step), along(step + 1), theme.net(), 1.2));
        }
        pen.dot(on_surface(split.centre), theme.selection(), 6.0);
    }
}

pub(super) fn net_points(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let mesh = model.surface.mesh();
    for vertex in vertices_near(pen, mesh, MOST_CONTROL_TRIANGLES, focus) {
        pen.room = room_at(pen, mesh, vertex) * 0.3;
        for item in mesh.neighbours(vertex).map(|towards| Item::NetPoint { vertex, towards }) {
            model.position(item).into_iter().for_each(|position| pen.handle(item, position, theme.control(), 6.5));
        }
    }
}
