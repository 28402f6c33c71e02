//! Words and numbers separated by blanks, for the formats that count their items in place of their lines.

use super::table::shortened;
use crate::core::base::error::{Error, Result};

pub(super) struct Words<'a> {
    words: std::iter::Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    line: usize,
}

/// The lines that hold anything, with their numbers and without `#` comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    (1..)
        .zip(text.lines().map(move |line| line.split('#').next().unwrap_or("").trim_matches(is_blank)))
        .filter(|(_, line)| !line.is_empty())
}

impl<'a> Words<'a> {
    pub fn skipping(text: &'a str, is_skipped: fn(&str) -> bool) -> Self {
        Self::of_lines(lines(text).filter(move |(_, line)| !is_skipped(line)))
    }

    pub fn of_lines(lines: impl Iterator<Item = (usize, &'a str)> + 'a) -> Self {
        let mut lines = lines.peekable();
        let line = lines.peek().map_or(1, |first| first.0);
        let words: Box<dyn Iterator<Item = (usize, &'a str)>> =
            Box::new(lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word))));
        Self { words: words.peekable(), line }
    }

    /// The line of the last word taken.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn peek(&mut self) -> Option<&'a str> {
        self.words.peek().map(|word| word.1)
    }

    /// `what` names the item in a refusal.
    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        let (line, word) = self
            .words
            .next()
            .ok_or_else(|| Error::at_line(self.line, format!("it ends where {what} should follow")))?;
        self.line = line;
        Ok(word)
    }

    pub fn parsed<T>(&mut self, what: &str, kind: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let word = self.word(what)?;
        parse(word)
            .ok_or_else(|| Error::at_line(self.line, format!("{what} must be {kind}, not \"{}\"", shortened(word))))
    }

    /// Blanks are the only delimiter, so a comma can only be a decimal one.
    pub fn number(&mut self, what: &str) -> Result<f64> {
        let respelt = |word: &str| word.replace(',', ".").replace(['D', 'd'], "e").replace('−', "-").parse().ok();
        self.parsed(what, "a number", |word| {
            word.parse().ok().or_else(|| respelt(word)).filter(|value: &f64| value.is_finite())
        })
    }

    pub fn number_or_nan(&mut self, what: &str) -> Result<f64> {
        let is_nan =
            self.peek().is_some_and(|word| ["nan", "-nan", "na", "*"].iter().any(|own| own.eq_ignore_ascii_case(word)));
        if is_nan { self.word(what).map(|_| f64::NAN) } else { self.number(what) }
    }

    /// Refuses anything that follows `what`.
    pub fn end(&mut self, what: &str) -> Result<()> {
        self.word(what)
            .map_or(Ok(()), |word| Err(Error::at_line(self.line, format!("\"{}\" follows {what}", shortened(word)))))
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        self.parsed(what, "a whole number", |word| word.parse().ok())
    }
}
