//! The nets that a document gives directly, whose points can be dragged.

use glam::{DVec2, DVec3, IVec2};

use super::crowding::{MOST_LINES, nearest};
use super::look::Look;
use super::pen::{ALWAYS, HAIRLINE, Pen, RIDGE_WIDTH};
use super::sign::Sign;
use super::tetrahedron;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::box_spline::{BoxNet, DIRECTIONS};
use crate::core::bezier::{index, indices};
use crate::document::Content;
use crate::document::nets::Nets;
use crate::document::view::Layer;
use crate::model::Model;
use crate::model::edit::Item;
use crate::render::scene::Colour;
use crate::scene::theme::{Theme, VIOLATED, with_alpha};

/// More handles than this could not be picked apart on a screen.
pub(super) const MOST_HANDLES: usize = 6_000;

/// A net is fainter than its handles when its refinement is drawn too.
const UNREFINED_NET_ALPHA: u8 = 150;
/// The width of an ordinate's handle: large, since dragging it is the point of such a document.
const HANDLE_SIZE: f32 = 9.0;
/// Above this degree, handles of that size would touch.
const CROWDED_DEGREE: usize = 10;
/// The width of a handle above that degree.
const CROWDED_HANDLE_SIZE: f32 = 6.0;
/// How much wider a handle is for each tenfold rise of its weight.
const HANDLE_GROWTH: f32 = 3.0;
/// Whatever its weight, a handle can be hit.
const SMALLEST_HANDLE: f32 = 4.0;
/// Whatever its weight, a handle does not hide its neighbours.
const LARGEST_HANDLE: f32 = 20.0;

/// A refined net has many lines, so they are the thinnest drawn.
const REFINED_NET_WIDTH: f32 = 0.8;
/// A box spline's control net is nearly opaque, to stand out from its refined net.
const BOX_NET_ALPHA: u8 = 200;
/// Its lines are a little thicker than the floor's, which run the same ways.
const BOX_NET_WIDTH: f32 = 1.1;
/// Its handles are large enough to aim at.
const BOX_HANDLE_SIZE: f32 = 8.0;

pub(super) fn draw(pen: &mut Pen, model: &Model, look: &Look) {
    pen.room = ALWAYS;
    // A tetrahedron has no other picture, so it is drawn even without the layer of nets.
    if let Content::Nets(nets) = model.content()
        && nets.dimension() == 3
    {
        tetrahedron::draw(pen, nets, model.refined_nets(), look);
        tetrahedron::draw_handles(pen, nets, MOST_HANDLES, look.theme);
        return;
    }
    if !look.shows(Layer::Net) {
        return;
    }
    pen.is_cased = true;
    if let Content::Nets(nets) = model.content()
        && nets.dimension() == 2
    {
        triangle_nets(pen, nets, look.theme);
    } else if let Some(net) = model.control_net() {
        box_net(pen, net, ROUNDING * model.surface().scale, look.theme);
        // Otherwise the refined net is the surface. One that is too large is left out, as its controls say.
        if let Content::BoxSpline(spline) = model.content()
            && spline.limit
            && let Ok(refined) = net.refined(spline.multiplicities, spline.factor)
        {
            let focus = pen.stage.data_from_scene(look.focus.extend(0.0)).truncate();
            pen.is_cased = false;
            refined_box_net(pen, &refined, focus, look.theme);
        }
    }
    pen.is_cased = false;
}

/// `focus` is in the data's coordinates.
fn refined_box_net(pen: &mut Pen, net: &BoxNet, focus: DVec2, theme: Theme) {
    let points: Vec<IVec2> = net.points().filter(|&at| !net.get(at).is_nan()).collect();
    let position = |index: usize| net.point(points[index]).truncate();
    for index in nearest(pen, points.len(), MOST_LINES / DIRECTIONS.len(), focus, position) {
        let at = points[index];
        for direction in DIRECTIONS {
            if !net.get(at + direction).is_nan() {
                pen.signs.insert(Sign::RefinedNet);
                pen.line(net.point(at), net.point(at + direction), theme.net(), REFINED_NET_WIDTH);
            }
        }
    }
}

fn triangle_nets(pen: &mut Pen, nets: &Nets, theme: Theme) {
    let mut handle_count = 0;
    for (simplex, net) in nets.simplices.iter().enumerate() {
        handle_count += net.ordinates.len();
        if handle_count > MOST_HANDLES {
            break;
        }
        let points: Vec<DVec3> =
            net.abscissae().zip(&net.ordinates).map(|(at, &z)| DVec3::new(at[0], at[1], z)).collect();
        // Unrefined, it is the surface's own net, which is drawn already.
        if nets.is_refined() && net.degree > 0 {
            join(pen, &points, net.degree, with_alpha(theme.control(), UNREFINED_NET_ALPHA));
        }
        for (slot, &point) in points.iter().enumerate() {
            let weight = nets.weights.map(|weights| weights[slot]);
            pen.handle(Item::Ordinate { simplex, slot }, point, theme.control(), handle_size(net.degree, weight));
        }
    }
}

/// Draws the lines between the points of a triangular net.
fn join(pen: &mut Pen, points: &[DVec3], degree: usize, colour: Colour) {
    for [i, j, k] in indices(degree - 1) {
        let cell = [[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]];
        pen.outline(&cell.map(|at| points[index(at)]), colour, HAIRLINE);
    }
}

fn handle_size(degree: usize, weight: Option<f64>) -> f32 {
    let mut size = if degree > CROWDED_DEGREE { CROWDED_HANDLE_SIZE } else { HANDLE_SIZE };
    if let Some(weight) = weight {
        size += HANDLE_GROWTH * weight.log10() as f32;
    }
    size.clamp(SMALLEST_HANDLE, LARGEST_HANDLE)
}

fn box_net(pen: &mut Pen, net: &BoxNet, tolerance: f64, theme: Theme) {
    pen.signs.insert(Sign::ControlNet);
    let line_colour = with_alpha(theme.control(), BOX_NET_ALPHA);
    for (slot, at) in net.points().enumerate().take(MOST_HANDLES) {
        for direction in DIRECTIONS {
            let neighbour = at + direction;
            if net.slot(neighbour).is_some() {
                pen.line(net.point(at), net.point(neighbour), line_colour, BOX_NET_WIDTH);
            }
        }
        pen.handle(Item::Ordinate { simplex: 0, slot }, net.point(at), theme.control(), BOX_HANDLE_SIZE);
    }
    for [from, to] in net.ridges(tolerance) {
        pen.signs.insert(Sign::Ridge);
        pen.line(net.point(from), net.point(to), VIOLATED, RIDGE_WIDTH);
    }
}
