//! A selected triangle: its verdict, why it has it, and its ordinates.

use egui::{RichText, Ui};
use glam::DVec2;

use super::{blend, diagram};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::style::{fact, form, heading, hint, verdict_colour};
use crate::core::base::number::rounded;
use crate::core::base::number::tick_label;
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::surface::POSITIVITY_TOLERANCE;
use crate::core::verdict::{Property, Verdict};
use crate::scene::picture::Picture;

pub(super) fn show(
    ui: &mut Ui,
    session: &mut Session,
    picture: &Picture,
    triangle: TriangleId,
    commands: &mut Vec<Command>,
) {
    let (surface, report) = (&picture.model.surface, &picture.report);
    let (verdict, witness) = (report.verdict_on(triangle), report.witness(triangle));
    let span = picture.extent[1] - picture.extent[0];
    let place = |point: DVec2| format!("({}, {})", tick_label(point.x, span.x), tick_label(point.y, span.y));
    heading(ui, &format!("Triangle {triangle}"));
    form(ui, "triangle", |ui| {
        let word = match (session.current(), verdict) {
            (None, _) => RichText::new("checking…").weak(),
            (_, verdict) => RichText::new(format!("{verdict:?}")).color(verdict_colour(ui, verdict)),
        };
        fact(ui, "Verdict", word);
        if let Some(witness) = witness {
            fact(ui, "Witness", place(witness.point()));
            let along = witness.direction.map(|[x, y]| format!(" along ({}, {})", rounded(x, 2), rounded(y, 2)));
            fact(
                ui,
                &format!("{} there", report.question.property.quantity()),
                rounded(witness.value, 4) + &along.unwrap_or_default(),
            );
        }
        let (point, lowest) = surface.patch(triangle).lowest();
        fact(
            ui,
            "Minimum",
            format!("{} at {}", rounded(surface.snapped(lowest), 4), place(surface.mesh().frame.to_user(point))),
        );
    });
    hint(ui, reason(report.question.property, verdict));
    if let Some(&witness) = witness
        && ui.button("Section through the witness").clicked()
    {
        commands.push(Command::SectionThrough(witness));
    }
    let fit =
        picture.model.fit.as_ref().filter(|fit| std::sync::Arc::ptr_eq(surface.patches.mesh(), &fit.dataset.mesh));
    let corner_name =
        |vertex: VertexId| fit.map(|fit| format!("site {}", fit.dataset.site(vertex).index() + 1)).unwrap_or_default();
    let patch = surface.patch(triangle);
    diagram::show(ui, &patch, surface.mesh().corners(triangle).map(corner_name));
    if let Patch::Whole(Piece { triangle, form: Form::Blend(own) }) = &patch {
        blend::show(ui, own, *triangle, POSITIVITY_TOLERANCE * surface.scale, &mut session.alone);
    }
}

fn reason(property: Property, verdict: Verdict) -> &'static str {
    match (property, verdict) {
        (Property::Positive, Verdict::Proven) => {
            "No Bézier ordinate is negative once the pieces are split far enough, so no point is."
        }
        (Property::Positive, Verdict::Violated) => "The surface is below zero at the witness.",
        (Property::Convex, Verdict::Proven) => {
            "Every Bézier coefficient of the Hessian is positive semidefinite, and no join bends down."
        }
        (Property::Convex, Verdict::Violated) => "The surface bends down at the witness, along the marked direction.",
        (Property::Concave, Verdict::Proven) => {
            "Every Bézier coefficient of the Hessian is negative semidefinite, and no join bends up."
        }
        (Property::Concave, Verdict::Violated) => "The surface bends up at the witness, along the marked direction.",
        (Property::NetConvex, Verdict::Proven) => "The net folds upwards along every edge, its joins included.",
        (Property::NetConvex, Verdict::Violated) => {
            "The net has a ridge at the witness. The surface may still be convex."
        }
        (Property::Monotone, Verdict::Proven) => {
            "No ordinate of the derivative net is negative once the pieces are split far enough."
        }
        (Property::Monotone, Verdict::Violated) => "The surface falls along the direction at the witness.",
        (_, Verdict::Undecided) => {
            "No witness was found, and no certificate: the work budget ran out, or the piece is rational and has none."
        }
    }
}
