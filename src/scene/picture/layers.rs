//! The layers that are drawn over and around the surface, in the order in which they are drawn.

use glam::{DVec2, DVec3};

use super::crowding::{MOST_LINES, room_in, triangles_near};
use super::look::Look;
use super::pen::{HAIRLINE, Pen};
use super::sign::Sign;
use super::{changes, controls, creases, curves, floor, hexagons, net_overlay, patch_nets, sites};
use crate::core::base::geometry::next;
use crate::core::verdict::{Property, Report};
use crate::document::Content;
use crate::document::view::{Layer, Stage};
use crate::model::Model;
use crate::scene::theme::{Theme, with_alpha};

/// The wireframe is half as strong as text, so that nets show against it.
const WIREFRAME_ALPHA: u8 = 130;
/// The edges of pieces are fainter still.
const SPLIT_ALPHA: u8 = 70;
/// A split has six spokes and six outer edges.
const LINES_PER_SPLIT: usize = 12;

pub(super) fn draw(model: &Model, report: Option<&Report>, look: &Look, stage: Stage, extent: [DVec3; 2]) -> Pen {
    let mut pen = Pen::new(stage);
    pen.sites_show_through = model.is_shaped_by_sites();
    pen.signs.extend(report.into_iter().flat_map(Sign::of_report));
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
    if !look.shows(Layer::Surface) {
        let shows_triangles = look.shows(Layer::Triangulation) && !look.shows_half_step(model);
        if look.shows(Layer::Split) && model.spline().is_some() {
            split_wireframe(&mut pen, model, shows_triangles, focus, theme);
        } else if shows_triangles {
            wireframe(&mut pen, model, focus, theme);
        }
    }
    nets_and_controls(&mut pen, model, look, focus);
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

fn nets_and_controls(pen: &mut Pen, model: &Model, look: &Look, focus: DVec2) {
    let theme = look.theme;
    let shows_plates = model.spline().is_some() && (look.shows(Layer::HalfStep) || look.shows(Layer::ControlTriangles));
    if (shows_plates || look.shows(Layer::Net))
        && let Some(attention) = &look.attention
    {
        pen.neighbourhood = attention.neighbourhood(model, pen.stage, focus);
    }
    if pen.neighbourhood.is_some() {
        pen.signs.insert(Sign::NearPointer);
    }
    pen.is_cased = true;
    // A box spline has nets of its own.
    if look.shows(Layer::Net) && !matches!(model.content(), Content::BoxSpline(_)) {
        patch_nets::draw(pen, model, focus, theme, shows_ridges(model, look));
    }
    match model.spline() {
        Some(spline) if look.shows(Layer::HalfStep) => controls::half_step(pen, spline, model.omega(), focus, theme),
        Some(spline) if look.shows(Layer::ControlTriangles) => {
            controls::control_triangles(pen, model, spline, focus, theme);
        }
        None if look.shows(Layer::Net) => controls::net_points(pen, model, focus, theme),
        _ => {}
    }
    pen.is_cased = false;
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

/// The edges of the pieces. With `shows_triangles`, those along the edges of the triangles are stronger.
fn split_wireframe(pen: &mut Pen, model: &Model, shows_triangles: bool, focus: DVec2, theme: Theme) {
    let mesh = model.surface().mesh();
    let spoke_colour = with_alpha(theme.text(), SPLIT_ALPHA);
    let edge_colour = if shows_triangles { with_alpha(theme.text(), WIREFRAME_ALPHA) } else { spoke_colour };
    for index in triangles_near(pen, mesh, MOST_LINES / LINES_PER_SPLIT, focus) {
        let triangle = mesh.triangle(index);
        let patch = model.surface().patch(index);
        let on_surface = |at: DVec3| mesh.frame.to_user(triangle.point(at)).extend(patch.value(at));
        pen.room = room_in(pen, triangle);
        for (corners, _) in patch.pieces() {
            for corner in 0..3 {
                let [from, to] = [corners[corner], corners[next(corner)]];
                // Two pieces share each spoke, and it leaves the split point in one of them.
                if from.min_element() > 0.0 {
                    pen.line(on_surface(from), on_surface(to), spoke_colour, HAIRLINE);
                } else if to.min_element() <= 0.0 {
                    pen.line(on_surface(from), on_surface(to), edge_colour, HAIRLINE);
                }
            }
        }
    }
}
