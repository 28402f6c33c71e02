//! What the pointer does in a view.

use std::sync::Arc;

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Ui};
use glam::DVec3;

use super::pane::Pane;
use crate::app::session::Session;
use crate::app::style::vector;
use crate::core::mesh::{SiteId, TriangleId};
use crate::model::edit::{Item, Motion};
use crate::scene::picture::{Handle, Picture};

/// What a drag or a click with the first button does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Lift,
    Slide,
    Tilt,
    Box,
    Add,
}

#[derive(Default)]
pub(super) struct Input {
    pub tool: Tool,
    drag: Option<Drag>,
}

enum Drag {
    Orbit,
    Pan,
    SectionEnd(usize),
    Box(Pos2),
    /// `before` is the picture when the drag began.
    Move {
        tool: Tool,
        start: Pos2,
        anchor: DVec3,
        before: Arc<Picture>,
    },
}

/// What is under the pointer.
#[derive(Default)]
pub(super) struct Hover {
    pub point: Option<DVec3>,
    pub item: Option<Item>,
    pub selection_box: Option<Rect>,
}

impl Input {
    pub fn handle(&mut self, ui: &Ui, response: &Response, pane: &mut Pane<'_>, session: &mut Session) -> Hover {
        let (modifiers, escaped) = ui.input(|input| (input.modifiers, input.key_pressed(egui::Key::Escape)));
        if escaped {
            self.drag = None;
        }
        if let Some(start) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
            self.drag = Some(if response.dragged_by(PointerButton::Primary) {
                self.begin(start, modifiers, pane, session)
            } else {
                Drag::Pan
            });
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged() || response.drag_stopped())
        {
            let selection_box = self.continue_drag(response, pointer, pane, session);
            if response.drag_stopped() {
                self.drag = None;
                selection_box.into_iter().for_each(|rect| select_box(rect, modifiers.shift, pane, session));
            }
            return Hover { selection_box, ..Hover::default() };
        }
        let Some(pointer) = response.hover_pos() else { return Hover::default() };
        let (point, view) = (pane.hit(pointer), &session.document.view);
        let zoom =
            ui.input(|input| f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta.y) * 0.004).exp());
        if zoom != 1.0 {
            pane.camera.zoom(zoom, pane.local(pointer), point.map(|point| pane.stage.scene_from_data(point)));
        }
        if pane.section_end_at(pointer, view).is_some() {
            ui.set_cursor_icon(CursorIcon::Grab);
            return Hover { point, ..Hover::default() };
        }
        let handle = pane.handle_at(pointer, view);
        if self.tool == Tool::Add && (handle.is_none() || pane.picture.model.net_facts.is_some()) {
            ui.set_cursor_icon(CursorIcon::Crosshair);
            if let Some(at) = pane.dataset(pointer).filter(|_| response.clicked()) {
                session.add_point(at);
            }
            return Hover { point, ..Hover::default() };
        }
        let item = handle
            .or_else(|| pane.plate_at(pointer, view))
            .map(|handle| handle.item)
            .or_else(|| pane.triangle_at(point?));
        if response.clicked() {
            session.pick(item, modifiers.shift);
        }
        Hover { point, item, selection_box: None }
    }

    fn begin(&self, start: Pos2, modifiers: egui::Modifiers, pane: &Pane<'_>, session: &mut Session) -> Drag {
        let view = &session.document.view;
        // Control triangles cover much of the view, so one is taken only once it is selected.
        let plate = || {
            pane.plate_at(start, view)
                .filter(|plate| self.tool == Tool::Tilt || session.selection.contains(&plate.item))
        };
        let grabbed = pane.handle_at(start, view).or_else(plate);
        let before = session.current().filter(|picture| !picture.model.is_study()).cloned();
        match (pane.section_end_at(start, view), grabbed.zip(before)) {
            (Some(end), _) => Drag::SectionEnd(end),
            _ if self.tool == Tool::Box || modifiers.shift => Drag::Box(start),
            (_, Some((Handle { item, position }, before))) => {
                if !session.selection.contains(&item) {
                    session.select(Some(item));
                }
                // From straight above, a height cannot be seen to change.
                let in_plan = self.tool == Tool::Slide || modifiers.command || pane.camera.pose.pitch.abs() > 1.45;
                let tool = match item {
                    _ if self.tool == Tool::Tilt || modifiers.alt => Tool::Tilt,
                    Item::Site(_) if in_plan => Tool::Slide,
                    _ => Tool::Lift,
                };
                Drag::Move { tool, start, anchor: position, before }
            }
            _ if pane.is_plan => Drag::Pan,
            _ => Drag::Orbit,
        }
    }

    /// Returns the selection box, if that is what is being dragged.
    fn continue_drag(
        &mut self,
        response: &Response,
        pointer: Pos2,
        pane: &mut Pane<'_>,
        session: &mut Session,
    ) -> Option<Rect> {
        match self.drag.as_ref()? {
            Drag::Orbit => pane.camera.orbit(vector(response.drag_delta())),
            Drag::Pan => pane.camera.pan(vector(response.drag_delta())),
            Drag::Box(start) => return Some(Rect::from_two_pos(*start, pointer)),
            &Drag::SectionEnd(end) => {
                let mut line = pane.picture.section_line(&session.document.view);
                line[end] = pane.dataset(pointer).map_or(line[end], |point| point.truncate());
                session.document.view.section = Some(line);
            }
            Drag::Move { tool, start, anchor, before } => {
                let motion = match tool {
                    Tool::Slide => Motion::Slide(
                        (pane.at_height(pointer, anchor.z)? - pane.at_height(*start, anchor.z)?).truncate(),
                    ),
                    Tool::Tilt => Motion::Tilt(pane.tilt(pointer - *start)),
                    _ => Motion::Lift(pane.rise(*anchor, pointer - *start)),
                };
                session.document.content = before.model.moved(&session.selection, motion);
            }
        }
        None
    }
}

/// Takes the points in the box; or, if there are none, the triangles whose centres are.
fn select_box(rect: Rect, adds: bool, pane: &Pane<'_>, session: &mut Session) {
    let (project, model) = (pane.projector(), &pane.picture.model);
    let is_inside = |point: DVec3| project(point).is_some_and(|at| rect.contains(at));
    let sites = SiteId::all(model.sites().len())
        .map(Item::Site)
        .filter(|_| session.document.view.shows(crate::document::view::Layer::Points));
    let sites = sites.filter(|&site| model.position(site).is_some_and(is_inside));
    let mut found: Vec<Item> = pane
        .picture
        .handles
        .iter()
        .filter(|handle| is_inside(handle.position))
        .map(|handle| handle.item)
        .chain(sites)
        .collect();
    if found.is_empty() {
        found.extend(
            TriangleId::all(model.surface.triangle_count())
                .filter(|&triangle| is_inside(pane.picture.centre_of(triangle)))
                .map(Item::Triangle),
        );
    }
    if !adds {
        session.select(None);
    }
    session.selection.extend(found);
}
