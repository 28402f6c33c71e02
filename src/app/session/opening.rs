//! Replacing the open document by another. The old one stays until the new one has been read and has a picture.

use std::path::PathBuf;

use super::Session;
use super::document::Origin;
use super::store::Identity;
use crate::app::base::advice::Notice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::progress::Progress;
use crate::core::scheme::FitOptions;
use crate::document::{Content, DocumentData};
use crate::io::disk::Disk;
use crate::io::formats::Format;
use crate::io::{Opened, Source};
use crate::scene::picture::{Look, Picture};
use crate::scene::theme::Theme;

/// How an attempt to open a document ended, short of failing.
pub(super) enum Opening {
    Arrived(Box<Arrival>),
    /// A table that did not open as it was, and why.
    NeedsChoices(Box<Source>, Error),
}

/// A document that is ready to be shown.
pub(super) struct Arrival {
    origin: Origin,
    opened: Opened,
    picture: Picture,
    /// Why the fit options that were asked for had to be dropped.
    refusal: Option<Error>,
}

impl Session {
    /// Opens a file or an example.
    pub fn open(&mut self, source: Source) {
        let theme = self.viewer.theme;
        self.worker.begin_opening(&self.document.content, move |progress| read(source, theme, progress));
    }

    /// Opens a document that no file holds yet.
    pub fn start(&mut self, document: DocumentData) {
        let theme = self.viewer.theme;
        let opened = Opened { document, notes: Vec::new() };
        self.worker
            .begin_opening(&self.document.content, move |progress| prepare(opened, Origin::New, theme, progress));
    }

    /// Opens a recovery copy.
    pub fn recover(&mut self, path: PathBuf) {
        let theme = self.viewer.theme;
        self.worker.begin_opening(&self.document.content, move |progress| {
            let opened = Source::new(&path).open(&Disk, progress)?;
            let identity = Identity::for_recovery(&path);
            prepare(opened, Origin::Recovery(path, identity), theme, progress)
        });
    }

    pub(super) fn receive_opening(&mut self) {
        let Some((outcome, given_up)) = self.worker.finished_opening() else { return };
        match outcome {
            Ok(Opening::Arrived(arrival)) => self.adopt(*arrival, &given_up),
            Ok(Opening::NeedsChoices(source, error)) => {
                self.worker.needs_choices = Some(*source);
                self.error = Some(error);
            }
            // The controls of the domain are those of the document that stays open.
            Err(error) => self.error = Some(error.keeping_remedies(|remedy| remedy != Remedy::Retriangulate)),
        }
    }

    fn adopt(&mut self, arrival: Arrival, given_up: &Content) {
        let edited_meanwhile = *given_up != self.document.content;
        if edited_meanwhile && self.document.is_dirty() {
            let cause = "this document was edited while another was being opened, so it was kept; open the other again";
            self.error = Some(Error::new(ErrorKind::Cancelled, cause));
            return;
        }

        let Arrival { origin, opened, picture, refusal } = arrival;
        self.worker.forget_overshoot();
        self.document.replace(picture.model.content().clone(), &opened.document.view, origin);
        self.viewer.start_over(opened.document.view, picture, &self.document.content);
        // One banner holds them all, so that none is dropped for want of room.
        self.notes = Vec::new();
        if !opened.notes.is_empty() {
            self.notes.push(Notice::of_all(&opened.notes));
        }
        self.error = refusal;
    }
}

fn read(source: Source, theme: Theme, progress: &Progress) -> Result<Opening> {
    match source.open(&Disk, progress) {
        Ok(mut opened) => {
            let has_own_view: bool =
                source.example_name().is_some() || Format::of(&source.path) == Some(Format::Document);
            if !has_own_view && is_mostly_negative(&opened) {
                opened.document.view.watch = None;
            }
            prepare(opened, Origin::Source(Box::new(source)), theme, progress)
        }
        Err(error) if is_table(&source) => Ok(Opening::NeedsChoices(Box::new(source), error)),
        Err(error) => Err(error),
    }
}

fn is_table(source: &Source) -> bool {
    source.load(&Disk).is_ok_and(|file| source.try_on(&file, &Disk).preview.is_some())
}

/// Such data, as depths are, were never meant to be positive, and flags would only hide them.
fn is_mostly_negative(opened: &Opened) -> bool {
    let Some(scattered) = opened.document.content.scattered() else { return false };
    let negative: usize = scattered.sites.iter().filter(|site| site.z < 0.0).count();
    2 * negative > scattered.sites.len()
}

/// Makes the first picture. Data that refuse the fit options still open without them, so that the user can see the
/// sites at fault.
fn prepare(mut opened: Opened, origin: Origin, theme: Theme, progress: &Progress) -> Result<Opening> {
    let look = Look::new(&opened.document.view, theme);
    let mut refusal = match Picture::of(&opened.document.content, look.clone(), None, progress) {
        Ok(picture) => return Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: None }))),
        Err(error) => error,
    };
    if let Origin::Source(source) = &origin {
        refusal = refusal.in_file(&source.path);
    }

    let Some(scattered) = opened.document.content.scattered_mut() else { return Err(refusal) };
    if scattered.options == FitOptions::default() {
        return Err(refusal);
    }
    scattered.options = FitOptions::default();
    let Ok(picture) = Picture::of(&opened.document.content, look, None, progress) else { return Err(refusal) };
    Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: Some(refusal) })))
}
