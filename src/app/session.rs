//! The open document, and the picture that follows it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::task::{Follower, Task};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::FitOptions;
use crate::document::examples;
use crate::document::examples::Example;
use crate::document::history::History;
use crate::document::view::Viewpoint;
use crate::document::{Content, Document, Scattered};
use crate::io::{Opened, Source};
use crate::model::edit::Item;
use crate::scene::picture::{Alone, Look, Picture};
use crate::scene::theme::Theme;

pub(super) struct Session {
    pub context: egui::Context,
    /// Panels edit this in place; the picture catches up in the background.
    pub document: Document,
    /// The newest picture, which may be of an older state. `None` until something has been opened.
    pub picture: Option<Arc<Picture>>,
    pub history: History,
    /// The content that the file holds. `None` for recovered work, which no file of the user's holds.
    saved: Option<Content>,
    /// The recovery copy that was just opened, until the store takes it over.
    pub recovered: Option<PathBuf>,
    pub path: Option<PathBuf>,
    pub example: Option<&'static Example>,
    pub selection: BTreeSet<Item>,
    /// Which patch of the selected triangle to show in place of the blend.
    pub alone: Option<usize>,
    /// Whether to show the B-spline of the selected control point.
    pub shows_basis: bool,
    pub shows_derivative: bool,
    pub error: Option<Error>,
    pub notes: Vec<String>,
    pub theme: Theme,
    /// Content that has no surface. A drag may pass through it, but not end there.
    refused: Option<Content>,
    builder: Follower<(Content, Look), Picture>,
    opening: Option<Task<Opening>>,
    /// The content that the user agreed to give up for what is being opened.
    given_up: Option<Content>,
    errands: Vec<Task<Errand>>,
    /// A table that did not open as it was, and might with other choices.
    pub needs_choices: Option<Source>,
}

/// The result of work that the user asked for and need not wait for.
pub(super) struct Errand {
    pub notes: Vec<String>,
    /// The content that the work started from, and what it made of it.
    pub edit: Option<[Content; 2]>,
}

enum Opening {
    Arrived(Box<Arrival>),
    NeedsChoices(Box<Source>, Error),
}

enum Origin {
    New,
    Source(Box<Source>),
    Recovery(PathBuf),
}

/// A document that is ready to be shown.
struct Arrival {
    origin: Origin,
    opened: Opened,
    picture: Picture,
    /// Why the fit options that were asked for had to be dropped.
    refusal: Option<Error>,
}

impl Session {
    pub fn new(context: egui::Context) -> Self {
        let empty = Content::Scattered(Scattered::default());
        Self {
            document: empty.clone().into(),
            history: History::new(empty.clone()),
            saved: Some(empty),
            recovered: None,
            shows_basis: false,
            shows_derivative: false,
            picture: None,
            path: None,
            example: None,
            selection: BTreeSet::new(),
            alone: None,
            error: None,
            notes: Vec::new(),
            theme: Theme { dark: context.theme() == egui::Theme::Dark, ..Theme::default() },
            refused: None,
            builder: Follower::default(),
            opening: None,
            given_up: None,
            errands: Vec::new(),
            needs_choices: None,
            context,
        }
    }

    pub fn open(&mut self, source: Source) {
        let theme = self.theme;
        self.begin_opening(move |progress| match source.open(progress) {
            Ok(opened) => arrive((opened, Origin::Source(source.into())), theme, progress),
            Err(error) if source.preview().is_some() => Ok(Opening::NeedsChoices(source.into(), error)),
            Err(error) => Err(error),
        });
    }

    fn begin_opening(&mut self, job: impl FnOnce(&Progress) -> Result<Opening> + Send + 'static) {
        self.given_up = Some(self.document.content.clone());
        self.opening = Some(Task::spawn(&self.context, job));
    }

    pub fn run_errand(&mut self, job: impl FnOnce(&Progress) -> Result<Errand> + Send + 'static) {
        self.errands.push(Task::spawn(&self.context, job));
    }

    fn finish_errand(&mut self, outcome: Result<Errand>) {
        match outcome {
            Ok(Errand { edit: Some([before, _]), .. }) if before != self.document.content => {
                self.error = Some(Error::new(
                    ErrorKind::BadOption,
                    "the document changed while that was being prepared; try again",
                ));
            }
            Ok(Errand { notes, edit }) => {
                self.notes.extend(notes);
                edit.into_iter().for_each(|[_, after]| self.document.content = after);
            }
            Err(error) => self.error = Some(error),
        }
    }

