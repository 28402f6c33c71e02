//! The open document, the view of it, and the work that goes on behind them.
//!
//! A [`Session`] holds three parts, and does whatever needs more than one of them:
//!
//! | Part | Holds |
//! |---|---|
//! | [`OpenDocument`] | The content, its history and its file |
//! | [`Viewer`] | One view of the content: its settings, its selection and its own pictures |
//! | [`Worker`] | Background work that belongs to no view: opening, exporting, looking for advice |
//!
//! `receive` takes in finished work, even while the window is hidden. Between `start_frame` and `finish_frame` the
//! panels edit the content and the view in place; `finish_frame` commits the edits and asks for a picture of them.

mod document;
mod editing;
pub(super) mod fairing;
mod opening;
mod sliding;
pub(super) mod store;
mod viewer;
mod worker;

use std::sync::Arc;

pub(super) use document::OpenDocument;
pub(super) use viewer::Viewer;
pub(super) use worker::{JobOutcome, Worker};

use crate::app::base::advice::Notice;
use crate::app::commands::export::Subject;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::core::mesh::domain::Role;
use crate::core::scheme::{Keep, Scheme};
use crate::document::DocumentData;
use crate::document::drawing::CurveKind;
use crate::document::view::Plot;
use crate::model::Model;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;

pub(super) struct Session {
    pub context: egui::Context,
    pub document: OpenDocument,
    pub viewer: Viewer,
    pub worker: Worker,
    /// What went wrong last, until it is dismissed or the content changes.
    pub error: Option<Error>,
    pub notes: Vec<Notice>,
}

impl Session {
    pub fn new(context: egui::Context) -> Self {
        let theme = Theme { dark: context.theme() == egui::Theme::Dark, ..Theme::default() };
        Self {
            document: OpenDocument::empty(),
            viewer: Viewer::new(theme),
            worker: Worker::new(context.clone()),
            error: None,
            notes: Vec::new(),
            context,
        }
    }

    /// The picture, if its verdicts are those of the document as it stands.
    pub fn current(&self) -> Option<&Arc<Picture>> {
        self.viewer.picture_of(&self.document.content)
    }

    /// The latest word on overshoot, and whether it is about the document as it stands.
    pub fn overshoot(&self) -> Option<(&Note, bool)> {
        let (content, advice) = self.worker.overshoot()?;
        Some((advice, *content == self.document.content))
    }

    /// The document to write to a file. While a drag passes through content that has no surface, and so would not
    /// open again, this is the last content that had one.
    pub fn document_to_save(&self) -> DocumentData {
        let is_refused = self.document.refused.as_ref() == Some(&self.document.content);
        let content = match &self.viewer.picture {
            // Equal content can still differ in the solver's answer, and the picture's is the one on show.
            Some(picture) if is_refused || *picture.model.content() == self.document.content => picture.model.content(),
            _ => &self.document.content,
        };
        DocumentData { content: content.clone(), view: self.viewer.view.clone() }
    }

    /// Work for the background, since the picture may not have caught up with the document.
    pub fn subject_to_export(&self) -> impl FnOnce(&Progress) -> Result<Subject> + Send + use<> {
        let DocumentData { content, view } = self.document_to_save();
        let picture = self.viewer.picture.clone();
        let theme = self.viewer.theme;
        let title = self.document.name();
        move |progress| {
            let model = Model::build(&content, picture.as_ref().map(|picture| &picture.model), progress)?;
            Ok(Subject { model, view, theme, title })
        }
    }

    /// Whether closing the document would lose work, on its content or on the view that its file holds.
    pub fn has_unsaved_changes(&self) -> bool {
        self.document.is_dirty() || self.has_unsaved_view()
    }

    /// What the window changes by itself does not count.
    fn has_unsaved_view(&self) -> bool {
        let (Some(saved), Some(picture)) = (&self.document.saved_view, &self.viewer.picture) else { return false };
        let mut view = self.viewer.view.clone();
        // The plan comes up for as long as a curve is drawn.
        if self.viewer.drawing.is_some() {
            view.panes = saved.panes;
        }
        // A plot that does not apply gives way to the first that does.
        let stand_in = Plot::ALL.iter().copied().find(|plot| plot.applies_to(&picture.model));
        if !saved.plot.applies_to(&picture.model) && view.plot == stand_in.unwrap_or(Plot::Section) {
            view.plot = saved.plot;
        }
        !document::is_same_but_for_framing(&view, saved)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.viewer.is_busy()
    }

