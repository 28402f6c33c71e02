//! The Bézier net of every piece of a surface.

use glam::DVec2;

use super::controls::FIXED_GREY;
use super::crowding::{MOST_LINES, OVERSHOOT, first_corner, room_in, triangles_in_hand};
use super::pen::{Handle, Pen, RIDGE_WIDTH};
use super::sign::Sign;
use crate::core::base::geometry::{CENTROID, Triangle};
use crate::core::bezier::{Form, Net, abscissa, indices};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;
use crate::model::Model;
use crate::model::edit::{Fixed, Item};
use crate::scene::theme::{Theme, VIOLATED};

/// Nets have many lines, so they are the thinnest drawn.
const LINE_WIDTH: f32 = 0.9;
/// A point that cannot be dragged is smaller than any handle.
const POINT_SIZE: f32 = 3.5;
/// One that can is smaller than a site, since there are a dozen to each triangle.
const HANDLE_SIZE: f32 = 4.5;
/// The three inner points of a blend stand over one another and must be told apart.
const INNER_POINT_SIZE: f32 = 4.0;
/// Thin lines stay readable in less room than dots, so a net claims more than its cells have.
const ROOM_PER_CELL: f32 = 1.5;
/// Each cell is outlined with three lines.
const MOST_CELLS: usize = MOST_LINES / 3;

pub(super) fn draw(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme, shows_ridges: bool) {
    // The net to edit is that of the level on show. Its ridges say nothing of a surface with finer edits.
    let coarse = match model.spline() {
        Some(spline) if model.level() != model.surface_level() => {
            Some(Surface::new(spline.clone(), model.surface().scale))
        }
        _ => None,
    };
    let shows_ridges = shows_ridges && coarse.is_none();
    let surface = coarse.as_ref().unwrap_or(model.surface());
    let is_editable_spline = model.spline().is_some() && !model.is_study();
    let why = model.why_net_is_fixed();
    let mesh = surface.mesh();
    for (index, cells) in affordable_triangles(pen, surface, focus) {
        pen.signs.insert(Sign::Net);
        pen.room = room_of_net(pen, mesh.triangle(index), cells);
        for (_, piece) in surface.patch(index).pieces() {
            let triangle = Triangle(piece.triangle.0.map(|corner| mesh.frame.to_user(corner)));
            let net = piece.form.control_net();
            draw_lines(pen, triangle, &net, theme);
            if !is_editable_spline {
                draw_fixed_points(pen, triangle, &net, why, theme);
            }
            if let Form::Blend(blend) = &piece.form {
                draw_inner_points(pen, triangle, blend.inner, why, theme);
            }
        }
        if is_editable_spline {
            draw_spline_points(pen, model, index, theme);
        } else {
            offer_sites(pen, model, index);
        }
    }
    if shows_ridges {
        draw_ridges(pen, surface, focus);
    }
}

/// Faults show wherever they are, and not only around the pointer.
fn draw_ridges(pen: &mut Pen, surface: &Surface, focus: DVec2) {
    let mesh = surface.mesh();
    let neighbourhood = pen.neighbourhood.take();
    for (index, cells) in affordable_triangles(pen, surface, focus) {
        pen.room = room_of_net(pen, mesh.triangle(index), cells);
        for ends in surface.net_ridges(index) {
            let [from, to] = ends.map(|end| mesh.frame.to_user_3d(end));
            pen.signs.insert(Sign::Ridge);
            pen.line(from, to, VIOLATED, RIDGE_WIDTH);
        }
    }
    pen.neighbourhood = neighbourhood;
}

fn room_of_net(pen: &Pen, triangle: Triangle, cells: usize) -> f32 {
    room_in(pen, triangle) / (cells as f32).sqrt() * ROOM_PER_CELL
}