    pub fn start(&mut self, document: Document) {
        self.fetch(|_| Ok((Opened { document, notes: Vec::new() }, Origin::New)));
    }

    pub fn recover(&mut self, path: PathBuf) {
        self.fetch(move |progress| Ok((Source::new(&path).open(progress)?, Origin::Recovery(path))));
    }

    fn fetch(&mut self, read: impl FnOnce(&Progress) -> Result<(Opened, Origin)> + Send + 'static) {
        let theme = self.theme;
        self.begin_opening(move |progress| arrive(read(progress)?, theme, progress));
    }

    pub fn is_dirty(&self) -> bool {
        self.saved.as_ref() != Some(&self.document.content)
    }

    pub fn mark_saved(&mut self, path: PathBuf, content: Content) {
        (self.path, self.saved) = (Some(path), Some(content));
    }

    /// The document as it stands, unless it is in the middle of a drag that was refused and would not open.
    pub fn presentable_document(&self) -> Document {
        let refused = self.picture.as_ref().filter(|_| self.refused.as_ref() == Some(&self.document.content));
        Document {
            content: refused.map_or(&self.document.content, |picture| &picture.model.content).clone(),
            view: self.document.view.clone(),
        }
    }

    /// Whether the user is in the middle of a drag, which becomes one undo step when it ends.
    fn is_in_gesture(&self) -> bool {
        self.context.input(|input| input.pointer.any_down())
    }

    /// Takes in whatever background work has ended.
    pub fn receive(&mut self) {
        match Task::take_result(&mut self.opening) {
            Some(Ok(Opening::Arrived(arrival))) => self.adopt(*arrival),
            Some(Ok(Opening::NeedsChoices(source, error))) => {
                (self.needs_choices, self.error) = (Some(*source), Some(error))
            }
            Some(Err(error)) => self.error = Some(error),
            None => {}
        }
        for mut slot in std::mem::take(&mut self.errands).into_iter().map(Some) {
            Task::take_result(&mut slot).into_iter().for_each(|outcome| self.finish_errand(outcome));
            self.errands.extend(slot);
        }
        match self.builder.receive() {
            Some((_, Ok(picture))) => self.show(picture),
            Some(((content, _), Err(error))) if content == self.document.content => {
                (self.error, self.refused) = (Some(error), Some(content));
            }
            _ => {}
        }
        if self.context.input(|input| input.key_pressed(egui::Key::Escape))
            && self.history.cancel(&mut self.document.content)
        {
            self.context.stop_dragging();
        }
        if !self.is_in_gesture() && self.refused.take().is_some_and(|refused| refused == self.document.content) {
            self.revert();
        }
    }

    fn adopt(&mut self, Arrival { origin, opened, picture, refusal }: Arrival) {
        if self.given_up.take().is_none_or(|given_up| given_up != self.document.content) && self.is_dirty() {
            self.error = Some(Error::new(
                ErrorKind::BadOption,
                "this document was edited while another was being opened, so it was kept; open the other again",
            ));
            return;
        }
        self.builder.abandon();
        let content = picture.model.content.clone();
        (self.history, self.saved) = (History::new(content.clone()), Some(content.clone()));
        (self.document, self.example, self.path) = (Document { content, ..opened.document }, None, None);
        match origin {
            Origin::New => {}
            Origin::Recovery(path) => (self.saved, self.recovered) = (None, Some(path)),
            Origin::Source(source) => {
                self.example = source.example_name().and_then(|name| examples::find(name).ok());
                self.path = self.example.is_none().then_some(source.path);
            }
        }
        self.select(None);
        (self.shows_basis, self.shows_derivative) = (false, false);
        self.show(picture);
        (self.notes, self.error) = (opened.notes, refusal);
    }

    fn show(&mut self, picture: Picture) {
        if let Some(shown) = &self.picture {
            if shown.model.content != picture.model.content {
                self.error = None;
            }
            if shown.model.surface.mesh().frame.y_scale != picture.model.surface.mesh().frame.y_scale {
                self.document.view.stage = None;
            }
            // Only sites keep their numbers on another mesh.
            let counts = |picture: &Picture| {
                (picture.model.level, picture.model.sites().len(), picture.model.surface.triangle_count())
            };
            if counts(shown) != counts(&picture) {
                self.selection.retain(|item| matches!(item, Item::Site(_)));
            }
        }
        let view = &mut self.document.view;
        if picture.look.stage.is_none() && view.stage.is_none() {
            (self.shows_basis, self.shows_derivative) = (false, false);
            view.stage = (!picture.model.is_study()).then_some(picture.stage);
            view.camera = picture.framed(view.camera, view.height);
            view.plan_camera = picture.framed(Viewpoint::Top.pose(), view.height);
        }
        if picture.model.content == self.document.content {
            self.selection.retain(|&item| picture.has(item));
        }
        self.picture = Some(Arc::new(picture));
    }

