//! What is wrong with a formula, and where.

use crate::core::base::error::{Error, ErrorKind};

/// The characters quoted on each side of a fault: enough to find the place by eye.
const QUOTED: usize = 8;

pub(super) struct Fault {
    /// In characters from 0. The formula's length stands for its end.
    at: usize,
    cause: String,
}

pub(super) type Reading<T> = Result<T, Fault>;

pub(super) fn fault<T>(at: usize, cause: impl Into<String>) -> Reading<T> {
    Err(Fault { at, cause: cause.into() })
}

impl Fault {
    pub fn in_formula(self, text: &str) -> Error {
        let length = text.chars().count();
        let start = self.at.saturating_sub(QUOTED);
        let end = self.at + 1 + QUOTED;
        let around: String = text.chars().take(end).skip(start).collect();
        let before = if start > 0 { "…" } else { "" };
        let after = if end < length { "…" } else { "" };
        let place = if self.at < length { format!("character {}", self.at + 1) } else { "its end".to_owned() };
        let message = format!("the formula cannot be read at {place}, in \"{before}{around}{after}\": {}", self.cause);
        Error::new(ErrorKind::Malformed, message)
    }
}
