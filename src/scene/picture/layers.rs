//! The layers that are drawn over and around the surface.

use glam::{DVec2, DVec3};

use super::annotate::{floor, ticks};
use super::pen::Pen;
use super::{Look, controls};
use crate::core::base::geometry::{CENTROID, CORNERS, Triangle};
use crate::core::bezier::{Form, Net, abscissa, indices};
use crate::core::mesh::{Mesh, TriangleId, VertexId};
use crate::core::verdict::Property;
use crate::document::Content;
use crate::document::view::{Layer, Stage};
use crate::model::Model;
use crate::model::edit::Item;
use crate::scene::theme::{LIFTED, LOWERED, Theme, VIOLATED, WEIGHTED, with_alpha};

/// Large data show only this many of each thing, around the focus. More could not be told apart on a screen.
const MOST_POINTS: usize = 20_000;
const MOST_NET_LINES: usize = 90_000;
const MOST_CHANGED_TRIANGLES: usize = 2_000;

pub(super) fn draw(model: &Model, look: &Look, stage: Stage, extent: [DVec3; 2]) -> Pen {
    let (mut pen, theme) = (Pen::new(stage), look.theme);
    let focus = model.surface.mesh().frame.to_mesh(stage.data_from_scene(look.focus.extend(0.0)).truncate());
    if look.shows(Layer::Axes) {
        floor_grid(&mut pen, extent, theme);
    }
    if look.shows(Layer::ZeroPlane) {
        let corners = rectangle(extent, 0.0);
        pen.face(&corners, theme.zero_plane());
        pen.outline(&corners, with_alpha(theme.zero_plane(), 200), 1.0);
    }
    if look.shows(Layer::Triangulation) && !look.shows(Layer::Surface) {
        wireframe(&mut pen, model, focus, theme);
    }
    // A box spline's surface is itself a net.
    if look.shows(Layer::Net) && !matches!(model.content, Content::BoxSpline(_)) {
        let shows_ridges = look.question.property == Property::NetConvex
            || (model.net_facts.is_some() && look.question.property == Property::Convex);
        nets(&mut pen, model, focus, theme, shows_ridges && !model.is_study() && model.content.dimension() == 2);
    }
    match model.spline() {
        Some(spline) if look.shows(Layer::HalfStep) => controls::half_step(&mut pen, spline, focus, theme),
        Some(spline) if look.shows(Layer::ControlTriangles) => {
            controls::control_triangles(&mut pen, spline, focus, theme)
        }
        None if look.shows(Layer::Net) => controls::net_points(&mut pen, model, focus, theme),
        _ => {}
    }
    if model.is_study() {
        return pen;
    }
    super::net_overlay::draw(&mut pen, model, look);
    if look.shows(Layer::Changes) {
        changes(&mut pen, model, focus);
    }
    if let Some(fit) = model.fit.as_ref().filter(|_| look.shows(Layer::Points)) {
        let mesh = &fit.dataset.mesh;
        for vertex in vertices_near(&mut pen, mesh, MOST_POINTS, focus) {
            let index = fit.dataset.site(vertex);
            let site = model.sites()[index];
            pen.room = room_at(&pen, mesh, vertex);
            pen.handle(Item::Site(index), site.position().extend(site.z), theme.site(), 7.0);
        }
    }
    pen
}

/// The indices of the `most` things nearest the focus, or of all of them.
pub(super) fn nearest(
    pen: &mut Pen,
    count: usize,
    most: usize,
    focus: DVec2,
    position: impl Fn(usize) -> DVec2,
) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    pen.thinned = true;
    let distance = |index: usize| ((position(index) - focus) * pen.stage.scale.truncate()).length_squared();
    // A sample finds the radius that holds about that many.
    let stride = count.div_ceil(4 * most.min(1000));
    let mut sample: Vec<f64> = (0..count).step_by(stride).map(distance).collect();
    let rank = (most / stride).min(sample.len() - 1);
    let radius = *sample.select_nth_unstable_by(rank, f64::total_cmp).1;
    (0..count).filter(|&index| distance(index) <= radius).take(2 * most).collect()
}

pub(super) fn room_in(pen: &Pen, triangle: Triangle) -> f32 {
    (triangle.double_area() * pen.stage.scale.x * pen.stage.scale.y).sqrt() as f32
}

pub(super) fn room_at(pen: &Pen, mesh: &Mesh, vertex: VertexId) -> f32 {
    // Where there are few points, those in a cluster shrink but stay in sight.
    let least = if mesh.points.len() < 2000 { 0.06 } else { 0.0 };
    mesh.star(vertex).take(3).map(|(triangle, _)| room_in(pen, mesh.triangle(triangle))).fold(least, f32::max)
}

fn rectangle([low, high]: [DVec3; 2], z: f64) -> [DVec3; 4] {
    [(low.x, low.y), (high.x, low.y), (high.x, high.y), (low.x, high.y)].map(|(x, y)| DVec3::new(x, y, z))
}

fn floor_grid(pen: &mut Pen, extent: [DVec3; 2], theme: Theme) {
    let ([low, high], z) = (extent, floor(extent, pen.stage));
    for x in ticks(extent, pen.stage, 0) {
        pen.line(DVec3::new(x, low.y, z), DVec3::new(x, high.y, z), theme.grid(), 1.0);
    }
    for y in ticks(extent, pen.stage, 1) {
        pen.line(DVec3::new(low.x, y, z), DVec3::new(high.x, y, z), theme.grid(), 1.0);
    }
    pen.outline(&rectangle(extent, z), with_alpha(theme.grid(), 110), 1.0);
}

