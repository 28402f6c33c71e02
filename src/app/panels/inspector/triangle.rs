//! A selected triangle: its verdict, why it has it, and its ordinates.

use std::sync::Arc;

use egui::{RichText, Ui};
use glam::DVec2;

use super::{blend, diagram};
use crate::app::base::style::{fact, form, heading, hint, verdict_colour};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::core::base::number::{rounded, tick_label};
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::verdict::{Property, Verdict, Witness};
use crate::model::Model;
use crate::scene::picture::Picture;

const HULL_VERTEX: &str = "hull vertex";

pub(super) fn show(
    ui: &mut Ui,
    session: &mut Session,
    picture: &Picture,
    triangle: TriangleId,
    commands: &mut Vec<Command>,
) {
    let surface = picture.model.surface();
    let patch = surface.patch(triangle);
    let verdict = picture.report.as_ref().map(|report| report.verdict_on(triangle));
    let witness = picture.witness(triangle);
    let is_settled = !picture.report.as_ref().is_some_and(|report| report.is_pending(triangle));

    heading(ui, &format!("Triangle {triangle}"));
    form(ui, "triangle", |ui| {
        match verdict {
            Some(verdict) if is_settled && session.current().is_some() => {
                fact(ui, "Verdict", RichText::new(format!("{verdict:?}")).color(verdict_colour(ui, verdict)));
            }
            Some(_) => {
                fact(ui, "Verdict", RichText::new("checking…").weak());
            }
            None => {}
        }
        if let Some(witness) = witness {
            witness_facts(ui, picture, witness);
        }
        let (in_mesh, lowest) = patch.lowest();
        let height = rounded(surface.snap(triangle, &patch).apply(lowest), 4);
        let place = place_text(picture, surface.mesh().frame.to_user(in_mesh));
        fact(ui, "Minimum", format!("{height} at {place}"));
    });
    if is_settled && let (Some(property), Some(verdict)) = (picture.look.watched(), verdict) {
        hint(ui, reason(property, verdict));
    }
    if let Some(&witness) = witness
        && ui.button("Section through the witness").clicked()
    {
        commands.push(Command::SectionThrough(witness));
    }

    let names = corner_names(&picture.model, triangle);
    let has_hull_vertex = names.iter().any(|name| name == HULL_VERTEX);
    diagram::show(ui, &patch, names);
    if has_hull_vertex {
        hint(ui, "A hull vertex is no site: Drape added it in place of a sliver, and estimated its height.");
    }
    if let Patch::Whole(Piece { triangle: corners, form: Form::Blend(blend) }) = &patch {
        blend::show(ui, blend, *corners, surface.snap(triangle, &patch).excused_dip, &mut session.viewer.alone);
    }
}

fn witness_facts(ui: &mut Ui, picture: &Picture, witness: &Witness) {
    fact(ui, "Witness", place_text(picture, witness.point()));
    let mut value = rounded(witness.value, 4);
    if let Some([x, y]) = witness.direction {
        value += &format!(" along ({}, {})", rounded(x, 2), rounded(y, 2));
    }
    let Some(property) = picture.look.watched() else { return };
    let quantity = property.quantity();
    fact(ui, &format!("{quantity} there"), value);
}

/// A point in the user's coordinates, with as many digits as the size of the data calls for.
fn place_text(picture: &Picture, point: DVec2) -> String {
    let span = picture.extent[1] - picture.extent[0];
    format!("({}, {})", tick_label(point.x, span.x), tick_label(point.y, span.y))
}

/// The corners have names only where the surface lies on the sites' own triangles.
fn corner_names(model: &Model, triangle: TriangleId) -> [String; 3] {
    match model.fit() {
        Some(fit) if Arc::ptr_eq(model.surface().patches.mesh(), &fit.dataset.mesh) => {
            fit.dataset.mesh.corners(triangle).map(|vertex| vertex_name(&fit.dataset, vertex))
        }
        _ => Default::default(),
    }
}

fn vertex_name(dataset: &Dataset, vertex: VertexId) -> String {
    if dataset.is_site(vertex) { format!("site {}", dataset.site(vertex).index() + 1) } else { HULL_VERTEX.to_owned() }
}

/// Why a triangle has its verdict. A property with no sentence of its own here gets a general one.
fn reason(property: Property, verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proven => match property {
            Property::Positive => {
                "No Bézier ordinate is negative once the pieces are split far enough, so no point is."
            }
            Property::Convex => {
                "Every Bézier coefficient of the Hessian is positive semidefinite, and no join bends down."
            }
            Property::Concave => {
                "Every Bézier coefficient of the Hessian is negative semidefinite, and no join bends up."
            }
            Property::NetConvex => "The net folds upwards along every edge, its joins included.",
            Property::Monotone => "No ordinate of the derivative net is negative once the pieces are split far enough.",
            #[allow(unreachable_patterns, reason = "a new property needs no entry here")]
            _ => "A certificate holds on the whole triangle.",
        },
        Verdict::Violated => match property {
            Property::Positive => "The surface is below zero at the witness.",
            Property::Convex => "The surface bends down at the witness, along the marked direction.",
            Property::Concave => "The surface bends up at the witness, along the marked direction.",
            Property::NetConvex => "The net has a ridge at the witness. The surface may still be convex.",
            Property::Monotone => "The surface falls along the direction at the witness.",
            #[allow(unreachable_patterns, reason = "a new property needs no entry here")]
            _ => "The property fails at the witness.",
        },
        Verdict::Undecided => {
            "No witness was found, and no certificate: the work budget ran out, or the piece is rational and has none."
        }
    }
}
