//! The document that is open: its content, its history, and the file that it belongs to.

use std::path::{Path, PathBuf};

use super::sliding::Sliding;
use super::store::Identity;
use crate::document::examples::{self, Example};
use crate::document::history::History;
use crate::document::view::View;
use crate::document::{Content, DocumentData, Scattered};
use crate::io::Source;
use crate::io::formats::Format;
use crate::model::Model;

pub(in crate::app) struct OpenDocument {
    /// Panels edit this in place; the picture catches up in the background.
    pub content: Content,
    pub history: History,
    pub path: Option<PathBuf>,
    pub example: Option<&'static Example>,
    /// The file that the document was read from, with the choices that read it.
    pub imported: Option<Source>,
    /// The recovery copy that was just opened, until the store takes it over.
    pub recovered: Option<PathBuf>,
    /// Content that has no surface. A drag may pass through it, but not end there.
    pub(super) refused: Option<Content>,
    sliding: Option<Sliding>,
    /// Counts the documents that have been opened, so that late news of an earlier one can be told apart.
    generation: u64,
    /// The name that recovered work had.
    recovered_name: Option<String>,
    /// The content that the file holds. `None` for recovered work, which no file of the user's holds.
    saved: Option<Content>,
    /// The view that the file holds. Only a .drape file holds one.
    pub(super) saved_view: Option<View>,
}

/// Where a document came from.
pub(super) enum Origin {
    New,
    Source(Box<Source>),
    /// The path of the copy, and what it is a copy of.
    Recovery(PathBuf, Identity),
}

impl OpenDocument {
    /// What the window holds until something has been opened.
    pub(super) fn empty() -> Self {
        Self::untitled(Content::Scattered(Scattered::default()), 0)
    }

    fn untitled(content: Content, generation: u64) -> Self {
        Self {
            history: History::new(content.clone()),
            saved: Some(content.clone()),
            content,
            path: None,
            example: None,
            imported: None,
            recovered: None,
            refused: None,
            sliding: None,
            generation,
            recovered_name: None,
            saved_view: None,
        }
    }

    /// Becomes another document, with no history.
    pub(super) fn replace(&mut self, content: Content, view: &View, origin: Origin) {
        *self = Self::untitled(content, self.generation + 1);
        match origin {
            Origin::New => {}
            Origin::Recovery(copy, identity) => {
                self.saved = None;
                self.recovered = Some(copy);
                self.recovered_name = Some(identity.name);
                self.path = identity.path;
            }
            Origin::Source(source) => {
                self.example = source.example_name().and_then(|name| examples::find(name).ok());
                if self.example.is_none() {
                    if Format::of(&source.path) == Some(Format::Document) {
                        self.saved_view = Some(view.clone());
                    }
                    self.path = Some(source.path.clone());
                    self.imported = Some(*source);
                }
            }
        }
    }

    /// The name of the file, or else of the recovered work or the example.
    pub fn name(&self) -> String {
        if let Some(file) = self.path.as_deref().and_then(Path::file_name) {
            return file.to_string_lossy().into_owned();
        }
        if let Some(name) = &self.recovered_name {
            return name.clone();
        }
        self.example.map_or("Untitled", |example| example.title).to_owned()
    }

    pub fn identity(&self) -> Identity {
        Identity { name: self.name(), path: self.path.clone() }
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Whether the content has changes that are not saved. Moving the sliders of a lesson is not work.
    pub fn is_dirty(&self) -> bool {
        let Some(saved) = &self.saved else { return true };
        if self.example.is_some() && self.path.is_none() {
            return !saved.has_same_data(&self.content);
        }
        *saved != self.content
    }

    /// Whether the user has made a lesson their own, by saving it or by adding or removing sites.
    pub fn has_outgrown_lesson(&self) -> bool {
        let site_count = |content: &Content| content.scattered().map_or(0, |scattered| scattered.sites.len());
        self.path.is_some() || self.saved.as_ref().map(site_count) != Some(site_count(&self.content))
    }

    pub fn mark_saved(&mut self, path: PathBuf, saved: DocumentData) {
        self.path = Some(path);
        self.saved = Some(saved.content);
        self.saved_view = Some(saved.view);
    }

    /// Makes one undo step of all that has changed since the last.
    pub fn commit(&mut self) {
        self.history.commit(&self.content);
    }

    pub fn undo(&mut self) {
        self.history.undo(&mut self.content);
    }

    pub fn redo(&mut self) {
        self.history.redo(&mut self.content);
    }

    /// Goes back to `good` content, as if the steps after it had never been made.
    pub(super) fn roll_back(&mut self, good: &Content) {
        self.content = good.clone();
        self.history.roll_back(good);
    }

    /// A model completes the content that was `asked` for with what it measured and chose. The document keeps that.
    pub(super) fn take_over_choices(&mut self, asked: &Content, completed: &Content) {
        self.history.complete(asked, completed);
        if self.content == *asked {
            self.content = completed.clone();
        }
    }

    /// Makes the edits of control triangles follow the sites that this gesture has slid.
    pub(super) fn carry_edits(&mut self, shown: Option<&Model>, is_at_rest: bool) {
        let committed = self.history.committed();
        self.sliding = Sliding::follow(self.sliding.take(), committed, &mut self.content, shown, is_at_rest);
    }

    /// Holds the sites that this gesture has moved, in whatever way, to their side of the mirrors.
    pub(super) fn keep_to_mirrors(&mut self) {
        if let Some(before) = self.history.committed().scattered()
            && let Some(scattered) = self.content.scattered_mut()
        {
            scattered.keep_to_mirrors(before);
        }
    }
}

/// Whether two views differ in no more than where they look from. Looking around is no work to be saved.
pub(super) fn is_same_but_for_framing(view: &View, other: &View) -> bool {
    let reframed = View { camera: other.camera, plan_camera: other.plan_camera, stage: other.stage, ..view.clone() };
    reframed == *other
}
