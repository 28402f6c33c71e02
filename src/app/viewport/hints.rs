//! What the user is told about the pointer: the line of hints, and the tag that follows a drag.

use egui::{Align2, Color32, FontId, Painter, Pos2, Vec2, vec2};

use super::gizmo::Grip;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::model::edit::Item;

/// In points: a tag stands clear of the cursor.
const TAG_OFFSET: Vec2 = vec2(22.0, -20.0);
const TAG_PADDING: Vec2 = vec2(7.0, 4.0);
const TAG_ROUNDING: f32 = 5.0;
const TAG_TEXT_SIZE: f32 = 14.0;
/// Dark enough for white text on any surface.
const TAG_FILL: Color32 = Color32::from_black_alpha(225);

/// What the pointer is on, or is doing.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Situation {
    #[default]
    Idle,
    OverPlan,
    OverCube,
    OverPoint(Item),
    OverGrip(Grip),
    /// An end of the section line, or the head of the direction's arrow.
    OverMarker,
    Holding(Grip),
    /// With `Lift`, `Slide` or `Tilt`.
    Moving(Tool),
    Selecting,
    Orbiting,
    Panning,
}

/// The most useful part comes first, since a narrow window cuts the line short.
pub(super) fn line(situation: Situation, tool: Tool, session: &Session) -> String {
    if let Some(drawing) = &session.viewer.drawing {
        return while_drawing(drawing.draft.clicks.len()).to_owned();
    }
    if session.document.content.dimension() == 1 {
        return "Drag a point up or down.".to_owned();
    }
    let text = match situation {
        Situation::Idle => return at_rest(tool, "Drag elsewhere: orbit · Right drag: pan", session),
        Situation::OverPlan => return at_rest(tool, "Drag elsewhere: pan", session),
        Situation::OverGrip(grip) => return format!("{}: drag, or hold the button and type an amount", grip.name()),
        Situation::OverPoint(item) => match over_point(item, tool) {
            Some(text) => text,
            None => return at_rest(tool, "", session),
        },
        Situation::OverCube => "Click a face, an edge or a corner to look from there · Drag: orbit",
        Situation::OverMarker => "Drag to move it",
        Situation::Holding(Grip::Arrow(_) | Grip::Plan) => "Type a distance · Enter or release: apply · Esc: cancel",
        Situation::Holding(Grip::Ring(_)) => {
            "Type degrees · Ctrl: steps of 15° · Enter or release: apply · Esc: cancel"
        }
        Situation::Holding(Grip::Box(_)) => {
            "Type a factor · Shift: all axes · Ctrl: steps of 0.1 · Enter or release: apply · Esc: cancel"
        }
        Situation::Moving(Tool::Slide) => "Sliding in plan · Release: apply · Esc: cancel",
        Situation::Moving(Tool::Tilt) => "Tilting down towards the pointer · Release: apply · Esc: cancel",
        Situation::Moving(_) => "Lifting · Release: apply · Esc: cancel",
        Situation::Selecting => "Release: select what is inside · Shift: add to the selection · Esc: cancel",
        Situation::Orbiting => "Orbiting · Afterwards, 0 goes back to the usual angle",
        Situation::Panning => "Panning · Afterwards, Home frames everything again",
    };
    text.to_owned()
}

fn while_drawing(click_count: usize) -> &'static str {
    match click_count {
        0 => "Click the first point · Shift + click: a corner · Esc: cancel",
        1 | 2 => "Click the next point · Shift + click: a corner · Backspace: one back · Enter: finish · Esc: cancel",
        _ => {
            "Click on, or click the first point to close · Enter: finish · Shift + click: a corner · Backspace: one back"
        }
    }
}

/// `camera` says what a drag beside the points does.
fn at_rest(tool: Tool, camera: &str, session: &Session) -> String {
    let does = match tool {
        Tool::Gizmo if session.viewer.selection.is_empty() => "Click a point, or Shift + drag a box round several",
        _ => tool.wording(&session.document.content).map_or("", |(_, does)| does.trim_end_matches('.')),
    };
    let dragging = if matches!(tool, Tool::Box | Tool::Lasso) { "Shift: add · Right drag: pan" } else { camera };
    let parts: Vec<&str> =
        [does, dragging, "Scroll: zoom · Right click: menu"].into_iter().filter(|part| !part.is_empty()).collect();
    parts.join(" · ")
}

/// `None` if the tool does not drag points.
fn over_point(item: Item, tool: Tool) -> Option<&'static str> {
    Some(match (tool, item) {
        (Tool::Box | Tool::Lasso | Tool::Add, _) => return None,
        (Tool::Tilt, _) => "Drag: tilt · Click: select · Shift + click: add · Right click: menu",
        (Tool::Slide, Item::Site(_)) => "Drag: slide · Alt + drag: tilt · Shift + click: add · Right click: menu",
        (_, Item::Site(_)) => {
            "Drag: lift · Ctrl + drag: slide · Alt + drag: tilt · Shift + click: add · Right click: menu"
        }
        (_, Item::Ordinate { .. }) => "Drag: lift · Click: select · Shift + click: add · Right click: menu",
        (_, Item::ControlTriangle(_)) => "Click: select, then drag to lift · Alt + drag: tilt · Shift + click: add",
        _ => "Drag: lift · Alt + drag: tilt · Shift + click: add · Right click: menu",
    })
}

/// A few words beside the pointer, kept inside the view.
pub(super) fn paint_tag(painter: &Painter, pointer: Pos2, text: String) {
    let galley = painter.layout_no_wrap(text, FontId::proportional(TAG_TEXT_SIZE), Color32::WHITE);
    let tag = Align2::LEFT_CENTER.anchor_size(pointer + TAG_OFFSET, galley.size() + 2.0 * TAG_PADDING);
    let view = painter.clip_rect();
    let tag = tag.translate((view.max - tag.max).min(Vec2::ZERO) + (view.min - tag.min).max(Vec2::ZERO));
    painter.rect_filled(tag, TAG_ROUNDING, TAG_FILL);
    painter.galley(tag.min + TAG_PADDING, galley, Color32::WHITE);
}
