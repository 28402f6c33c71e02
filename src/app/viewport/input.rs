//! What the pointer does in a view.

use egui::{CursorIcon, PointerButton, Pos2, Response, Ui};
use glam::DVec3;

use super::pane::Pane;
use crate::app::session::{Session, section_line};
use crate::app::style::vector;
use crate::picture::Item;

#[derive(Default)]
pub(super) struct Input {
    drag: Option<Drag>,
}

enum Drag {
    Orbit,
    Pan,
    SectionEnd(usize),
}

/// What is under the pointer.
#[derive(Default)]
pub(super) struct Hover {
    pub point: Option<DVec3>,
    pub item: Option<Item>,
}

impl Input {
    pub fn handle(&mut self, ui: &Ui, response: &Response, pane: &mut Pane<'_>, session: &mut Session) -> Hover {
        if let Some(start) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
            self.drag = Some(begin(response, start, pane, session));
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            self.continue_drag(response, pointer, pane, session);
            return Hover::default();
        }
        if response.drag_stopped() {
            self.drag = None;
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
            return Hover { point, item: None };
        }
        let item = pane.handle_at(pointer, view).map(|handle| handle.item).or_else(|| pane.triangle_at(point?));
        if response.clicked() {
            session.select(item);
        }
        Hover { point, item }
    }

    fn continue_drag(&mut self, response: &Response, pointer: Pos2, pane: &mut Pane<'_>, session: &mut Session) {
        match self.drag {
            Some(Drag::Orbit) => pane.camera.orbit(vector(response.drag_delta())),
            Some(Drag::Pan) => pane.camera.pan(vector(response.drag_delta())),
            Some(Drag::SectionEnd(end)) => {
                let mut line = section_line(&session.document.view, pane.picture);
                line[end] = pane.ground(pointer).map_or(line[end], |point| point.truncate());
                session.document.view.section = Some(line);
            }
            None => {}
        }
    }
}

fn begin(response: &Response, start: Pos2, pane: &Pane<'_>, session: &Session) -> Drag {
    match pane.section_end_at(start, &session.document.view) {
        _ if !response.dragged_by(PointerButton::Primary) => Drag::Pan,
        Some(end) => Drag::SectionEnd(end),
        None if pane.is_plan => Drag::Pan,
        None => Drag::Orbit,
    }
}
