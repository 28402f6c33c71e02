//! The controls of the net lab.

use egui::{Slider, Ui};

use crate::app::base::labels;
use crate::app::base::style::{Tip, choice, field, form, heading, hint, slider};
use crate::app::session::{OpenDocument, Session};
use crate::core::base::error::Result;
use crate::core::base::limits;
use crate::core::bezier::box_spline::MOST_MULTIPLICITY;
use crate::core::verdict::quadratic_cuts;
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::document::view::View;
use crate::model::net_study::{MOST_ELEVATION, MOST_PARTS};

/// Enough rounds to show the remainder shrinking, and few enough to tell the pieces apart.
const FAN_ROUNDS: usize = 4;

/// The parts to an edge in three dimensions or more, where the number of pieces grows with their cube or faster.
const MOST_SOLID_PARTS: usize = 4;

/// The highest Bernstein degree in 1, 2, 3 and more dimensions, which keeps a net quick to draw and to check.
const MOST_DEGREES: [usize; 4] = [30, 30, 12, 5];

/// Beyond this the small tetrahedra are too small to see.
const MOST_EXPLOSION: f64 = 0.7;

/// At 1 the slice would shrink to a vertex.
const FARTHEST_SLICE: f64 = 0.9;

/// At this factor the refined net already looks smooth.
const MOST_FACTOR: usize = 16;

