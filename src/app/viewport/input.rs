//! What the pointer does in a view.

use egui::{CursorIcon, Painter, PointerButton, PopupAnchor, Pos2, Response, Tooltip, Ui};
use glam::DVec3;

use super::drag::Drag;
use super::gizmo::{Gizmo, Grip};
use super::gizmo_drag::GizmoDrag;
use super::hints::Situation;
use super::pane::Pane;
use super::region::Region;
use super::snapping::{add_snapped, on_grid};
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::model::edit::{Fixed, Item};
use crate::scene::picture::Handle;

/// The logarithm of the zoom for each point scrolled. A notch of a wheel comes about a sixth closer.
const ZOOM_PER_POINT: f64 = 0.004;

/// In points: a tip stands clear of the pointer.
const TIP_GAP: f32 = 16.0;

#[derive(Default)]
pub(super) struct Input {
    pub tool: Tool,
    drag: Option<Drag>,
    gizmo_drag: Option<GizmoDrag>,
    /// The point that was last pressed. If that was a mirror image, the gizmo stands on that side.
    pressed: Option<Handle>,
}

/// What is under the pointer.
#[derive(Default)]
pub(super) struct Hover {
    /// The point of the surface.
    pub point: Option<DVec3>,
    /// What a click would select.
    pub item: Option<Item>,
    pub region: Option<Region>,
    pub situation: Situation,
}

impl Input {
    pub fn handle(&mut self, ui: &Ui, response: &Response, pane: &mut Pane<'_>, session: &mut Session) -> Hover {
        if let Some(situation) = self.hold_gizmo(ui, response, pane, session) {
            return Hover { situation, ..Hover::default() };
        }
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
            if let Some(Drag::Refused(why)) = self.drag {
                explain(ui, response, why);
            }
            let region = self.continue_drag(response, pointer, modifiers.shift, pane, session);
            let situation = self.drag.as_ref().map(Drag::situation).unwrap_or_default();
            return Hover { region, situation, ..Hover::default() };
        }

        let Some(pointer) = response.hover_pos() else { return Hover::default() };
        let point = pane.hit(pointer);
        zoom(ui, pointer, point, pane);
        if let Some((_, grip)) = self.grip_at(pointer, pane, session) {
            ui.set_cursor_icon(CursorIcon::Grab);
            return Hover { point, situation: Situation::OverGrip(grip), ..Hover::default() };
        }
        let view = &session.viewer.view;
        if pane.is_on_arrowhead(pointer, view) || pane.section_end_at(pointer, view).is_some() {
            ui.set_cursor_icon(CursorIcon::Grab);
            return Hover { point, situation: Situation::OverMarker, ..Hover::default() };
        }
        let item = self.point_and_click(ui, response, pointer, point, pane, session);
        let situation = match item {
            Some(item) if !matches!(item, Item::Triangle(_)) && self.why_fixed(ui, item, pane).is_none() => {
                Situation::OverPoint(item)
            }
            _ if pane.is_plan => Situation::OverPlan,
            _ => Situation::Idle,
        };
        Hover { point, item, region: None, situation }
    }

    /// Why a drag would do nothing to an item, with this tool and the keys that are held.
    fn why_fixed(&self, ui: &Ui, item: Item, pane: &Pane<'_>) -> Option<Fixed> {
        let model = &pane.picture.model;
        let would_tilt = self.tool == Tool::Tilt || ui.input(|input| input.modifiers.alt);
        if would_tilt { model.why_not_tilted(item) } else { model.why_fixed(item) }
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
        if let Some(why) = on_net.or_else(|| self.why_fixed(ui, item?, pane)) {
            explain(ui, response, why);
        }
        if response.clicked() {
            session.viewer.pick(item, ui.input(|input| input.modifiers.shift));
        }
        item
    }
}

/// The gizmo.
impl Input {
    /// The default tool has only the grips that move, and the other tools have none.
    fn gizmo(&self, pane: &Pane<'_>, session: &Session) -> Option<Gizmo> {
        if !matches!(self.tool, Tool::Lift | Tool::Gizmo) || session.viewer.drawing.is_some() {
            return None;
        }
        let selection = &session.viewer.selection;
        let seen_at = self.pressed.filter(|handle| selection.contains(&handle.item)).map(|handle| handle.position);
        Gizmo::new(pane.picture.model.freedom(selection, seen_at)?, self.tool == Tool::Gizmo, pane)
    }

    /// With the default tool, whatever else can be dragged comes before the gizmo.
    fn grip_at(&self, pointer: Pos2, pane: &Pane<'_>, session: &Session) -> Option<(Gizmo, Grip)> {
        let gizmo = self.gizmo(pane, session)?;
        let grip = gizmo.grip_at(pointer)?;
        let view = &session.viewer.view;
        let gives_way = self.tool == Tool::Lift
            && (session.context.input(|input| input.modifiers.any())
                || pane.handle_at(pointer, view).is_some()
                || pane.section_end_at(pointer, view).is_some()
                || pane.is_on_arrowhead(pointer, view));
        if gives_way { None } else { Some((gizmo, grip)) }
    }

    /// Begins, follows and ends a drag of the gizmo. `None` if there is none in this view.
    fn hold_gizmo(
        &mut self,
        ui: &Ui,
        response: &Response,
        pane: &Pane<'_>,
        session: &mut Session,
    ) -> Option<Situation> {
        if response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.primary_pressed())
            && let Some(start) = ui.input(|input| input.pointer.press_origin())
        {
            if let Some((gizmo, grip)) = self.grip_at(start, pane, session) {
                self.gizmo_drag = Some(GizmoDrag::new(grip, gizmo, start, pane.is_plan));
                // A drag keeps the keys from the shortcuts, and digits may be typed before the pointer has moved.
                ui.set_dragged_id(response.id);
            } else if let Some(handle) = pane.handle_at(start, &session.viewer.view) {
                self.pressed = Some(handle);
            }
        }
        let drag = self.gizmo_drag.as_mut().filter(|drag| drag.is_plan == pane.is_plan)?;
        drag.follow(ui, pane, session);
        let situation = if drag.is_over { Situation::Idle } else { Situation::Holding(drag.grip) };
        if !ui.input(|input| input.pointer.primary_down()) {
            self.gizmo_drag = None;
        }
        Some(situation)
    }

    pub fn paint_gizmo(&self, ui: &Ui, painter: &Painter, pane: &Pane<'_>, session: &Session, situation: Situation) {
        if let Some(drag) = self.gizmo_drag.as_ref().filter(|drag| !drag.is_over) {
            if drag.is_plan == pane.is_plan {
                drag.paint(painter, pane);
            }
        } else if !matches!(situation, Situation::Moving(_))
            && let Some(gizmo) = self.gizmo(pane, session)
        {
            gizmo.paint(painter, if let Situation::OverGrip(grip) = situation { Some(grip) } else { None });
            gizmo.announce(ui, ui.scope_id().with(pane.is_plan));
        }
    }
}

/// Where a button was let go in this frame. In a slow frame, the pointer may have moved on since.
pub(super) fn release_position(input: &egui::InputState) -> Option<Pos2> {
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
