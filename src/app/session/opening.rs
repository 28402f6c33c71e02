//! Replacing the open document by another. The old one stays until the new one is ready to be shown.

use std::path::PathBuf;

use super::arrival::{self, Arrival, Opening, Origin};
use super::state::Session;
use crate::app::provenance::Provenance;
use crate::app::task::Task;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::document::history::History;
use crate::document::{DocumentData, examples};
use crate::io::{Opened, Source};

impl Session {
    /// Opens a file or an example.
    pub fn open(&mut self, source: Source) {
        let theme = self.theme;
        self.begin_opening(move |progress| arrival::read(source, theme, progress));
    }

    /// Opens a document that no file holds yet.
    pub fn start(&mut self, document: DocumentData) {
        let theme = self.theme;
        let opened = Opened { document, notes: Vec::new() };
        self.begin_opening(move |progress| arrival::prepare(opened, Origin::New, theme, progress));
    }

    /// Opens a recovery copy.
    pub fn recover(&mut self, path: PathBuf) {
        let theme = self.theme;
        self.begin_opening(move |progress| {
            let opened = Source::new(&path).open(progress)?;
            let provenance = Provenance::for_recovery(&path);
            arrival::prepare(opened, Origin::Recovery(path, provenance), theme, progress)
        });
    }

    fn begin_opening(&mut self, job: impl FnOnce(&Progress) -> Result<Opening> + Send + 'static) {
        self.given_up = Some(self.document.content.clone());
        self.opening = Some(Task::spawn(&self.context, job));
    }

    pub(super) fn receive_opening(&mut self) {
        let Some(outcome) = Task::take_result(&mut self.opening) else { return };
        match outcome {
            Ok(Opening::Arrived(arrival)) => self.adopt(*arrival),
            Ok(Opening::NeedsChoices(source, error)) => {
                self.needs_choices = Some(*source);
                self.error = Some(error);
            }
            Err(error) => self.error = Some(error),
        }
    }

    fn adopt(&mut self, arrival: Arrival) {
        let given_up = self.given_up.take();
        let edited_meanwhile = given_up.as_ref() != Some(&self.document.content);
        if edited_meanwhile && self.is_dirty() {
            let cause = "this document was edited while another was being opened, so it was kept; open the other again";
            self.error = Some(Error::new(ErrorKind::Cancelled, cause));
            return;
        }

        let Arrival { origin, opened, picture, refusal } = arrival;
        self.generation += 1;
        self.builder.abandon();
        self.examiner.abandon();
        self.examined = None;
        self.drawing = None;
        self.end_preview();
        let content = picture.model.content().clone();
        self.history = History::new(content.clone());
        self.saved = Some(content.clone());
        self.document = DocumentData { content, ..opened.document };
        self.record_origin(origin);
        self.select(None);
        self.shows_basis = false;
        self.shows_derivative = false;
        self.show(picture);
        // One banner holds them all, so that none is dropped for want of room.
        self.notes = Vec::new();
        if !opened.notes.is_empty() {
            self.notes.push(opened.notes.join("\n"));
        }
        self.error = refusal;
    }

    fn record_origin(&mut self, origin: Origin) {
        self.example = None;
        self.path = None;
        self.imported = None;
        self.recovered_name = None;
        match origin {
            Origin::New => {}
            Origin::Recovery(copy, provenance) => {
                self.saved = None;
                self.recovered = Some(copy);
                self.recovered_name = Some(provenance.name);
                self.path = provenance.path;
            }
            Origin::Source(source) => {
                self.example = source.example_name().and_then(|name| examples::find(name).ok());
                if self.example.is_none() {
                    self.path = Some(source.path.clone());
                    self.imported = Some(*source);
                }
            }
        }
    }
}