const VERTEX_ORDERS: &[(usize, &str, &str)] = &[
    (0, "0, 1, 2, 3", "Diagonal 02 to 13."),
    (1, "1, 0, 2, 3", "Diagonal 12 to 03."),
    (2, "0, 2, 1, 3", "Diagonal 01 to 23."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    match &mut session.document.content {
        Content::Scattered(_) => return,
        Content::BoxSpline(spline) => return box_spline(ui, spline),
        Content::Nets(_) => {}
    }
    heading(ui, "Net");
    refinement(ui, &mut session.document);
    weights(ui, &mut session.document);
    derivative(ui, session);
    solid(ui, session);
    cuts(ui, session);
    formula(ui, session);
}

fn is_polynomial_on_triangles(nets: &Nets) -> bool {
    nets.dimension() == 2 && nets.weights.is_none()
}

/// Puts the outcome of an edit in the document, or shows why it failed.
fn replace(session: &mut Session, outcome: Option<Result<Nets>>) {
    match outcome {
        Some(Ok(replacement)) => session.document.content = Content::Nets(replacement),
        Some(Err(error)) => session.error = Some(error),
        None => {}
    }
}

pub(super) fn refinement(ui: &mut Ui, document: &mut OpenDocument) {
    let Content::Nets(nets) = &mut document.content else { return };
    let most_parts = if nets.dimension() > 2 { MOST_SOLID_PARTS } else { MOST_PARTS };
    let most_elevation = MOST_ELEVATION.min(limits::DEGREE.saturating_sub(nets.degree()));
    let is_weighted = nets.weights.is_some();
    let [subdivide, elevate] = labels::REFINEMENTS;
    ui.add_enabled_ui(!is_weighted, |ui| {
        form(ui, "refinement", |ui| {
            let parts = Slider::new(&mut nets.uniform, 1..=most_parts);
            slider(ui, subdivide, "Uniform subdivision: the parts to an edge.", parts);
            let elevation = Slider::new(&mut nets.elevate, 0..=most_elevation);
            slider(ui, elevate, "Degree elevation: the degrees added.", elevation);
        });
    });
    if is_weighted {
        hint(ui, "A weighted patch is not refined.");
    }
}

fn weights(ui: &mut Ui, document: &mut OpenDocument) {
    let Content::Nets(nets) = &mut document.content else { return };
    if !nets.takes_weights() {
        return;
    }
    let mut weighted = nets.weights.is_some();
    let tip = "Give each ordinate a weight, set in the inspector.";
    if ui.checkbox(&mut weighted, "Weights").tip(tip).changed() {
        // Only a cubic triangle takes weights, and it has ten ordinates.
        nets.weights = if weighted { Some([1.0; 10]) } else { None };
    }
}

pub(super) fn derivative(ui: &mut Ui, session: &mut Session) {
    if session.document.content.nets().is_some_and(is_polynomial_on_triangles) {
        let tip = "Show the derivative along the direction, with its net, in place of the surface.";
        ui.checkbox(&mut session.viewer.shows_derivative, "Derivative net").tip(tip);
    }
}

pub(super) fn cuts(ui: &mut Ui, session: &mut Session) {
    let Some(nets) = session.document.content.nets() else { return };
    if is_polynomial_on_triangles(nets) {
        let cut = ui.horizontal_wrapped(|ui| cut_buttons(ui, nets)).inner;
        replace(session, cut);
    }
}

pub(super) fn solid(ui: &mut Ui, session: &mut Session) {
    let Content::Nets(nets) = &mut session.document.content else { return };
    if nets.dimension() >= 3 {
        form(ui, "solid", |ui| solid_rows(ui, nets, &mut session.viewer.view));
    }
}

pub(super) fn formula(ui: &mut Ui, session: &mut Session) {
    let Some(nets) = session.document.content.nets() else { return };
    let resampled = bernstein(ui, nets);
    match session.current().and_then(|picture| picture.model.strongly_convex()) {
        Some(true) => hint(ui, "Strongly convex on a sample of points; that is no proof."),
        Some(false) => hint(ui, "Not strongly convex: a sampled inequality fails."),
        None => {}
    }
    replace(session, resampled);
}

/// Returns the nets as they are after the cut that was clicked.
fn cut_buttons(ui: &mut Ui, nets: &Nets) -> Option<Result<Nets>> {
    let mut cut = None;
    let tip = "Make the refined net the one to edit.";
    if ui.add_enabled(nets.is_refined(), egui::Button::new("Apply")).tip(tip).clicked() {
        cut = Some(nets.cut(|patch| Ok(vec![patch.clone()])));
    }
    let is_quadratic = nets.degree() + nets.elevate == 2;
    if is_quadratic {
        let tip = "Cut each convex quadratic once, so that its net is convex.";
        if ui.button("Convex split").tip(tip).clicked() {
            cut = Some(nets.cut(quadratic_cuts::convex_split));
        }
        let tip = "Cut it into strictly convex nets and a small remainder, in four rounds.";
        if ui.button("Fan").tip(tip).clicked() {
            cut = Some(nets.cut(|patch| quadratic_cuts::fan(patch, FAN_ROUNDS)));
        }
    }
    cut
}

/// The rows for a net in three dimensions or more.
fn solid_rows(ui: &mut Ui, nets: &mut Nets, view: &mut View) {
    let dimension = nets.dimension();
    if dimension == 3 {
        let tip = "The order of the vertices, which picks one of three triangulations.";
        choice(ui, "Order", tip, &mut nets.ordering, VERTEX_ORDERS);
        let explosion = Slider::new(&mut view.explosion, 0.0..=MOST_EXPLOSION).max_decimals(2);
        slider(ui, "Explode", "Shrinks each small tetrahedron.", explosion);
    }
    let distance = Slider::new(&mut nets.slice, 0.0..=FARTHEST_SLICE).max_decimals(2);
    slider(ui, "Slice", "How far the slice lies from a face.", distance);
    let vertex = Slider::new(&mut nets.slice_towards, 0..=dimension);
    slider(ui, "Towards", "The vertex that the slice moves towards.", vertex);
}

/// Returns the nets sampled afresh, once the formula or its degree is changed.
fn bernstein(ui: &mut Ui, nets: &Nets) -> Option<Result<Nets>> {
    heading(ui, "Bernstein polynomial");
    // The text is a draft in egui's memory until Enter is pressed.
    let draft_id = ui.scope_id().with(("formula", &nets.formula));
    let draft: Option<String> = ui.data(|data| data.get_temp(draft_id));
    let mut formula = draft.or_else(|| nets.formula.clone()).unwrap_or_default();
    let mut degree = nets.degree();
    let mut changed = false;
    form(ui, "bernstein", |ui| {
        let edit = egui::TextEdit::singleline(&mut formula).hint_text("a formula");
        let tip = "Press Enter to replace the ordinates by this formula's values.";
        let response = field(ui, "Formula", tip, |ui| ui.add(edit));
        changed = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if nets.formula.is_some() {
            let most = MOST_DEGREES[nets.dimension().min(MOST_DEGREES.len()) - 1];
            let widget = Slider::new(&mut degree, 1..=most);
            changed |= slider(ui, "Degree", "The degree of the Bernstein polynomial.", widget).changed();
        }
    });
    if !changed {
        ui.data_mut(|data| data.insert_temp(draft_id, formula));
        return None;
    }
    ui.data_mut(|data| data.remove::<String>(draft_id));
    Some(resampled(nets, degree, &formula))
}

/// The same simplices and settings, with a formula's values as the ordinates.
fn resampled(nets: &Nets, degree: usize, formula: &str) -> Result<Nets> {
    let domains = nets.simplices.iter().map(|simplex| simplex.vertices.clone()).collect();
    let sampled = Nets::bernstein(domains, degree, formula)?;
    Ok(Nets { simplices: sampled.simplices, formula: sampled.formula, weights: None, ..nets.clone() })
}

fn box_spline(ui: &mut Ui, spline: &mut BoxSpline) {
    heading(ui, "Box spline");
    form(ui, "box", |ui| {
        for (name, count) in ["Along x", "Along y", "Diagonal"].into_iter().zip(&mut spline.multiplicities) {
            let repeats = Slider::new(count, 1..=MOST_MULTIPLICITY);
            slider(ui, name, "How often this direction is repeated; more is smoother.", repeats);
        }
        let factor = Slider::new(&mut spline.factor, 1..=MOST_FACTOR);
        slider(ui, "Factor", "How many times finer the refined net is.", factor);
    });
    let tip = "Show, check and export the box spline, as exact Bézier pieces, in place of its refined net.";
    ui.checkbox(&mut spline.limit, "The spline itself").tip(tip);
    if !spline.limit {
        hint(ui, "The surface is the refined net. Its flat triangles can have ridges where the spline is convex.");
    } else if spline.control_net().is_ok_and(|net| !net.can_be_refined(spline.factor)) {
        hint(ui, "At this factor the refined net is too large to draw.");
    }
}