pub(super) fn vertices_near(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<VertexId> {
    nearest(pen, mesh.points.len(), most, focus, |vertex| mesh.points[VertexId::new(vertex)])
        .into_iter()
        .map(VertexId::new)
        .collect()
}

pub(super) fn triangles_near(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<TriangleId> {
    nearest(pen, mesh.triangles.len(), most.max(1), focus, |triangle| {
        mesh.points[mesh.corners(TriangleId::new(triangle))[0]]
    })
    .into_iter()
    .map(TriangleId::new)
    .collect()
}

/// With the surface in sight, its shader draws the edges instead.
fn wireframe(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let mesh = model.surface.mesh();
    for index in triangles_near(pen, mesh, MOST_NET_LINES / 3, focus) {
        let (triangle, patch) = (mesh.triangle(index), model.surface.patch(index));
        pen.room = room_in(pen, triangle);
        let corners = DVec3::AXES.map(|at| mesh.frame.to_user(triangle.point(at)).extend(patch.value(at)));
        pen.outline(&corners, with_alpha(theme.text(), 130), 1.0);
    }
}

fn nets(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme, shows_ridges: bool) {
    let (surface, mesh) = (&model.surface, model.surface.mesh());
    let degrees = surface
        .patch(TriangleId::new(0))
        .pieces()
        .map(|(_, piece)| piece.form.control_net().degree)
        .collect::<Vec<_>>();
    let per_triangle: usize = degrees.iter().map(|degree| 3 * degree * (degree + 1) / 2).sum();
    for index in triangles_near(pen, mesh, MOST_NET_LINES / per_triangle, focus) {
        pen.room = room_in(pen, mesh.triangle(index)) / (per_triangle as f32 / 3.0).sqrt() * 1.5;
        for (_, piece) in surface.patch(index).pieces() {
            let triangle = Triangle(piece.triangle.0.map(|corner| mesh.frame.to_user(corner)));
            draw_net(pen, triangle, &piece.form.control_net(), theme);
            if let Form::Blend(blend) = &piece.form {
                let inner = blend.inner.map(|z| triangle.point(CENTROID).extend(z));
                pen.outline(&inner, theme.control(), 0.9);
                inner.into_iter().for_each(|point| pen.dot(point, theme.control(), 4.0));
            }
        }
        for ends in if shows_ridges { surface.net_ridges(index) } else { Vec::new() } {
            let [from, to] = ends.map(|end| mesh.frame.to_user_3d(end));
            pen.line(from, to, VIOLATED, 4.0);
        }
    }
}

fn draw_net(pen: &mut Pen, triangle: Triangle, net: &Net, theme: Theme) {
    let point = |at: [usize; 3]| triangle.point(abscissa(at)).extend(net.get(at));
    for [i, j, k] in indices(net.degree - 1) {
        pen.outline(&[[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]].map(point), theme.net(), 0.9);
    }
    indices(net.degree).for_each(|at| pen.dot(point(at), theme.net(), 3.5));
}

/// A halo on each site whose γ fell, larger the further it fell. A spoke towards each corner whose weight rose,
/// thicker the higher it rose, with a dot on it where a lift was needed instead.
fn changes(pen: &mut Pen, model: &Model, focus: DVec2) {
    let (Some(fit), changes) = (&model.fit, &model.changes) else { return };
    let (mesh, vertex) = (&fit.dataset.mesh, |index: usize| fit.dataset.vertex(changes.sites[index].site));
    for index in nearest(pen, changes.sites.len(), MOST_POINTS, focus, |index| mesh.points[vertex(index)]) {
        let (lowered, site) = (changes.sites[index], model.sites()[changes.sites[index].site]);
        pen.room = room_at(pen, mesh, vertex(index)) * 1.5;
        pen.dot(site.position().extend(site.z), LOWERED, (11.0 + 5.0 * (lowered.asked - lowered.gamma)) as f32);
    }
    let first_corner = |index: usize| mesh.triangle(changes.triangles[index].triangle).0[0];
    for index in nearest(pen, changes.triangles.len(), MOST_CHANGED_TRIANGLES, focus, first_corner) {
        let raised = changes.triangles[index];
        let (triangle, patch) = (mesh.triangle(raised.triangle), fit.surface.patch(raised.triangle));
        pen.room = room_in(pen, triangle);
        for (corner, towards) in CORNERS.into_iter().enumerate() {
            let on_spoke = |step: u32| {
                let at = CENTROID.lerp(towards, f64::from(step) / 8.0);
                mesh.frame.to_user(triangle.point(at)).extend(patch.value(at))
            };
            let (ratio, is_lifted) = (raised.pull.weights[corner] / raised.asked, raised.pull.lifts[corner] > 0.0);
            if ratio > 1.0 || is_lifted {
                let colour = if is_lifted { LIFTED } else { WEIGHTED };
                (0..4)
                    .for_each(|step| pen.line(on_spoke(step), on_spoke(step + 1), colour, 1.5 + ratio.log10() as f32));
            }
            if is_lifted {
                pen.dot(on_spoke(4), LIFTED, 7.0);
            }
        }
    }
}
