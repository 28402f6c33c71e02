//! What the pointer does in a view.

use egui::{CursorIcon, PointerButton, PopupAnchor, Pos2, Response, Tooltip, Ui};
use glam::DVec3;

use super::drag::Drag;
use super::pane::Pane;
use super::region::Region;
use super::snapping::{add_snapped, on_grid};
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::model::edit::{Fixed, Item};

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
    pub region: Option<Region>,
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
            && let Some(pointer) = ui.input(release_position).or(response.interact_pointer_pos())
        {
            let region = self.continue_drag(response, pointer, modifiers.shift, pane, session);
            return Hover { region, ..Hover::default() };
        }

        let Some(pointer) = response.hover_pos() else { return Hover::default() };
        let point = pane.hit(pointer);
        zoom(ui, pointer, point, pane);
        let item = self.point_and_click(ui, response, pointer, point, pane, session);
        Hover { point, item, region: None }
    }

    /// Returns the box or the lasso, if that is what is being dragged. `adds` keeps the selection that there is.
    fn continue_drag(
        &mut self,
        response: &Response,
        pointer: Pos2,
        adds: bool,
        pane: &mut Pane<'_>,
        session: &mut Session,
    ) -> Option<Region> {
        let drag = self.drag.as_mut()?;
        drag.follow(pointer, response.drag_delta(), pane, session);
        let region = if let Drag::Select(region) = drag { Some(region.clone()) } else { None };
        if response.drag_stopped() {
            self.drag = None;
            if let Some(region) = &region {
                region.select(adds, pane, session);
            }
        }
        region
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
        let view = &session.viewer.view;
        if pane.is_on_arrowhead(pointer, view) || pane.section_end_at(pointer, view).is_some() {
            ui.set_cursor_icon(CursorIcon::Grab);
            return None;
        }
        let handle = pane.handle_at(pointer, view);
        // A site cannot be added on top of another, but a net can be split under one of its points.
        let can_add_here = handle.is_none() || pane.picture.model.net_facts().is_some();
        if self.tool == Tool::Add && can_add_here {
            ui.set_cursor_icon(CursorIcon::Crosshair);
            if response.clicked()
                && !add_snapped(pointer, pane, session)
                && let Some(at) = pane.point_under(pointer)
            {
                session.add_point(on_grid(at, pane, &session.viewer));
            }
            return None;
        }
        let item = match handle.or_else(|| pane.plate_at(pointer, view)) {
            Some(handle) => Some(handle.item),
            None => on_surface.and_then(|point| pane.triangle_at(point)),
        };
        let on_net = if handle.is_none() { pane.fixed_point_at(pointer, view) } else { None };
        if let Some(why) = on_net.or_else(|| pane.picture.model.why_fixed(item?)) {
            explain(ui, response, why);
        }
        if response.clicked() {
            session.viewer.pick(item, ui.input(|input| input.modifiers.shift));
        }
        item
    }
}

/// Where a button was let go in this frame. In a slow frame, the pointer may have moved on since.
fn release_position(input: &egui::InputState) -> Option<Pos2> {
    for event in &input.events {
        if let egui::Event::PointerButton { pos, pressed: false, .. } = event {
            return Some(*pos);
        }
    }
    None
}

/// The tip comes at once, since a drag would begin before an ordinary one showed.
fn explain(ui: &Ui, response: &Response, why: Fixed) {
    let tip = Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), response.id, PopupAnchor::Pointer);
    tip.gap(TIP_GAP).show(|ui| ui.label(why.reason()));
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