/// The triangles around the focus whose nets can be drawn, each with its number of cells.
fn affordable_triangles(pen: &mut Pen, surface: &Surface, focus: DVec2) -> Vec<(TriangleId, usize)> {
    let mesh = surface.mesh();
    let typical_cells = cells_in(surface, TriangleId::new(0));
    let near = triangles_in_hand(pen, mesh, MOST_CELLS / typical_cells, focus);
    let mut triangles: Vec<(TriangleId, usize)> =
        near.into_iter().map(|index| (index, cells_in(surface, index))).collect();
    let total_cells: usize = triangles.iter().map(|(_, cells)| cells).sum();
    if total_cells <= OVERSHOOT * MOST_CELLS {
        return triangles;
    }

    // The patches differ in degree, and the first is not typical.
    pen.thinned = true;
    let distance = |index: TriangleId| first_corner(mesh, index).distance_squared(focus);
    triangles.sort_by(|(a, _), (b, _)| distance(*a).total_cmp(&distance(*b)));
    let mut affordable = Vec::new();
    let mut cells_so_far = 0;
    for (index, cells) in triangles {
        cells_so_far += cells;
        if cells_so_far > MOST_CELLS {
            break;
        }
        affordable.push((index, cells));
    }
    affordable
}

/// How many upright cells the nets of a triangle have. Outlining those draws every line once.
fn cells_in(surface: &Surface, triangle: TriangleId) -> usize {
    let mut cells = 0;
    for (_, piece) in surface.patch(triangle).pieces() {
        let degree = piece.form.control_net().degree;
        cells += degree * (degree + 1) / 2;
    }
    cells
}

fn draw_lines(pen: &mut Pen, triangle: Triangle, net: &Net, theme: Theme) {
    let point = |at: [usize; 3]| triangle.point(abscissa(at)).extend(net.get(at));
    for [i, j, k] in indices(net.degree - 1) {
        let cell = [[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]];
        pen.outline(&cell.map(point), theme.net(), LINE_WIDTH);
    }
}

fn draw_fixed_points(pen: &mut Pen, triangle: Triangle, net: &Net, why: Fixed, theme: Theme) {
    for at in indices(net.degree) {
        pen.fixed_dot(triangle.point(abscissa(at)).extend(net.get(at)), why, theme.net(), POINT_SIZE);
    }
}

fn draw_spline_points(pen: &mut Pen, model: &Model, triangle: TriangleId, theme: Theme) {
    for (item, position) in model.bezier_points(triangle) {
        if let Some(why) = model.why_fixed(item) {
            pen.fixed_dot(position, why, FIXED_GREY, POINT_SIZE);
        } else {
            pen.bold_dot(position, theme.net(), HANDLE_SIZE);
            pen.net_points.handles.push(Handle { item, position });
        }
    }
}

/// The corners of a net that are sites can be dragged, whether or not the sites are drawn.
fn offer_sites(pen: &mut Pen, model: &Model, triangle: TriangleId) {
    let Some(fit) = model.fit() else { return };
    let mesh = model.surface().mesh();
    for vertex in mesh.corners(triangle) {
        // A scheme may add vertices of its own, or number them afresh.
        let is_shared = fit.dataset.mesh.points.get(vertex) == Some(&mesh.points[vertex]);
        let is_first_visit = mesh.star(vertex).next().is_some_and(|(first, _)| first == triangle);
        if is_shared && is_first_visit && fit.dataset.is_site(vertex) {
            let item = Item::Site(fit.dataset.site(vertex));
            pen.net_points.handles.extend(model.position(item).map(|position| Handle { item, position }));
        }
    }
}

/// A blend has three ordinates over the centroid, one for each of its rational patches.
fn draw_inner_points(pen: &mut Pen, triangle: Triangle, heights: [f64; 3], why: Fixed, theme: Theme) {
    let points = heights.map(|z| triangle.point(CENTROID).extend(z));
    pen.outline(&points, theme.control(), LINE_WIDTH);
    for point in points {
        pen.fixed_dot(point, why, theme.control(), INNER_POINT_SIZE);
    }
}
