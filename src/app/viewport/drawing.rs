//! Drawing a curve by clicks: the bar that floats over the view, the pointer, and the preview. Sizes are in points.

use egui::{Align2, Color32, CursorIcon, Frame, Painter, PointerButton, Pos2, Rect, Response, Stroke, Ui, Vec2, vec2};

use super::hints::paint_tag;
use super::input::{Hover, zoom};
use super::pane::Pane;
use super::snapping::{SNAP_REACH, snap};
use crate::app::base::style::{colour, vector};
use crate::app::session::Session;
use crate::document::drawing::{Click, CurveKind, Draft};

/// The preview is as thick as a finished curve.
const LINE_WIDTH: f32 = 2.0;
/// A dot is as large as a site's.
const DOT_RADIUS: f32 = 3.5;
/// From the middle of the view's lower edge to the bar.
const BAR_OFFSET: Vec2 = vec2(0.0, -8.0);
/// A loop needs this many points.
const FEWEST_TO_CLOSE: usize = 3;

/// What a click would do.
#[derive(Clone, Copy)]
enum Step {
    /// With the name of what it snaps to.
    Add(Click, Option<&'static str>),
    Close,
    /// A second click on the last point, as a double click is.
    End,
}

/// It floats, so that the view stays where it is when drawing begins.
pub(super) fn bar(ui: &Ui, view: Rect, session: &mut Session) {
    let area = egui::Area::new(egui::Id::unique("drawing bar")).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(view.center_bottom() + BAR_OFFSET).show(ui, |ui| {
        Frame::popup(ui.style()).show(ui, |ui| ui.horizontal(|ui| buttons(ui, session)));
    });
}

fn buttons(ui: &mut Ui, session: &mut Session) {
    let Some(drawing) = &mut session.viewer.drawing else { return };
    ui.strong(match drawing.draft.kind {
        CurveKind::Outline => "Drawing the outline",
        CurveKind::Hole => "Drawing a hole",
        CurveKind::Crease => "Drawing a crease",
    });
    ui.selectable_value(&mut drawing.draft.smooth, true, "Curved");
    ui.selectable_value(&mut drawing.draft.smooth, false, "Straight");
    ui.separator();
    if ui.button("Finish").on_hover_text("Or press Enter, or click the last point again.").clicked() {
        session.finish_drawing();
    }
    if ui.button("Cancel").on_hover_text("Or press Esc.").clicked() {
        session.viewer.cancel_drawing();
    }
}

/// Clicks draw, and drags only move the camera.
pub(super) fn handle(ui: &Ui, response: &Response, pane: &mut Pane<'_>, session: &mut Session) -> Hover {
    if response.dragged_by(PointerButton::Primary) && !pane.is_plan {
        pane.camera.orbit(vector(response.drag_delta()));
    } else if response.dragged() {
        pane.camera.pan(vector(response.drag_delta()));
    }
    let Some(pointer) = response.hover_pos() else { return Hover::default() };
    let point = pane.hit(pointer);
    zoom(ui, pointer, point, pane);
    ui.set_cursor_icon(CursorIcon::Crosshair);
    if response.clicked()
        && let Some(step) = step_at(ui, pointer, pane, session)
        && let Some(drawing) = &mut session.viewer.drawing
    {
        take(step, &mut drawing.draft);
        if !matches!(step, Step::Add(..)) {
            session.finish_drawing();
        }
    }
    Hover { point, ..Hover::default() }
}

fn take(step: Step, draft: &mut Draft) {
    match step {
        Step::Add(click, _) => draft.clicks.push(click),
        Step::Close => draft.closed = true,
        Step::End => {}
    }
}

fn step_at(ui: &Ui, pointer: Pos2, pane: &Pane<'_>, session: &Session) -> Option<Step> {
    let clicks = &session.viewer.drawing.as_ref()?.draft.clicks;
    let project = pane.projector();
    let is_under_pointer = |click: &Click| project(click.at).is_some_and(|at| at.distance(pointer) <= SNAP_REACH);
    if clicks.len() >= FEWEST_TO_CLOSE && is_under_pointer(&clicks[0]) {
        return Some(Step::Close);
    }
    if clicks.last().is_some_and(is_under_pointer) {
        return Some(Step::End);
    }
    let snap = snap(pointer, pane, session)?;
    let is_corner = ui.input(|input| input.modifiers.shift);
    Some(Step::Add(Click { at: snap.at, on_curve: snap.on_curve, is_corner }, snap.target))
}

/// The curve as a click at the pointer would leave it, with its mirror images.
pub(super) fn paint(ui: &Ui, painter: &Painter, pointer: Option<Pos2>, pane: &Pane<'_>, session: &Session) {
    let Some(drawing) = &session.viewer.drawing else { return };
    let Some(scattered) = session.document.content.scattered() else { return };
    let step = pointer.and_then(|pointer| step_at(ui, pointer, pane, session));
    let mut draft = drawing.draft.clone();
    if let Some(step) = step {
        take(step, &mut draft);
    }

    let project = pane.projector();
    let ink = colour(session.viewer.theme.selection());
    for segment in draft.segments(scattered.domain.sketch.mirror) {
        if let [Some(from), Some(to)] = segment.ends.map(&project) {
            painter.line_segment([from, to], Stroke::new(LINE_WIDTH, ink));
        }
    }
    for at in draft.clicks.iter().filter_map(|click| project(click.at)) {
        painter.circle(at, DOT_RADIUS, Color32::WHITE, Stroke::new(LINE_WIDTH, ink));
    }

    let label = match step {
        Some(Step::Add(_, Some(target))) => target,
        Some(Step::Close) => "close",
        _ => return,
    };
    if let Some(pointer) = pointer {
        paint_tag(painter, pointer, label.to_owned());
    }
}
