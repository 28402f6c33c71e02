//! Drawing a curve, and the other edits of curves and mirrors.

use egui::{Key, Modifiers, Ui};
use glam::DVec3;

use super::state::{Drawing, Session};
use crate::core::mesh::domain::Mirror;
use crate::document::Content;
use crate::document::drawing::{CurveKind, Draft};
use crate::document::view::{Layer, Panes};
use crate::model::edit::Item;

impl Session {
    /// An outline or a hole is drawn in plan, so that view comes up until it is done.
    pub fn begin_drawing(&mut self, kind: CurveKind) {
        self.cancel_drawing();
        self.select(None);
        let view = &mut self.document.view;
        view.layers.extend([Layer::Curves, Layer::Points]);
        self.drawing = Some(Drawing { draft: Draft::new(kind), panes_before: view.panes });
        if kind != CurveKind::Crease && view.panes == Panes::Space {
            view.panes = Panes::Plan;
        }
    }

    pub fn cancel_drawing(&mut self) {
        if let Some(drawing) = self.drawing.take() {
            self.document.view.panes = drawing.panes_before;
        }
    }

    /// Adds the curve as one undo step. If that cannot be done, the drawing goes on.
    pub fn finish_drawing(&mut self) {
        let Some(Drawing { draft, .. }) = &mut self.drawing else { return };
        let Some(scattered) = self.document.content.scattered() else { return };
        let (drawn, points) = match scattered.with_curve(draft) {
            Ok(outcome) => outcome,
            Err(error) => {
                draft.closed = false;
                self.error = Some(error);
                return;
            }
        };
        match draft.kind {
            // It lies on the surface, and the next step is to lift it.
            CurveKind::Crease => self.selection = points.into_iter().map(Item::Site).collect(),
            CurveKind::Outline => self.document.view.stage = None,
            CurveKind::Hole => {}
        }
        self.document.content = Content::Scattered(drawn);
        // The sites have new numbers, which `keep_to_mirrors` must not take for moves.
        self.history.commit(&self.document.content);
        self.cancel_drawing();
    }

    /// While a curve is drawn, its keys come before the shortcuts.
    pub fn take_drawing_keys(&mut self, ui: &Ui) {
        let has_dialog = ui.memory(|memory| memory.top_modal_layer().is_some());
        if ui.text_edit_focused() || has_dialog {
            return;
        }
        let Some(drawing) = &mut self.drawing else { return };
        let pressed = |modifiers: Modifiers, key: Key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Backspace) || pressed(Modifiers::COMMAND, Key::Z) {
            drawing.draft.clicks.pop();
        } else if pressed(Modifiers::NONE, Key::Enter) {
            self.finish_drawing();
        } else if pressed(Modifiers::NONE, Key::Escape) {
            self.cancel_drawing();
        }
    }

    pub fn insert_curve_point(&mut self, curve: usize, at: DVec3) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let site = scattered.insert_point(curve, at);
        self.select(site.map(Item::Site));
    }

    pub fn remove_curve(&mut self, curve: usize) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.remove_curve(curve);
        self.select(None);
    }

    pub fn set_mirror(&mut self, mirror: Mirror) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.set_mirror(mirror);
        self.document.view.layers.insert(Layer::Curves);
        self.cancel_drawing();
        self.select(None);
    }

    /// Holds the sites that this gesture has moved, in whatever way, to their side of the mirrors.
    pub(super) fn keep_to_mirrors(&mut self) {
        if let Some(before) = self.history.committed().scattered()
            && let Some(scattered) = self.document.content.scattered_mut()
        {
            scattered.keep_to_mirrors(before);
        }
    }
}
