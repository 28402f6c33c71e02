//! What menus, buttons and keys ask for.

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::App;
use super::session::Session;
use crate::core::verdict::{Verdict, Witness};
use crate::document::view::{Layer, Panes, Viewpoint};
use crate::io::Source;
use crate::picture::Item;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    Open,
    OpenSource(Source),
    Quit,
    FrameAll,
    FrameSelection,
    Look(Viewpoint),
    NextFlag,
    Mend,
    SectionThrough(Witness),
    Help,
}

const fn key(modifiers: Modifiers, key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(modifiers, key)
}

/// Of two shortcuts on one key, the one with more modifiers must come first.
pub(super) const SHORTCUTS: &[(Command, &str, KeyboardShortcut)] = &[
    (Command::Open, "Open…", key(Modifiers::COMMAND, Key::O)),
    (Command::Quit, "Quit", key(Modifiers::COMMAND, Key::Q)),
    (Command::FrameAll, "Frame all", key(Modifiers::NONE, Key::Home)),
    (Command::FrameSelection, "Frame selection", key(Modifiers::NONE, Key::F)),
    (Command::Look(Viewpoint::Oblique), "Oblique view", key(Modifiers::NONE, Key::Num0)),
    (Command::Look(Viewpoint::Top), "Top view", key(Modifiers::NONE, Key::Num1)),
    (Command::Look(Viewpoint::Front), "Front view", key(Modifiers::NONE, Key::Num2)),
    (Command::Look(Viewpoint::Side), "Side view", key(Modifiers::NONE, Key::Num3)),
    (Command::NextFlag, "Next flagged triangle", key(Modifiers::NONE, Key::N)),
    (Command::Help, "Mouse and keys", key(Modifiers::NONE, Key::F1)),
];

pub(super) fn from_keyboard(ui: &Ui) -> Vec<Command> {
    if ui.text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some()) {
        return Vec::new();
    }
    let pressed = SHORTCUTS.iter().filter(|(.., keys)| ui.input_mut(|input| input.consume_shortcut(keys)));
    pressed.map(|(command, ..)| command.clone()).collect()
}

impl App {
    pub(super) fn run(&mut self, command: Command, ui: &Ui) {
        let session = &mut self.session;
        let view = &mut session.document.view;
        match command {
            Command::Open => self.files.ask_to_open(session),
            Command::OpenSource(source) => session.open(source),
            Command::Quit => ui.send_viewport_cmd(egui::ViewportCommand::Close),
            Command::FrameAll => frame_all(session),
            Command::FrameSelection => frame_selection(session),
            Command::Look(viewpoint) => {
                view.camera = viewpoint.pose();
                view.panes = if view.panes == Panes::Plan { Panes::Space } else { view.panes };
            }
            Command::NextFlag => next_flag(session),
            Command::Mend => mend(session),
            Command::SectionThrough(witness) => self.plots.cut_through(session, &witness),
            Command::Help => self.shows_help = true,
        }
        ui.request_repaint();
    }
}

fn frame_all(session: &mut Session) {
    let view = &mut session.document.view;
    let home = if view.camera.orthographic { Viewpoint::Top } else { Viewpoint::Oblique }.pose();
    (view.camera.target, view.camera.distance) = (home.target, home.distance * view.height.max(1.0).sqrt());
    (view.plan_camera, view.stage) = (Viewpoint::Top.pose(), None);
}

fn frame_selection(session: &mut Session) {
    let Some(picture) = session.picture.as_ref().filter(|_| !session.selection.is_empty()) else {
        return frame_all(session);
    };
    let view = &mut session.document.view;
    let stage = picture.stage.stretched(view.height);
    let points =
        session.selection.iter().flat_map(|&item| picture.points_of(item)).map(|point| stage.scene_from_data(point));
    let (low, high) =
        points.fold((glam::DVec3::INFINITY, glam::DVec3::NEG_INFINITY), |(low, high), p| (low.min(p), high.max(p)));
    let spacing = (picture.model.surface.triangle_count() as f64).sqrt().recip();
    let radius = if low == high { 8.0 * spacing } else { 1.3 * low.distance(high) }.min(1.4);
    if radius.is_finite() && low.is_finite() {
        view.camera.frame((low + high) / 2.0, radius);
        view.plan_camera.frame((low + high) / 2.0, radius);
    }
}

/// Goes through the violated triangles from the worst, and then the undecided ones.
fn next_flag(session: &mut Session) {
    let Some(picture) = session.current() else { return };
    let mut witnesses = picture.report.witnesses().to_vec();
    witnesses.sort_by(|a, b| a.value.total_cmp(&b.value));
    let undecided = (0..)
        .zip(picture.report.verdicts())
        .filter(|(_, verdict)| **verdict == Verdict::Undecided)
        .map(|(triangle, _)| triangle);
    let flagged: Vec<usize> = witnesses.iter().map(|witness| witness.triangle).chain(undecided).collect();
    let selected = session
        .selected_triangles()
        .next()
        .and_then(|selected| flagged.iter().position(|&triangle| triangle == selected));
    if let Some(&triangle) = flagged.get(selected.map_or(0, |at| (at + 1) % flagged.len())) {
        session.select(Some(Item::Triangle(triangle)));
        frame_selection(session);
        let view = &mut session.document.view;
        view.layers.insert(Layer::Flags);
        // From low down, a dip hides behind its neighbours.
        view.camera.pitch = view.camera.pitch.max(0.95);
    }
}

fn mend(session: &mut Session) {
    let (Some(scattered), Some(keep)) =
        (session.document.content.scattered_mut(), session.document.view.watch.mended_by())
    else {
        return;
    };
    scattered.options.choose_keep(keep);
    // Mending can change the triangles.
    session.select(None);
}
