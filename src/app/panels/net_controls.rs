//! The controls of the net lab.

use egui::{Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{choice, field, form, heading, hint, slider};
use crate::core::base::error::Result;
use crate::core::base::limits;
use crate::core::bezier::box_spline::MOST_MULTIPLICITY;
use crate::core::verdict::quadratic_cuts;
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::document::view::View;
use crate::model::net_study::{MOST_ELEVATION, MOST_PARTS};

const FAN_ROUNDS: usize = 4;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let strongly_convex = session.current().and_then(|picture| picture.model.net_facts.as_ref()?.strongly_convex);
    let replaced = match &mut session.document.content {
        Content::Scattered(_) => None,
        Content::BoxSpline(spline) => return box_spline(ui, spline),
        Content::Nets(nets) => {
            heading(ui, "Net");
            refinement(ui, nets);
            let cut = cuts(ui, nets);
            if nets.dimension() >= 3 {
                solid(ui, nets, &mut session.document.view);
            } else if nets.dimension() == 2 && nets.weights.is_none() {
                let tip = "Show the derivative along the direction, with its net, in place of the surface.";
                ui.checkbox(&mut session.shows_derivative, "Derivative net").on_hover_text(tip);
            }
            bernstein(ui, nets, strongly_convex).or(cut)
        }
    };
    match replaced {
        Some(Ok(nets)) => session.document.content = Content::Nets(nets),
        Some(Err(error)) => session.error = Some(error),
        None => {}
    }
}

fn refinement(ui: &mut Ui, nets: &mut Nets) {
    if nets.weights.is_none() {
        let most = (
            if nets.dimension() > 2 { 4 } else { MOST_PARTS },
            MOST_ELEVATION.min(limits::DEGREE.saturating_sub(nets.degree())),
        );
        form(ui, "refinement", |ui| {
            slider(ui, "U", "Uniform subdivision: the parts to an edge.", Slider::new(&mut nets.uniform, 1..=most.0));
            slider(ui, "E", "Degree elevation: the degrees added.", Slider::new(&mut nets.elevate, 0..=most.1));
        });
    }
    let mut weighted = nets.weights.is_some();
    if nets.takes_weights()
        && ui
            .checkbox(&mut weighted, "Weights")
            .on_hover_text("Give each ordinate a weight, set in the inspector.")
            .changed()
    {
        nets.weights = weighted.then_some([1.0; 10]);
    }
}

fn cuts(ui: &mut Ui, nets: &Nets) -> Option<Result<Nets>> {
    let (is_triangle, mut cut) = (nets.dimension() == 2 && nets.weights.is_none(), None);
    ui.horizontal_wrapped(|ui| {
        if is_triangle
            && nets.is_refined()
            && ui.button("Apply").on_hover_text("Make the refined net the one to edit.").clicked()
        {
            cut = Some(nets.cut(|patch| Ok(vec![patch.clone()])));
        }
        if is_triangle && nets.degree() + nets.elevate == 2 {
            if ui
                .button("Convex split")
                .on_hover_text("Cut each convex quadratic once, so that its net is convex.")
                .clicked()
            {
                cut = Some(nets.cut(quadratic_cuts::convex_split));
            }
            if ui
                .button("Fan")
                .on_hover_text("Cut it into strictly convex nets and a small remainder, in four rounds.")
                .clicked()
            {
                cut = Some(nets.cut(|patch| quadratic_cuts::fan(patch, FAN_ROUNDS)));
            }
        }
    });
    cut
}

fn solid(ui: &mut Ui, nets: &mut Nets, view: &mut View) {
    form(ui, "solid", |ui| {
        let m = nets.dimension();
        if m == 3 {
            let orders = [
                (0, "0, 1, 2, 3", "Diagonal 02 to 13."),
                (1, "1, 0, 2, 3", "Diagonal 12 to 03."),
                (2, "0, 2, 1, 3", "Diagonal 01 to 23."),
            ];
            choice(
                ui,
                "Order",
                "The order of the vertices, which picks one of three triangulations.",
                &mut nets.ordering,
                &orders,
            );
            slider(
                ui,
                "Explode",
                "Shrinks each small tetrahedron.",
                Slider::new(&mut view.explosion, 0.0..=0.7).max_decimals(2),
            );
        }
        slider(
            ui,
            "Slice",
            "How far the slice lies from a face.",
            Slider::new(&mut nets.slice, 0.0..=0.9).max_decimals(2),
        );
        slider(ui, "Towards", "The vertex that the slice moves towards.", Slider::new(&mut nets.slice_towards, 0..=m));
    });
}

fn bernstein(ui: &mut Ui, nets: &Nets, strongly_convex: Option<bool>) -> Option<Result<Nets>> {
    heading(ui, "Bernstein polynomial");
    let draft = ui.scope_id().with(("formula", &nets.formula));
    let mut text: String = ui.data(|data| data.get_temp(draft)).or(nets.formula.clone()).unwrap_or_default();
    let (mut degree, mut changed) = (nets.degree(), false);
    form(ui, "bernstein", |ui| {
        let edit = egui::TextEdit::singleline(&mut text).hint_text("a formula");
        let response =
            field(ui, "f", "Press Enter to replace the ordinates by this formula's values.", |ui| ui.add(edit));
        changed = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if nets.formula.is_some() {
            let most = [30, 30, 12, 5][nets.dimension().min(4) - 1];
            changed |=
                slider(ui, "Degree", "The degree of the Bernstein polynomial.", Slider::new(&mut degree, 1..=most))
                    .changed();
        }
    });
    ui.data_mut(|data| data.insert_temp(draft, text.clone()));
    match strongly_convex {
        Some(true) => hint(ui, "Strongly convex on a sample of points; that is no proof."),
        Some(false) => hint(ui, "Not strongly convex: a sampled inequality fails."),
        None => {}
    }
    let sampled = changed.then(|| {
        Nets::bernstein(nets.simplices.iter().map(|simplex| simplex.vertices.clone()).collect(), degree, &text)
    })?;
    ui.data_mut(|data| data.remove::<String>(draft));
    Some(sampled.map(|new| Nets { simplices: new.simplices, formula: new.formula, weights: None, ..nets.clone() }))
}

fn box_spline(ui: &mut Ui, spline: &mut BoxSpline) {
    heading(ui, "Box spline");
    form(ui, "box", |ui| {
        for (name, count) in ["Along x", "Along y", "Diagonal"].into_iter().zip(&mut spline.multiplicities) {
            slider(
                ui,
                name,
                "How often this direction is repeated; more is smoother.",
                Slider::new(count, 1..=MOST_MULTIPLICITY.min(4)),
            );
        }
        slider(ui, "Factor", "How many times finer the refined net is.", Slider::new(&mut spline.factor, 1..=16));
    });
    hint(ui, "The surface is the refined net. It tends to the box spline as the factor grows.");
}
