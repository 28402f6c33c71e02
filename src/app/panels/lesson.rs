//! A lesson's text, the buttons that lead from lesson to lesson, and the controls that presentation mode shows.

use egui::{Button, Label, RichText, Ui};

use super::{changes, curves, inspector, layers, net_controls, remarks, smoothing, subdivision, surface};
use crate::app::base::style::{HEADING_SIZE, Tip, form};
use crate::app::commands::{Command, Turn};
use crate::app::session::{OpenDocument, Session};
use crate::core::scheme::Slider;
use crate::document::Content;
use crate::document::examples::{Control, Example};

const SCATTERED_CONTROLS: &[Control] = &[
    Control::Tools,
    Control::Scheme,
    Control::Keep,
    Control::Gamma,
    Control::Weight,
    Control::Watch,
    Control::Level,
    Control::Changes,
];
const FAIR_CONTROLS: &[Control] = &[
    Control::Tools,
    Control::Keep,
    Control::Increasing,
    Control::Smoothing,
    Control::Watch,
    Control::Level,
    Control::Changes,
];
const NET_CONTROLS: &[Control] = &[
    Control::Tools,
    Control::Watch,
    Control::Refinement,
    Control::Cuts,
    Control::Solid,
    Control::Formula,
    Control::Selection,
];
const BOX_SPLINE_CONTROLS: &[Control] = &[Control::Watch, Control::BoxSpline];

pub(in crate::app) fn navigation(ui: &mut Ui, example: &Example, commands: &mut Vec<Command>) {
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        for (turn, name) in [(Turn::Previous, "‹ Previous"), (Turn::Restart, "Restart"), (Turn::Next, "Next ›")] {
            let destination = turn.destination(example);
            let tip = format!("Open “{}” afresh.", destination.map_or("", |lesson| lesson.title));
            if ui.add_enabled(destination.is_some(), Button::new(name)).tip(tip).clicked() {
                commands.push(Command::Lesson(turn));
            }
        }
    });
}

pub(in crate::app) fn text(ui: &mut Ui, example: &Example) {
    title(ui, example.title);
    ui.add(Label::new(example.lesson).wrap());
}

fn title(ui: &mut Ui, title: &str) {
    ui.add_space(4.0);
    ui.add(Label::new(RichText::new(title).strong().size(HEADING_SIZE)).wrap());
}

/// The head of the presentation's panel: the lesson, or else the document's name.
pub(in crate::app) fn introduction(ui: &mut Ui, document: &OpenDocument, commands: &mut Vec<Command>) {
    match document.example {
        Some(example) => {
            navigation(ui, example, commands);
            text(ui, example);
        }
        None => title(ui, &document.name()),
    }
    ui.add_space(6.0);
}

/// Presentation mode has no menus, so these buttons stand in for them.
pub(in crate::app) fn ways_out(ui: &mut Ui, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        if ui.button("All lessons").tip("Open the gallery.").clicked() {
            commands.push(Command::Gallery);
        }
        if ui.button("Leave (F5)").tip("Bring back the menus and the panels.").clicked() {
            commands.push(Command::Present);
        }
    });
    ui.add_space(2.0);
}

/// A lesson's own controls, or else the main ones for the kind of document.
pub(in crate::app) fn controls_of(document: &OpenDocument) -> &'static [Control] {
    if let Some(example) = document.example {
        return example.controls;
    }
    match &document.content {
        Content::Scattered(scattered) if scattered.options.is_fair() => FAIR_CONTROLS,
        Content::Scattered(_) => SCATTERED_CONTROLS,
        Content::Nets(_) => NET_CONTROLS,
        Content::BoxSpline(_) => BOX_SPLINE_CONTROLS,
    }
}

/// Each is drawn by the code that draws it in the full panels. One that does not apply to the document draws nothing.
pub(in crate::app) fn control(ui: &mut Ui, control: Control, session: &mut Session, commands: &mut Vec<Command>) {
    match control {
        Control::Scheme => surface::scheme(ui, &mut session.document),
        Control::Keep => surface::keep(ui, session),
        Control::Gamma => surface::whole_slider(ui, &mut session.document, Slider::Gamma),
        Control::Weight => surface::whole_slider(ui, &mut session.document, Slider::Weight),
        Control::Smoothing => smoothing::show(ui, session),
        Control::Increasing => smoothing::increasing(ui, session),
        Control::Changes => {
            remarks::notes(ui, &session.viewer);
            changes::summary(ui, &session.viewer);
        }
        Control::Level => subdivision::level_alone(ui, session),
        Control::Omega => subdivision::omega_alone(ui, session),
        Control::Refinement => net_controls::refinement(ui, &mut session.document),
        Control::Cuts => net_controls::cuts(ui, session),
        Control::DerivativeNet => net_controls::derivative(ui, session),
        Control::Formula => net_controls::formula(ui, session),
        Control::Solid => net_controls::solid(ui, session),
        Control::BoxSpline => net_controls::show(ui, session),
        Control::Watch => form(ui, "watch", |ui| layers::watch_rows(ui, &mut session.viewer)),
        Control::Direction => form(ui, "direction", |ui| layers::direction_slider(ui, &mut session.viewer.view)),
        Control::CreaseWidth => curves::crease_width(ui, session),
        Control::Selection => inspector::selection(ui, session, commands),
        Control::Layer(layer) => layers::checkbox(ui, &mut session.viewer, layer),
        // The views hold the chosen tool, and draw its buttons.
        Control::Tools => {}
    }
}
