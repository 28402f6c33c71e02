//! What a session holds, and what can be asked of it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arrival::Opening;
use crate::app::provenance::Provenance;
use crate::app::task::{Follower, Task};
use crate::core::base::error::{Error, Result};
use crate::core::base::progress::Progress;
use crate::core::scheme::fair::Misfit;
use crate::core::verdict::Property;
use crate::document::drawing::Draft;
use crate::document::examples::Example;
use crate::document::history::History;
use crate::document::view::Panes;
use crate::document::{Content, DocumentData, Scattered};
use crate::io::Source;
use crate::model::advice::Advice;
use crate::model::edit::{Aids, Item, Transform};
use crate::scene::picture::{Look, Picture};
use crate::scene::theme::Theme;

pub(in crate::app) struct Session {
    pub context: egui::Context,
    /// Panels edit this in place; the picture catches up in the background.
    pub document: DocumentData,
    /// The newest picture, which may be of an older state. `None` until something has been opened.
    pub picture: Option<Arc<Picture>>,
    /// Stands in for the picture, without the kept shape, from the start of a drag until the picture catches up.
    pub preview: Option<Arc<Picture>>,
    pub drawing: Option<Drawing>,
    pub history: History,
    /// The recovery copy that was just opened, until the store takes it over.
    pub recovered: Option<PathBuf>,
    pub path: Option<PathBuf>,
    pub example: Option<&'static Example>,
    pub selection: BTreeSet<Item>,
    pub aids: Aids,
    /// Edits of the selection that wait for the picture to catch up, the oldest first.
    pub transforms: Vec<Transform>,
    /// Which patch of the selected triangle to show in place of the blend.
    pub alone: Option<usize>,
    /// Whether to show the B-spline of the selected control point.
    pub shows_basis: bool,
    pub shows_derivative: bool,
    pub error: Option<Error>,
    /// What smoothing can do about the error.
    pub offer: Option<Offer>,
    pub notes: Vec<String>,
    pub theme: Theme,
    /// A table that did not open as it was, and might with other choices.
    pub needs_choices: Option<Source>,
    /// The file that the document was read from, with the choices that read it.
    pub imported: Option<Source>,

    /// Counts the documents that have been opened, so that late news of an earlier one can be told apart.
    pub(super) generation: u64,
    /// The name that recovered work had.
    pub(super) recovered_name: Option<String>,
    /// The content that the file holds. `None` for recovered work, which no file of the user's holds.
    pub(super) saved: Option<Content>,
    /// Content that has no surface. A drag may pass through it, but not end there.
    pub(super) refused: Option<Content>,
    pub(super) builder: Follower<(Content, Look), Picture>,
    pub(super) previewer: Follower<(Content, Look), Picture>,
    /// Settles the triangles that are pending in the picture on show.
    pub(super) settler: Follower<(), Picture>,
    pub(super) examiner: Follower<Content, Option<Advice>>,
    /// The content that was last examined for overshoot, and what was found.
    pub(super) examined: Option<(Content, Option<Advice>)>,
    pub(super) opening: Option<Task<Opening>>,
    /// The content that the user agreed to give up for what is being opened.
    pub(super) given_up: Option<Content>,
    pub(super) errands: Vec<Task<Errand>>,
}

/// A curve that is being drawn.
pub(in crate::app) struct Drawing {
    pub draft: Draft,
    /// The views to go back to.
    pub(super) panes_before: Panes,
}

/// The result of work that the user asked for and need not wait for.
pub(in crate::app) struct Errand {
    pub notes: Vec<String>,
    /// The content that the work started from, and what it made of it.
    pub edit: Option<[Content; 2]>,
}

/// A smoothed surface in place of a fit that was refused.
pub(in crate::app) struct Offer {
    pub refusal: Error,
    /// The content that the document went back to.
    pub(super) instead_of: Content,
    /// What was watched when the fit was asked for.
    pub(super) watch: Option<Property>,
    pub(super) search: Option<Task<Nearest>>,
    /// `None` while the search goes on.
    pub found: Option<Result<Nearest>>,
}

