//! The side panel of each workspace: what its work needs in sight, and the rest folded away under it.
//!
//! The selection comes last, so that picking a point moves no control.

use egui::{RichText, Ui};

use super::{curves, domain, inspector, judging, layers, lesson, net_controls, subdivision, surface};
use crate::app::base::style::{form, heading, hint, section};
use crate::app::commands::Command;
use crate::app::commands::places::Workspace;
use crate::app::session::Session;
use crate::document::examples::Control;
use crate::document::view::Layer;

pub(in crate::app) fn show(ui: &mut Ui, workspace: Workspace, session: &mut Session, commands: &mut Vec<Command>) {
    match workspace {
        Workspace::Data => data(ui, session, commands),
        Workspace::Design => design(ui, session, commands),
        Workspace::Study => study(ui, session),
        Workspace::Lesson => lesson(ui, session, commands),
    }
    if workspace != Workspace::Lesson {
        inspector::aids(ui, session);
    }
    ui.add_space(6.0);
    ui.separator();
    inspector::show(ui, session, commands);
    curves::selected(ui, session);
}

fn data(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    surface::show(ui, session);
    net_controls::show(ui, session);
    watching(ui, session);
    domain::show(ui, session, commands);
}

fn design(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    if session.document.content.scattered().is_some() {
        curves::show(ui, session);
    } else {
        ui.add_space(8.0);
        hint(ui, "Curves and mirrors are drawn on a design or on data. This is a net, whose controls are in Study.");
        if ui.button("New design…").clicked() {
            commands.push(Command::New);
        }
    }
    surface::sliders_that_apply(ui, &mut session.document);
    judging::show(ui, &mut session.viewer);
    section(ui, "Shape to keep", false, |ui| {
        surface::keep(ui, session);
        surface::limits(ui, session);
        form(ui, "watch", |ui| layers::watch_rows(ui, &mut session.viewer));
    });
}

fn study(ui: &mut Ui, session: &mut Session) {
    if session.document.content.scattered().is_some() {
        heading(ui, "Surface");
        surface::scheme(ui, &mut session.document);
        surface::sliders_that_apply(ui, &mut session.document);
    }
    net_controls::show(ui, session);
    watching(ui, session);
    ui.horizontal_wrapped(|ui| {
        for layer in [Layer::Net, Layer::ControlTriangles] {
            layers::checkbox(ui, &mut session.viewer, layer);
        }
    });
    subdivision::show(ui, session);
}

/// A document that is no lesson gets the controls that presentation mode would give it.
fn lesson(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let controls = lesson::controls_of(&session.document);
    lesson::introduction(ui, &session.document, commands);
    if session.document.example.is_none() {
        ui.label(RichText::new("This document is no lesson, but it can be presented like one.").weak());
    }
    // The inspector and the remarks have places of their own here.
    for &control in controls.iter().filter(|control| !matches!(control, Control::Selection | Control::Changes)) {
        lesson::control(ui, control, session, commands);
    }
    // γ and the weight are in sight wherever they apply.
    if !controls.contains(&Control::Gamma) && !controls.contains(&Control::Weight) {
        surface::sliders_that_apply(ui, &mut session.document);
    }
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        if ui.button("All lessons").clicked() {
            commands.push(Command::Gallery);
        }
        if ui.button("Present (F5)").clicked() {
            commands.push(Command::Present);
        }
    });
}

/// A curve is a plot, and has no triangles to flag.
fn watching(ui: &mut Ui, session: &mut Session) {
    if session.document.content.dimension() > 1 {
        form(ui, "watch", |ui| layers::watch_rows(ui, &mut session.viewer));
    }
}
