//! What the pointer does in a view.

use egui::{CursorIcon, PointerButton, PopupAnchor, Pos2, Rect, Response, Tooltip, Ui};
use glam::DVec3;

use super::drag::{Drag, select_box};
use super::pane::Pane;
use super::snapping::add_snapped;
use super::toolbar::Tool;
use crate::app::session::Session;
use crate::model::edit::Item;

/// The logarithm of the zoom for each point scrolled. A notch of a wheel comes about a sixth closer.
const ZOOM_PER_POINT: f64 = 0.004;

/// In points: a tip stands clear of the pointer.
const TIP_GAP: f32 = 16.0;

#[derive(Default)]
pub(super) struct Input {
    pub tool: Tool,
    drag: Option<Drag>,
}

/// What is under the pointer.
#[derive(Default)]
pub(super) struct Hover {
    /// The point of the surface.
    pub point: Option<DVec3>,
    /// What a click would select.
    pub item: Option<Item>,
    pub selection_box: Option<Rect>,
}

impl Input {
    pub fn handle(&mut self, ui: &Ui, response: &Response, pane: &mut Pane<'_>, session: &mut Session) -> Hover {
        let modifiers = ui.input(|input| input.modifiers);
        if ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.drag = None;
        }
        if response.drag_started()
            && let Some(start) = ui.input(|input| input.pointer.press_origin())
        {
            let is_primary = response.dragged_by(PointerButton::Primary);
            let drag = if is_primary { Drag::begin(start, self.tool, modifiers, pane, session) } else { Drag::Pan };
            self.drag = Some(drag);
        }
        if (response.dragged() || response.drag_stopped())
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let selection_box = self.continue_drag(response, pointer, modifiers.shift, pane, session);
            return Hover { selection_box, ..Hover::default() };
        }

        let Some(pointer) = response.hover_pos() else { return Hover::default() };
        let point = pane.hit(pointer);
        zoom(ui, pointer, point, pane);
        let item = self.point_and_click(ui, response, pointer, point, pane, session);
        Hover { point, item, selection_box: None }
    }

    /// Returns the selection box, if that is what is being dragged. `adds` keeps the selection that there is.
    fn continue_drag(
        &mut self,
        response: &Response,
        pointer: Pos2,
        adds: bool,
        pane: &mut Pane<'_>,
        session: &mut Session,
    ) -> Option<Rect> {
        let drag = self.drag.as_ref()?;
        drag.follow(pointer, response.drag_delta(), pane, session);
        let selection_box = drag.selection_box(pointer);
        if response.drag_stopped() {
            self.drag = None;
            if let Some(rect) = selection_box {
                select_box(rect, adds, pane, session);
            }
        }
        selection_box
    }

    /// Sets the cursor and acts on a click. Returns the item that a click selects, if it would select one.
    fn point_and_click(
        &self,
        ui: &Ui,
        response: &Response,
        pointer: Pos2,
        on_surface: Option<DVec3>,
        pane: &Pane<'_>,
        session: &mut Session,
    ) -> Option<Item> {
        let view = &session.document.view;
        if pane.is_on_arrowhead(pointer, view) || pane.section_end_at(pointer, view).is_some() {
            ui.set_cursor_icon(CursorIcon::Grab);
            return None;
        }
        let handle = pane.handle_at(pointer, view);
        // A site cannot be added on top of another, but a net can be split under one of its points.
        let can_add_here = handle.is_none() || pane.picture.model.net_facts.is_some();
        if self.tool == Tool::Add && can_add_here {
            ui.set_cursor_icon(CursorIcon::Crosshair);
            if response.clicked()
                && !add_snapped(pointer, pane, session)
                && let Some(at) = pane.point_under(pointer)
            {
                session.add_point(at);
            }
            return None;
        }
        let item = match handle.or_else(|| pane.plate_at(pointer, view)) {
            Some(handle) => Some(handle.item),
            None => on_surface.and_then(|point| pane.triangle_at(point)),
        };
        if item.is_some_and(|item| pane.picture.model.follows_sites(item)) {
            explain_hull_vertex(ui, response);
        }
        if response.clicked() {
            session.pick(item, ui.input(|input| input.modifiers.shift));
        }
        item
    }
}

/// The tip comes at once, since a drag would begin before an ordinary one showed.
fn explain_hull_vertex(ui: &Ui, response: &Response) {
    let tip = Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), response.id, PopupAnchor::Pointer);
    tip.gap(TIP_GAP).show(|ui| ui.label("Hull vertex: follows the sites nearby, and cannot be dragged."));
}

/// Zooms by the wheel or a pinch, keeping what is under the pointer in place.
pub(super) fn zoom(ui: &Ui, pointer: Pos2, on_surface: Option<DVec3>, pane: &mut Pane<'_>) {
    let pinch = f64::from(ui.input(|input| input.zoom_delta()));
    let scroll = f64::from(ui.input(|input| input.smooth_scroll_delta.y));
    let factor = pinch * (scroll * ZOOM_PER_POINT).exp();
    if factor != 1.0 {
        let focus = on_surface.map(|point| pane.stage.scene_from_data(point));
        pane.camera.zoom(factor, pane.local(pointer), focus);
    }
}
