//! Progress and cancellation, shared between long work and whoever waits for it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use super::error::{Result, ensure};

/// A handle on one piece of work. Its clones share their state.
#[derive(Clone, Default)]
pub(crate) struct Progress(Arc<State>);

#[derive(Default)]
struct State {
    cancelled: AtomicBool,
    stage: Mutex<(&'static str, f32)>,
    /// When each stage began, if the work is timed.
    starts: Option<Mutex<Vec<(&'static str, Instant)>>>,
}

impl Progress {
    /// Also records when each stage begins.
    pub fn timed() -> Self {
        Self(Arc::new(State { starts: Some(Mutex::default()), ..State::default() }))
    }

    /// The stages so far, each with the time at which it began. Empty unless the work is timed.
    pub fn starts(&self) -> Vec<(&'static str, Instant)> {
        let Some(starts) = &self.0.starts else { return Vec::new() };
        starts.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Announces a stage and the share of the whole that is done. Fails once the work is cancelled.
    pub fn stage(&self, name: &'static str, done: f32) -> Result<()> {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = (name, done);
        if let Some(starts) = &self.0.starts {
            let mut starts = starts.lock().unwrap_or_else(PoisonError::into_inner);
            if starts.last().is_none_or(|&(latest, _)| latest != name) {
                starts.push((name, Instant::now()));
            }
        }
        self.check()
    }

    /// Fails once the work is cancelled.
    pub fn check(&self) -> Result<()> {
        ensure!(!self.is_cancelled(), Cancelled, "cancelled");
        Ok(())
    }

    /// The stage that was announced last, and the share of the whole that was done by then.
    pub fn current(&self) -> (&'static str, f32) {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks the work to stop at its next check.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }
}
