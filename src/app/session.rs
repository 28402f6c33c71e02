//! The open document, and the picture that follows it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec2;

use super::task::{Follower, Task};
use crate::core::error::{Error, Result};
use crate::core::progress::Progress;
use crate::core::scheme::FitOptions;
use crate::document::examples::{self, Example};
use crate::document::view::View;
use crate::document::{Content, Document, Scattered};
use crate::io::{Opened, Source};
use crate::picture::{Alone, Item, Look, Picture, Theme};

pub(super) struct Session {
    pub context: egui::Context,
    /// Panels edit this in place; the picture catches up in the background.
    pub document: Document,
    /// The newest picture, which may be of an older state. `None` until something has been opened.
    pub picture: Option<Arc<Picture>>,
    pub path: Option<PathBuf>,
    pub example: Option<&'static Example>,
    pub selection: BTreeSet<Item>,
    /// Which patch of the selected triangle to show in place of the blend.
    pub alone: Option<usize>,
    pub error: Option<Error>,
    pub notes: Vec<String>,
    pub theme: Theme,
    builder: Follower<(Content, Look), Picture>,
    opening: Option<Task<Arrival>>,
}

/// A document that is ready to be shown.
struct Arrival {
    source: Source,
    opened: Opened,
    picture: Picture,
    /// Why the fit options that were asked for had to be dropped.
    refusal: Option<Error>,
}

impl Session {
    pub fn new(context: egui::Context) -> Self {
        Self {
            document: Content::Scattered(Scattered::default()).into(),
            picture: None,
            path: None,
            example: None,
            selection: BTreeSet::new(),
            alone: None,
            error: None,
            notes: Vec::new(),
            theme: Theme { dark: context.theme() == egui::Theme::Dark, ..Theme::default() },
            builder: Follower::default(),
            opening: None,
            context,
        }
    }

    pub fn open(&mut self, source: Source) {
        let theme = self.theme;
        self.opening = Some(Task::spawn(&self.context, move |progress| arrive(source, theme, progress)));
    }

    /// Takes in whatever background work has ended.
    pub fn receive(&mut self) {
        match Task::take_result(&mut self.opening) {
            Some(Ok(arrival)) => self.adopt(arrival),
            Some(Err(error)) => self.error = Some(error),
            None => {}
        }
        match self.builder.receive() {
            Some((_, Ok(picture))) => self.show(picture),
            Some(((content, _), Err(error))) if content == self.document.content => {
                self.error = Some(error);
                self.revert();
            }
            _ => {}
        }
    }

    fn adopt(&mut self, Arrival { source, opened, picture, refusal }: Arrival) {
        self.builder.abandon();
        self.document = Document { content: picture.model.content.clone(), ..opened.document };
        self.example = source.example_name().and_then(|name| examples::find(name).ok());
        self.path = self.example.is_none().then_some(source.path);
        self.selection.clear();
        self.show(picture);
        (self.notes, self.error) = (opened.notes, refusal);
        self.context.send_viewport_cmd(egui::ViewportCommand::Title(format!("{} - Drape", self.name())));
    }

    fn show(&mut self, picture: Picture) {
        if self.picture.as_ref().is_some_and(|shown| shown.model.content != picture.model.content) {
            self.error = None;
        }
        if picture.look.stage.is_none() {
            self.document.view.stage = Some(picture.stage);
        }
        self.selection.retain(|&item| picture.has(item));
        self.picture = Some(Arc::new(picture));
    }

    /// Goes back to the last state that had a surface.
    fn revert(&mut self) {
        self.builder.abandon();
        if let Some(picture) = &self.picture {
            self.document.content = picture.model.content.clone();
            self.document.view.watch = picture.look.watch;
        }
    }

    pub fn cancel(&mut self) {
        if self.opening.take().is_none() {
            self.revert();
        }
    }

    /// Sets the picture after this frame's edits.
    pub fn finish_frame(&mut self) {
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
        Look { alone, focus: if follows_camera { look.focus } else { shown.look.focus }, ..look }
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || self.builder.task().is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.opening.as_ref().and_then(Task::slow).or_else(|| self.builder.task()?.slow())
    }

    /// The picture, if its verdicts are those of the document as it stands.
    pub fn current(&self) -> Option<&Arc<Picture>> {
        self.picture.as_ref().filter(|picture| {
            picture.model.content == self.document.content && picture.look.watch == self.document.view.watch
        })
    }

    pub fn name(&self) -> String {
        let file = self.path.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
        file.unwrap_or_else(|| self.example.map_or("Untitled", |example| example.title).to_owned())
    }

    pub fn select(&mut self, item: Option<Item>) {
        (self.selection, self.alone) = (item.into_iter().collect(), None);
    }

    pub fn selected_sites(&self) -> impl Iterator<Item = usize> {
        self.selection.iter().filter_map(|item| if let Item::Site(site) = item { Some(*site) } else { None })
    }

    pub fn selected_triangles(&self) -> impl Iterator<Item = usize> {
        self.selection
            .iter()
            .filter_map(|item| if let Item::Triangle(triangle) = item { Some(*triangle) } else { None })
    }
}

/// The section line: the user's, or else one across the middle.
pub(super) fn section_line(view: &View, picture: &Picture) -> [DVec2; 2] {
    let [low, high] = picture.extent.map(|corner| corner.truncate());
    view.section
        .unwrap_or_else(|| [DVec2::new(0.06, 0.6), DVec2::new(0.94, 0.68)].map(|share| low + (high - low) * share))
}

/// Data that refuse the fit options still open without them, so that the user can see the sites at fault.
fn arrive(source: Source, theme: Theme, progress: &Progress) -> Result<Arrival> {
    let mut opened = source.open(progress)?;
    let look = Look::new(&opened.document.view, theme);
    let refusal = match Picture::of(&opened.document.content, look.clone(), None, progress) {
        Ok(picture) => return Ok(Arrival { source, opened, picture, refusal: None }),
        Err(error) => error.in_file(&source.path),
    };
    let constrained =
        opened.document.content.scattered_mut().filter(|scattered| scattered.options != FitOptions::default());
    constrained.ok_or_else(|| refusal.clone())?.options = FitOptions::default();
    let picture = Picture::of(&opened.document.content, look, None, progress).map_err(|_| refusal.clone())?;
    Ok(Arrival { source, opened, picture, refusal: Some(refusal) })
}
