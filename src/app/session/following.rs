//! Keeps the picture and the history up with the document.
//!
//! `receive` takes in finished work, even while the window is hidden. Between `start_frame` and `finish_frame` the
//! panels edit the document; `finish_frame` commits the edits and asks for a picture of them. A picture may arrive with
//! hard triangles pending. They are settled once nothing newer is wanted.

use std::sync::Arc;

use super::state::Session;
use crate::core::base::error::ErrorKind;
use crate::core::mesh::VertexId;
use crate::document::Content;
use crate::document::view::Viewpoint;
use crate::model::edit::Item;
use crate::scene::picture::{Alone, Look, Picture};

impl Session {
    /// Takes in whatever background work has ended.
    pub fn receive(&mut self) {
        self.receive_opening();
        self.receive_errands();
        self.receive_picture();
        self.receive_preview();
        self.receive_settled();
        self.receive_examination();
        self.receive_nearest();
    }

    /// Undoes a drag that was cancelled or that ended badly.
    pub fn start_frame(&mut self) {
        let escaped = self.context.input(|input| input.key_pressed(egui::Key::Escape));
        if escaped && self.history.cancel(&mut self.document.content) {
            self.context.stop_dragging();
        }
        if !self.is_in_gesture()
            && let Some(refused) = self.refused.take()
            && refused == self.document.content
        {
            self.seek_nearest(refused);
            self.revert();
        }
    }

    /// Commits this frame's edits unless a gesture goes on, and asks for a picture of them.
    pub fn finish_frame(&mut self) {
        if !self.is_in_gesture() {
            self.apply_transform();
        }
        self.keep_to_mirrors();
        if !self.is_in_gesture() {
            self.history.commit(&self.document.content);
            self.examine();
        }
        let Some(shown) = self.picture.clone() else { return };
        let content = self.document.content.clone();
        let look = self.wanted_look(&shown);
        if content == *shown.model.content() {
            self.end_preview();
        } else if self.is_in_gesture() && self.follow_with_preview(&shown, &look) {
            return;
        }
        if content == *shown.model.content() && look == shown.look {
            self.builder.abandon();
            if shown.pending_count() > 0 {
                self.settler.follow(&self.context, (), move |(), progress| shown.settled(progress));
            }
            return;
        }
        self.settler.abandon();
        self.builder.follow(&self.context, (content, look), move |(content, look), progress| {
            Picture::of(&content, look, Some(&shown), progress)
        });
    }

    /// Stops one piece of work: the first of an opening, the newest errand, a search, settling, and an edit's picture.
    pub fn cancel(&mut self) {
        if self.opening.is_some() {
            self.opening = None;
        } else if !self.errands.is_empty() {
            self.errands.pop();
        } else if self.search().is_some() {
            self.offer = None;
        } else if self.builder.task().is_none()
            && let Some(settling) = self.settler.task()
        {
            // Cancelled but not abandoned, it does not start again for this picture.
            settling.progress.cancel();
        } else {
            self.revert();
        }
    }

    /// Whether the user is in the middle of a drag, which becomes one undo step when it ends.
    fn is_in_gesture(&self) -> bool {
        self.context.input(|input| input.pointer.any_down())
    }

    fn receive_picture(&mut self) {
        let Some(((content, _), outcome)) = self.builder.receive() else { return };
        match outcome {
            Ok(picture) => {
                self.take_over_choices(&content, picture.model.content());
                self.show(picture);
            }
            Err(error) if content == self.document.content => {
                self.error = Some(error);
                self.refused = Some(content);
            }
            // The document has moved on from the content that failed.
            Err(_) => {}
        }
    }

    /// A model completes the content that was `asked` for with what it measured and chose. The document keeps that.
    fn take_over_choices(&mut self, asked: &Content, completed: &Content) {
        if asked == completed {
            return;
        }
        self.history.complete(asked, completed);
        if self.document.content == *asked {
            self.document.content = completed.clone();
        }
        // The same request must be answered again if it is made again.
        self.builder.abandon();
    }

    fn receive_settled(&mut self) {
        match self.settler.receive() {
            Some(((), Ok(picture))) => self.show(picture),
            Some(((), Err(error))) if error.kind() != ErrorKind::Cancelled => self.error = Some(error),
            _ => {}
        }
    }

    pub(super) fn show(&mut self, picture: Picture) {
        self.settler.abandon();
        if let Some(shown) = self.picture.clone() {
            self.drop_what_is_outdated(&shown, &picture);
        }
        if picture.look.stage.is_none() && self.document.view.stage.is_none() {
            self.frame_afresh(&picture);
        }
        if *picture.model.content() == self.document.content {
            self.selection.retain(|&item| picture.has(item));
        }
        self.picture = Some(Arc::new(picture));
    }

    /// Drops the error, the framing and the selection, each if it held only for the `old` picture.
    fn drop_what_is_outdated(&mut self, old: &Picture, new: &Picture) {
        if old.model.content() != new.model.content() {
            self.error = None;
        }
        if old.model.surface().mesh().frame.y_scale != new.model.surface().mesh().frame.y_scale {
            self.document.view.stage = None;
        }
        let is_another_mesh = old.model.level() != new.model.level()
            || old.model.surface_level() != new.model.surface_level()
            || old.model.sites().len() != new.model.sites().len()
            || old.model.surface().triangle_count() != new.model.surface().triangle_count();
        if is_another_mesh {
            // Only sites keep their numbers on another mesh.
            self.selection.retain(|item| matches!(item, Item::Site(_)));
        }
    }

    /// Points both cameras at the whole of a picture.
    fn frame_afresh(&mut self, picture: &Picture) {
        self.shows_basis = false;
        self.shows_derivative = false;
        let view = &mut self.document.view;
        // A study is not the surface itself, so its scale must not be kept.
        if !picture.model.is_study() {
            view.stage = Some(picture.stage);
        }
        view.camera = picture.framed(view.camera, view.height);
        view.plan_camera = picture.framed(Viewpoint::Top.pose(), view.height);
    }

    /// Goes back to the last state that had a surface.
    fn revert(&mut self) {
        self.builder.abandon();
        let Some(picture) = &self.picture else { return };
        self.document.content = picture.model.content().clone();
        self.history.roll_back(picture.model.content());
        self.document.view.watch = picture.look.watched();
        self.document.view.level = picture.look.level;
    }

    /// How the next picture should look.
    fn wanted_look(&self, shown: &Picture) -> Look {
        let mut look = Look::new(&self.document.view, self.theme);
        look.alone = self.patch_shown_alone();
        look.basis = self.basis_shown();
        look.derivative = self.shows_derivative;
        // The focus matters only to thinned overlays, and they follow it once the camera rests.
        let camera_moves = self.context.input(|input| input.pointer.any_down() || input.is_scrolling());
        if !shown.thinned || camera_moves {
            look.focus = shown.look.focus;
        }
        look
    }

    fn patch_shown_alone(&self) -> Option<Alone> {
        let triangle = self.selected_triangles().next()?;
        Some(Alone { triangle, part: self.alone? })
    }

    /// The vertex and the corner of the control point whose B-spline is to be shown.
    fn basis_shown(&self) -> Option<(VertexId, usize)> {
        match self.selection.first() {
            Some(&Item::Control { vertex, corner }) if self.shows_basis => Some((vertex, corner)),
            _ => None,
        }
    }
}
