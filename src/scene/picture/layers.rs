//! The layers that are drawn over and around the surface, in the order in which they are drawn.

use glam::{DVec2, DVec3};

use super::crowding::{MOST_LINES, room_in, triangles_near};
use super::look::Look;
use super::pen::{HAIRLINE, Pen};
use super::{changes, controls, creases, curves, floor, hexagons, net_overlay, patch_nets, sites};
use crate::core::verdict::{Property, Report};
use crate::document::Content;
use crate::document::view::{Layer, Stage};
use crate::model::Model;
use crate::scene::theme::{Theme, with_alpha};

/// The wireframe is half as strong as text, so that nets show against it.
const WIREFRAME_ALPHA: u8 = 130;

pub(super) fn draw(model: &Model, report: Option<&Report>, look: &Look, stage: Stage, extent: [DVec3; 2]) -> Pen {
    let mut pen = Pen::new(stage);
    pen.sites_show_through = model.is_shaped_by_sites();
    let theme = look.theme;
    let focus_in_data = stage.data_from_scene(look.focus.extend(0.0)).truncate();
    let focus = model.surface().mesh().frame.to_mesh(focus_in_data);

    if look.shows(Layer::Axes) {
        floor::draw_grid(&mut pen, extent, model.content().dates(), theme);
    }
    if look.shows(Layer::ZeroPlane) {
        floor::draw_zero_plane(&mut pen, extent, theme);
    }
    // With the surface in sight, its shader draws the edges.
    if look.shows(Layer::Triangulation) && !look.shows(Layer::Surface) && !look.shows_half_step(model) {
        wireframe(&mut pen, model, focus, theme);
    }
    // A box spline has nets of its own.
    if look.shows(Layer::Net) && !matches!(model.content(), Content::BoxSpline(_)) {
        patch_nets::draw(&mut pen, model, focus, theme, shows_ridges(model, look));
    }
    match model.spline() {
        Some(spline) if look.shows(Layer::HalfStep) => {
            controls::half_step(&mut pen, spline, model.omega(), focus, theme)
        }
        Some(spline) if look.shows(Layer::ControlTriangles) => {
            controls::control_triangles(&mut pen, model, spline, focus, theme);
        }
        None if look.shows(Layer::Net) => controls::net_points(&mut pen, model, focus, theme),
        _ => {}
    }
    if look.shows(Layer::Hexagons)
        && let Some(spline) = model.spline()
    {
        hexagons::draw(&mut pen, spline, model.omega(), focus, theme);
    }

    // The rest belongs to the document's own surface.
    if model.is_study() {
        return pen;
    }
    if look.shows(Layer::Flags)
        && let Some(report) = report
    {
        creases::draw(&mut pen, model.surface(), report, focus);
    }
    net_overlay::draw(&mut pen, model, look);
    if look.shows(Layer::Changes) {
        changes::draw(&mut pen, model, focus);
    }
    if look.shows(Layer::Curves) {
        curves::draw(&mut pen, model, extent);
    }
    if look.shows(Layer::Stems) {
        sites::stems(&mut pen, model, focus, theme);
    }
    if look.shows(Layer::Points) {
        sites::points(&mut pen, model, focus, theme);
    }
    pen
}

/// Whether to mark the edges along which the nets are not convex.
fn shows_ridges(model: &Model, look: &Look) -> bool {
    let property = look.watched();
    let is_relevant =
        property == Some(Property::NetConvex) || (model.net_facts().is_some() && property == Some(Property::Convex));
    is_relevant && !model.is_study() && model.content().dimension() == 2
}

fn wireframe(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let mesh = model.surface().mesh();
    for index in triangles_near(pen, mesh, MOST_LINES / 3, focus) {
        let triangle = mesh.triangle(index);
        let patch = model.surface().patch(index);
        pen.room = room_in(pen, triangle);
        let corners = DVec3::AXES.map(|at| mesh.frame.to_user(triangle.point(at)).extend(patch.value(at)));
        pen.outline(&corners, with_alpha(theme.text(), WIREFRAME_ALPHA), HAIRLINE);
    }
}
