//! Background work that belongs to no view: opening a document, jobs such as an export, and looking for advice.

use std::sync::Arc;

use super::opening::Opening;
use super::{Viewer, fairing};
use crate::app::base::advice::Notice;
use crate::app::base::task::{Follower, Task};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::core::scheme::Smoothing;
use crate::core::scheme::fair::Misfit;
use crate::core::verdict::Property;
use crate::document::Content;
use crate::io::Source;
use crate::model::Model;
use crate::scene::picture::Picture;

pub(in crate::app) struct Worker {
    /// What smoothing can do about the session's error.
    pub offer: Option<Offer>,
    /// A table that did not open as it was, and might with other choices.
    pub needs_choices: Option<Source>,
    context: egui::Context,
    opening: Option<Task<Opening>>,
    /// The content that the user agreed to give up for what is being opened.
    given_up: Option<Content>,
    /// Work that the user asked for and need not wait for, the oldest first.
    jobs: Vec<Task<JobOutcome>>,
    overshoot_check: Follower<Content, Option<Note>>,
    /// The content that was last checked for overshoot, and what was found.
    overshoot: Option<(Content, Option<Note>)>,
}

/// The result of work that the user asked for and need not wait for.
pub(in crate::app) struct JobOutcome {
    pub notes: Vec<Notice>,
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
    search: Option<Task<Nearest>>,
    /// `None` while the search goes on.
    pub found: Option<Result<Nearest>>,
}

pub(in crate::app) struct Nearest {
    pub(super) content: Content,
    pub misfit: Misfit,
}

impl Worker {
    pub(super) fn new(context: egui::Context) -> Self {
        Self {
            offer: None,
            needs_choices: None,
            context,
            opening: None,
            given_up: None,
            jobs: Vec::new(),
            overshoot_check: Follower::default(),
            overshoot: None,
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.opening.is_some()
            || !self.jobs.is_empty()
            || self.overshoot_check.task().is_some()
            || self.search().is_some()
    }

    /// The progress of the first slow task, in the order in which [`Self::cancel_one`] stops them.
    pub(super) fn progress(&self) -> Option<&Progress> {
        let opening = self.opening.as_ref().and_then(Task::slow);
        let job = self.jobs.last().and_then(Task::slow);
        let searching = self.search().and_then(Task::slow);
        opening.or(job).or(searching)
    }

    /// Stops the first of an opening, the newest job and a search. Returns whether there was one.
    pub(super) fn cancel_one(&mut self) -> bool {
        if self.opening.is_some() {
            self.opening = None;
        } else if !self.jobs.is_empty() {
            self.jobs.pop();
        } else if self.search().is_some() {
            self.offer = None;
        } else {
            return false;
        }
        true
    }

    /// Starts to open a document in place of the content that is `given_up`.
    pub(super) fn begin_opening(
        &mut self,
        given_up: &Content,
        job: impl FnOnce(&Progress) -> Result<Opening> + Send + 'static,
    ) {
        self.given_up = Some(given_up.clone());
        self.opening = Some(Task::spawn(&self.context, job));
    }

    /// How the opening ended, if it has, and the content that was given up for it.
    pub(super) fn finished_opening(&mut self) -> Option<(Result<Opening>, Content)> {
        let outcome = Task::take_result(&mut self.opening)?;
        Some((outcome, self.given_up.take()?))
    }

    pub fn run_job(&mut self, job: impl FnOnce(&Progress) -> Result<JobOutcome> + Send + 'static) {
        self.jobs.push(Task::spawn(&self.context, job));
    }

    pub(super) fn finished_jobs(&mut self) -> Vec<Result<JobOutcome>> {
        let mut outcomes = Vec::new();
        for job in std::mem::take(&mut self.jobs) {
            match job.poll() {
                Some(outcome) => outcomes.push(outcome),
                None => self.jobs.push(job),
            }
        }
        outcomes
    }
}

/// Watching for a surface that overshoots its data.
impl Worker {
    /// The content that was last checked, if it overshoots, and what to do about that.
    pub(super) fn overshoot(&self) -> Option<(&Content, &Note)> {
        let (content, advice) = self.overshoot.as_ref()?;
        Some((content, advice.as_ref()?))
    }

    /// Looks for overshoot, once for each content.
    pub(super) fn check_overshoot(&mut self, picture: Arc<Picture>) {
        if self.overshoot.as_ref().is_some_and(|(content, _)| content == picture.model.content()) {
            return;
        }
        self.overshoot_check.follow(&self.context, picture.model.content().clone(), move |_, _| {
            Ok(picture.model.clone().at_level(None).overshoot_advice())
        });
    }

    /// A check that fails is not made again.
    pub(super) fn receive_overshoot(&mut self) -> Result<()> {
        let Some((content, outcome)) = self.overshoot_check.receive() else { return Ok(()) };
        match outcome {
            Ok(advice) => self.overshoot = Some((content, advice)),
            Err(error) => {
                self.overshoot = Some((content, None));
                return Err(error);
            }
        }
        Ok(())
    }

    pub(super) fn forget_overshoot(&mut self) {
        self.overshoot_check.abandon();
        self.overshoot = None;
    }
}

/// When the data refuse a shape, finding the smoothed surface that has it.
impl Worker {
    /// Starts the search, if smoothing would cure the refusal of this content. Call it before the edit is taken back.
    pub(super) fn seek_nearest(&mut self, mut refused: Content, error: &Error, viewer: &Viewer) {
        let Some(picture) = &viewer.picture else { return };
        let Some(scattered) = refused.scattered_mut() else { return };
        // Whoever has just turned smoothing off does not want it offered.
        if !error.is_cured_by_smoothing() || picture.model.misfit().is_some() {
            return;
        }
        fairing::set_smoothing(&mut scattered.options, Some(Smoothing::Auto));
        let search = Task::spawn(&self.context, move |progress| {
            let model = Model::build(&refused, None, progress)?;
            let misfit = model.misfit().ok_or_else(|| Error::new(ErrorKind::Unsupported, "nothing was smoothed"))?;
            Ok(Nearest { content: model.content().clone(), misfit })
        });
        self.offer = Some(Offer {
            refusal: error.clone(),
            instead_of: picture.model.content().clone(),
            watch: viewer.view.watch,
            search: Some(search),
            found: None,
        });
    }

    /// An offer lasts as long as its refusal is on show and the document stays as it is.
    pub(super) fn receive_nearest(&mut self, content: &Content, error: Option<&Error>) {
        let Some(offer) = &mut self.offer else { return };
        if error != Some(&offer.refusal) || *content != offer.instead_of {
            self.offer = None;
        } else if let Some(outcome) = Task::take_result(&mut offer.search) {
            offer.found = Some(outcome);
        }
    }

    /// The search for a surface to offer, while it goes on.
    fn search(&self) -> Option<&Task<Nearest>> {
        self.offer.as_ref()?.search.as_ref()
    }
}