pub(in crate::app) struct Nearest {
    pub(super) content: Content,
    pub misfit: Misfit,
}

impl Session {
    pub fn new(context: egui::Context) -> Self {
        let empty = Content::Scattered(Scattered::default());
        let theme = Theme { dark: context.theme() == egui::Theme::Dark, ..Theme::default() };
        Self {
            context,
            document: empty.clone().into(),
            picture: None,
            preview: None,
            drawing: None,
            history: History::new(empty.clone()),
            recovered: None,
            path: None,
            example: None,
            selection: BTreeSet::new(),
            aids: Aids::default(),
            transforms: Vec::new(),
            alone: None,
            shows_basis: false,
            shows_derivative: false,
            error: None,
            offer: None,
            notes: Vec::new(),
            theme,
            needs_choices: None,
            imported: None,
            generation: 0,
            recovered_name: None,
            saved: Some(empty),
            refused: None,
            builder: Follower::default(),
            previewer: Follower::default(),
            settler: Follower::default(),
            examiner: Follower::default(),
            examined: None,
            opening: None,
            given_up: None,
            errands: Vec::new(),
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

    pub fn provenance(&self) -> Provenance {
        Provenance { name: self.name(), path: self.path.clone() }
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The picture, if its verdicts are those of the document as it stands.
    pub fn current(&self) -> Option<&Arc<Picture>> {
        let picture = self.picture.as_ref()?;
        let is_current = *picture.model.content() == self.document.content && picture.look.asks_as(&self.document.view);
        is_current.then_some(picture)
    }

    /// Whether closing the document would lose work. Moving the sliders of a lesson is not work.
    pub fn is_dirty(&self) -> bool {
        let Some(saved) = &self.saved else { return true };
        if self.example.is_some() && self.path.is_none() {
            return !saved.has_same_data(&self.document.content);
        }
        *saved != self.document.content
    }

    /// Whether the user has made a lesson their own, by saving it or by adding or removing sites.
    pub fn has_outgrown_lesson(&self) -> bool {
        let site_count = |content: &Content| content.scattered().map_or(0, |scattered| scattered.sites.len());
        self.path.is_some() || self.saved.as_ref().map(site_count) != Some(site_count(&self.document.content))
    }

    pub fn mark_saved(&mut self, path: PathBuf, content: Content) {
        self.path = Some(path);
        self.saved = Some(content);
    }

    /// The document to write to a file. While a drag passes through content that has no surface, and so would not
    /// open again, this is the last content that had one.
    pub fn presentable_document(&self) -> DocumentData {
        let is_refused = self.refused.as_ref() == Some(&self.document.content);
        let content = match &self.picture {
            Some(picture) if is_refused => picture.model.content(),
            _ => &self.document.content,
        };
        DocumentData { content: content.clone(), view: self.document.view.clone() }
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some()
            || !self.errands.is_empty()
            || self.builder.task().is_some()
            || self.previewer.task().is_some()
            || self.settler.task().is_some()
            || self.examiner.task().is_some()
            || self.search().is_some()
    }

    /// The search for a surface to offer, while it goes on.
    pub(super) fn search(&self) -> Option<&Task<Nearest>> {
        self.offer.as_ref()?.search.as_ref()
    }

    /// The progress to show: that of the first slow task, in the order in which Cancel stops them.
    pub fn progress(&self) -> Option<&Progress> {
        let opening = self.opening.as_ref().and_then(Task::slow);
        let errand = self.errands.last().and_then(Task::slow);
        let building = self.builder.task().and_then(Task::slow);
        let settling = self.settler.task().and_then(Task::slow);
        let searching = self.search().and_then(Task::slow);
        opening.or(errand).or(searching).or(building).or(settling)
    }
}