    /// The progress to show: that of the first slow task, in the order in which Cancel stops them.
    pub fn progress(&self) -> Option<&Progress> {
        self.worker.progress().or_else(|| self.viewer.progress())
    }

    /// Stops one piece of work: the worker's if it has any, or else settling, or else an edit's picture.
    pub fn cancel(&mut self) {
        if self.worker.cancel_one() || self.viewer.cancel_settling() {
            return;
        }
        self.viewer.revert(&mut self.document);
    }

    /// A hole needs an outline to lie in.
    pub fn begin_drawing(&mut self, kind: CurveKind) {
        let Some(scattered) = self.document.content.scattered() else { return };
        if kind == CurveKind::Hole && !scattered.domain.sketch.has(Role::Outline) {
            self.error = Some(Error::new(ErrorKind::Unsupported, "a hole lies inside an outline, so draw that first"));
            return;
        }
        self.viewer.begin_drawing(kind);
    }

    pub fn choose_scheme(&mut self, scheme: Scheme) {
        if let Some(scattered) = self.document.content.scattered_mut() {
            scattered.options.choose_scheme(Some(scheme));
        }
    }

    /// Also watches the shape, so that its proof is in sight.
    pub fn choose_keep(&mut self, keep: Keep) {
        if let Some(scattered) = self.document.content.scattered_mut() {
            scattered.options.choose_keep(keep);
            self.viewer.view.watch = keep.property().or(self.viewer.view.watch);
        }
    }

    /// Takes in whatever background work has ended.
    pub fn receive(&mut self) {
        self.receive_opening();
        for outcome in self.worker.finished_jobs() {
            match outcome {
                Ok(outcome) => self.finish_job(outcome),
                Err(error) => self.error = Some(error),
            }
        }
        self.viewer.receive(&mut self.document, &mut self.error);
        if let Err(error) = self.worker.receive_overshoot() {
            self.error = Some(error);
        }
        self.worker.receive_nearest(&self.document.content, self.error.as_ref());
    }

    /// Undoes a drag that was cancelled or that ended badly.
    pub fn start_frame(&mut self) {
        let escaped = self.context.input(|input| input.key_pressed(egui::Key::Escape));
        if escaped && self.document.history.cancel(&mut self.document.content) {
            self.context.stop_dragging();
        }
        if !is_in_gesture(&self.context)
            && let Some(refused) = self.document.refused.take()
            && refused == self.document.content
        {
            if let Some(error) = &mut self.error {
                let restored = self.viewer.picture.as_ref().and_then(|picture| picture.model.content().scattered());
                if let Some(restored) = restored {
                    error.went_back_to_scheme(restored.options.likely_scheme().name());
                }
                self.worker.seek_nearest(refused, error, &self.viewer);
            }
            self.viewer.revert(&mut self.document);
        }
    }

    /// Commits this frame's edits unless a gesture goes on, and asks for a picture of them.
    pub fn finish_frame(&mut self) {
        let is_at_rest = !is_in_gesture(&self.context);
        if is_at_rest {
            self.apply_transform();
        }
        self.document.keep_to_mirrors();
        self.document.carry_edits(self.viewer.picture.as_ref().map(|picture| &picture.model), is_at_rest);
        if is_at_rest {
            self.document.commit();
            if let Some(picture) = self.current().cloned() {
                self.worker.check_overshoot(picture);
            }
        }
        self.viewer.follow(&self.context, &self.document.content);
    }

    fn finish_job(&mut self, outcome: JobOutcome) {
        if let Some([before, after]) = outcome.edit {
            if before != self.document.content {
                let cause = "the document changed while that was being prepared; try again";
                self.error = Some(Error::new(ErrorKind::Cancelled, cause));
                return;
            }
            self.document.content = after;
            // The sites may have new numbers, which `keep_to_mirrors` must not take for moves.
            self.document.commit();
        }
        self.notes.extend(outcome.notes);
    }
}

/// Whether the user is in the middle of a drag, which becomes one undo step when it ends.
fn is_in_gesture(context: &egui::Context) -> bool {
    context.input(|input| input.pointer.any_down())
}
