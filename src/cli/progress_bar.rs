//! A progress bar on stderr, if that is a terminal and the work takes a while, and the times of the stages on request.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::core::base::progress::Progress;

/// Quicker work shows no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(400);
/// Often enough for the spinner to look alive.
const TICK: Duration = Duration::from_millis(100);
/// If this environment variable is set, a command ends by saying how long each stage took.
const TIMING_VARIABLE: &str = "DRAPE_TIMING";

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub(super) fn during<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let is_timed = std::env::var_os(TIMING_VARIABLE).is_some();
    let progress = if is_timed { Progress::timed() } else { Progress::default() };
    let outcome = with_bar(&progress, work);
    report_times(&progress.starts(), Instant::now());
    outcome
}

fn report_times(starts: &[(&str, Instant)], finish: Instant) {
    for (index, &(stage, start)) in starts.iter().enumerate() {
        let end = starts.get(index + 1).map_or(finish, |&(_, next_start)| next_start);
        // With stderr closed there is nobody left to tell.
        let _ = writeln!(std::io::stderr(), "time: {stage}: {:.4} s", (end - start).as_secs_f64());
    }
}

fn with_bar<T>(progress: &Progress, work: impl FnOnce(&Progress) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(progress);
    }
    let (finished, wait) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut pause = DELAY;
            while wait.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                draw(progress);
                pause = TICK;
            }
            hidden(|| ());
        });
        let outcome = work(progress);
        drop(finished);
        outcome
    })
}

fn draw(progress: &Progress) {
    let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    let style =
        || ProgressStyle::with_template("{spinner} {bar:30} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = bar.get_or_insert_with(|| ProgressBar::new(100).with_style(style()));
    let (stage, done) = progress.current();
    bar.set_message(stage);
    bar.set_position((100.0 * done) as u64);
}

/// Keeps the bar off the terminal while something else writes to it.
pub(super) fn hidden<T>(write: impl FnOnce() -> T) -> T {
    let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(bar) = bar.take() {
        bar.finish_and_clear();
    }
    write()
}
