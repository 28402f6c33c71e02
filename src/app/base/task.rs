//! Work that runs off the window's thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use crate::app::base::advice;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;

/// Work that ends sooner than this is neither shown as running nor worth cancelling.
const BRIEF: Duration = Duration::from_millis(250);

/// One job on its own thread. Dropping it cancels it.
pub(in crate::app) struct Task<T> {
    pub progress: Progress,
    started: Instant,
    result: Receiver<Result<T>>,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(context: &egui::Context, job: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let progress = Progress::default();
        let (sender, result) = channel();
        let context = context.clone();
        let job_progress = progress.clone();
        std::thread::spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job(&job_progress)));
            // Sending fails only if the task was dropped, and then nobody wants the result.
            let _ = sender.send(outcome.unwrap_or_else(|_| Err(internal_fault())));
            context.request_repaint();
        });
        Self { progress, started: Instant::now(), result }
    }

    /// The result, if the job has ended. It is given only once.
    pub fn poll(&self) -> Option<Result<T>> {
        self.result.try_recv().ok()
    }

    /// Takes the result out of a task that has ended, and empties its slot.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = slot.as_ref()?.poll()?;
        *slot = None;
        Some(result)
    }

    /// Blocks until the job has ended.
    pub fn wait(self) {
        let _ = self.result.recv();
    }

    /// The progress of a task that has run long enough to show it.
    pub fn slow(&self) -> Option<&Progress> {
        if self.started.elapsed() <= BRIEF || self.progress.is_cancelled() {
            return None;
        }
        Some(&self.progress)
    }
}

/// What the user is told when a job panics.
fn internal_fault() -> Error {
    Error::new(ErrorKind::Unsupported, "an internal fault stopped this step; the document is as it was")
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Keeps a result up with what is wanted, one job at a time. The newest request wins.
pub(in crate::app) struct Follower<Key, T> {
    task: Option<Task<T>>,
    /// What the running job was started for, or else the last one.
    key: Option<Key>,
}

impl<Key, T> Default for Follower<Key, T> {
    fn default() -> Self {
        Self { task: None, key: None }
    }
}

impl<Key: Clone + PartialEq + Send + 'static, T: Send + 'static> Follower<Key, T> {
    /// Starts the job for `wanted`, unless it is done or must wait. A brief job for an older request may finish, so that
    /// a moving slider still gives pictures.
    pub fn follow(
        &mut self,
        context: &egui::Context,
        wanted: Key,
        job: impl FnOnce(Key, &Progress) -> Result<T> + Send + 'static,
    ) {
        if self.key.as_ref() == Some(&wanted) {
            return;
        }
        match &self.task {
            Some(task) if task.slow().is_some() => self.abandon(),
            Some(_) => {}
            None => {
                self.key = Some(wanted.clone());
                self.task = Some(Task::spawn(context, move |progress| job(wanted, progress)));
            }
        }
    }

    /// The result of a job that has ended and was not abandoned.
    pub fn receive(&mut self) -> Option<(Key, Result<T>)> {
        let result = Task::take_result(&mut self.task)?;
        let key = self.key.clone()?;
        Some((key, result))
    }

    /// Cancels the running job. It stays in its place until it has stopped, so that only one ever runs.
    pub fn abandon(&mut self) {
        self.key = None;
        if let Some(task) = &self.task {
            task.progress.cancel();
        }
    }

    pub fn task(&self) -> Option<&Task<T>> {
        self.task.as_ref()
    }
}

/// A background result that a panel shows only while it is up to date.
pub(in crate::app) struct Cached<Key, T> {
    worker: Follower<Key, T>,
    answer: Option<(Key, Result<T>)>,
}

impl<Key, T> Default for Cached<Key, T> {
    fn default() -> Self {
        Self { worker: Follower::default(), answer: None }
    }
}

impl<Key: Clone + PartialEq + Send + 'static, T: Send + 'static> Cached<Key, T> {
    /// The answer to `question`. Until there is one, it says so in `ui` and runs the job, if that can be run yet.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        question: Key,
        job: Option<impl FnOnce(Key, &Progress) -> Result<T> + Send + 'static>,
    ) -> Option<&T> {
        if let Some(answer) = self.worker.receive() {
            self.answer = Some(answer);
        }
        match &self.answer {
            Some((answered, Ok(answer))) if *answered == question => return Some(answer),
            Some((answered, Err(error))) if *answered == question => {
                ui.weak(advice::explain(error));
            }
            _ => {
                ui.weak("Computing…");
                if let Some(job) = job {
                    self.worker.follow(ui, question, job);
                }
            }
        }
        None
    }

    /// The last answer, even if it is to an older question.
    pub fn latest(&self) -> Option<&T> {
        self.answer.as_ref()?.1.as_ref().ok()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.task().is_some()
    }

    /// Stops working while the panel is out of sight.
    pub fn rest(&mut self) {
        self.worker.abandon();
        self.worker.receive();
    }
}