    /// Goes back to the last state that had a surface.
    fn revert(&mut self) {
        self.builder.abandon();
        if let Some(picture) = &self.picture {
            self.document.content = picture.model.content.clone();
            self.history.roll_back(&picture.model.content);
            (self.document.view.watch, self.document.view.level) = (picture.look.question.property, picture.look.level);
        }
    }

    pub fn cancel(&mut self) {
        if self.opening.take().is_none() && self.errands.pop().is_none() {
            self.revert();
        }
    }

    /// Commits this frame's edits unless a gesture goes on, and sets the picture after them.
    pub fn finish_frame(&mut self) {
        if !self.is_in_gesture() {
            self.history.commit(&self.document.content);
        }
        if let Some(shown) = self.picture.clone() {
            let wanted = (self.document.content.clone(), self.look(&shown));
            if wanted.0 == shown.model.content && wanted.1 == shown.look {
                self.builder.abandon();
            } else {
                self.builder.follow(&self.context, wanted, move |(content, look), progress| {
                    Picture::of(&content, look, Some(&shown), progress)
                });
            }
        }
    }

    fn look(&self, shown: &Picture) -> Look {
        let look = Look::new(&self.document.view, self.theme);
        // The focus matters only to thinned overlays, and they follow it once the camera rests.
        let follows_camera =
            shown.thinned && !self.context.input(|input| input.pointer.any_down() || input.is_scrolling());
        let alone = self.selected_triangles().next().zip(self.alone).map(|(triangle, part)| Alone { triangle, part });
        let basis = self.selection.first().filter(|_| self.shows_basis).and_then(|item| match *item {
            Item::Control { vertex, corner } => Some((vertex, corner)),
            _ => None,
        });
        Look {
            alone,
            basis,
            derivative: self.shows_derivative,
            focus: if follows_camera { look.focus } else { shown.look.focus },
            ..look
        }
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || !self.errands.is_empty() || self.builder.task().is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.opening
            .as_ref()
            .and_then(Task::slow)
            .or_else(|| self.errands.last()?.slow())
            .or_else(|| self.builder.task()?.slow())
    }

    /// The picture, if its verdicts are those of the document as it stands.
    pub fn current(&self) -> Option<&Arc<Picture>> {
        self.picture.as_ref().filter(|picture| {
            picture.model.content == self.document.content && picture.look.asks_as(&self.document.view)
        })
    }

    pub fn name(&self) -> String {
        let file = self.path.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
        file.unwrap_or_else(|| self.example.map_or("Untitled", |example| example.title).to_owned())
    }

    pub fn select(&mut self, item: Option<Item>) {
        (self.selection, self.alone) = (item.into_iter().collect(), None);
    }

    /// A click: it selects one item, or with `toggles` adds it to the selection or takes it out.
    pub fn pick(&mut self, item: Option<Item>, toggles: bool) {
        match item {
            _ if !toggles => self.select(item),
            Some(item) if !self.selection.remove(&item) => _ = self.selection.insert(item),
            _ => {}
        }
    }

    pub fn selected_sites(&self) -> impl Iterator<Item = SiteId> {
        self.selection.iter().filter_map(|item| if let Item::Site(site) = item { Some(*site) } else { None })
    }

    pub fn selected_triangles(&self) -> impl Iterator<Item = TriangleId> {
        self.selection
            .iter()
            .filter_map(|item| if let Item::Triangle(triangle) = item { Some(*triangle) } else { None })
    }
}

/// Data that refuse the fit options still open without them, so that the user can see the sites at fault.
fn arrive((mut opened, origin): (Opened, Origin), theme: Theme, progress: &Progress) -> Result<Opening> {
    let look = Look::new(&opened.document.view, theme);
    let refusal = match Picture::of(&opened.document.content, look.clone(), None, progress) {
        Ok(picture) => return Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: None }))),
        Err(error) => {
            if let Origin::Source(source) = &origin {
                error.in_file(&source.path)
            } else {
                error
            }
        }
    };
    let constrained =
        opened.document.content.scattered_mut().filter(|scattered| scattered.options != FitOptions::default());
    constrained.ok_or_else(|| refusal.clone())?.options = FitOptions::default();
    let picture = Picture::of(&opened.document.content, look, None, progress).map_err(|_| refusal.clone())?;
    Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: Some(refusal) })))
}
