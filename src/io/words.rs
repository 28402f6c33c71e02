//! Words and numbers separated by blanks, for the formats that count their items in place of their lines.

use std::iter::Peekable;

use super::table::shortened;
use crate::core::base::error::{Error, Result};

/// How programs write a number that is missing, with or without a sign.
const SPELLINGS_OF_NAN: [&str; 8] = ["nan", "nan(ind)", "1.#qnan", "1.#ind", "inf", "na", "null", "*"];
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Words, each with the number of its line.
type NumberedWords<'a> = Box<dyn Iterator<Item = (usize, &'a str)> + 'a>;

pub(super) struct Words<'a> {
    words: Peekable<NumberedWords<'a>>,
    line: usize,
}

/// The lines that hold anything, with their numbers and without `#` comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(without_comment)).filter(|(_, line)| !line.is_empty())
}

/// The same, but a `#` within a word begins no comment, since old C libraries print a missing number as `1.#QNAN`.
pub(super) fn lines_of_numbers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let trimmed = text.lines().map(|line| if line.contains("1.#") { line.trim() } else { without_comment(line) });
    (1..).zip(trimmed).filter(|(_, line)| !line.is_empty())
}

fn without_comment(line: &str) -> &str {
    let before_comment = line.split('#').next().unwrap_or("");
    before_comment.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK)
}

impl<'a> Words<'a> {
    pub fn of_line(number: usize, text: &'a str) -> Self {
        Self::of_lines(std::iter::once((number, text)))
    }

    /// A line that is split already.
    pub fn of_fields(line: usize, fields: impl Iterator<Item = &'a str> + 'a) -> Self {
        let words: NumberedWords<'a> = Box::new(fields.map(move |field| (line, field)));
        Self { words: words.peekable(), line }
    }

    pub fn of_lines(lines: impl Iterator<Item = (usize, &'a str)> + 'a) -> Self {
        let mut lines = lines.peekable();
        let line: usize = lines.peek().map_or(1, |&(number, _)| number);
        let words: NumberedWords<'a> =
            Box::new(lines.flat_map(|(number, text)| text.split_whitespace().map(move |word| (number, word))));
        Self { words: words.peekable(), line }
    }

    /// The words of all lines but those that are skipped.
    pub fn skipping(text: &'a str, is_skipped: fn(&str) -> bool) -> Self {
        Self::of_lines(lines(text).filter(move |(_, line)| !is_skipped(line)))
    }

    /// The line of the last word taken.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn peek(&mut self) -> Option<&'a str> {
        self.words.peek().map(|&(_, word)| word)
    }

    /// Takes the next word. Here and below, `what` names the item in a refusal.
    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        let Some((line, word)) = self.words.next() else {
            return Err(Error::at_line(self.line, format!("it ends where {what} should follow")));
        };
        self.line = line;
        Ok(word)
    }

    /// Takes the next word as a value. `kind` says what `parse` accepts.
    pub fn parsed<T>(&mut self, what: &str, kind: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let word = self.word(what)?;
        match parse(word) {
            Some(value) => Ok(value),
            None => Err(Error::at_line(self.line, format!("{what} must be {kind}, not \"{}\"", shortened(word)))),
        }
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        self.parsed(what, "a whole number", |word| word.parse().ok())
    }

    pub fn number(&mut self, what: &str) -> Result<f64> {
        self.parsed(what, "a number", finite_number)
    }

    pub fn number_or_nan(&mut self, what: &str) -> Result<f64> {
        if self.peek().is_some_and(spells_nan) {
            self.word(what)?;
            return Ok(f64::NAN);
        }
        self.number(what)
    }

    pub fn skip_rest_of_line(&mut self) {
        while self.words.next_if(|&(line, _)| line == self.line).is_some() {}
    }

    /// Refuses anything that follows `what`.
    pub fn end(&mut self, what: &str) -> Result<()> {
        match self.words.next() {
            Some((line, word)) => Err(Error::at_line(line, format!("\"{}\" follows {what}", shortened(word)))),
            None => Ok(()),
        }
    }
}

pub(super) fn spells_nan(word: &str) -> bool {
    let word: &str = word.trim_start_matches(['-', '+']);
    SPELLINGS_OF_NAN.iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

/// Also takes Fortran's D for the exponent, a typeset minus sign, and a comma, which between blanks can only be decimal.
fn finite_number(word: &str) -> Option<f64> {
    let value: f64 = match word.parse() {
        Ok(value) => value,
        Err(_) => word.replace(',', ".").replace(['D', 'd'], "e").replace('−', "-").parse().ok()?,
    };
    if value.is_finite() { Some(value) } else { None }
}
