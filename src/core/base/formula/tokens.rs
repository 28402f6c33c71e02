//! Cuts a formula into tokens. A run of letters can hold several names, as `2pixy` does.

use super::expression::{Meaning, longest_name};
use crate::core::base::error::{Error, ErrorKind};

const AXES: [char; 3] = ['x', 'y', 'z'];
const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Number(f64),
    Variable(usize),
    Name(Meaning),
    /// An exponent in raised digits.
    Raised(f64),
    /// One of `+ - * / ^ ,`.
    Symbol(char),
    /// Holds the bracket that must close it.
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    /// Its first character, counted from 0.
    pub at: usize,
}

/// The last token is [`Kind::End`].
pub(super) fn tokens(text: &str, dimension: usize) -> Reading<Vec<Token>> {
    let mut scanner = Scanner { text: text.chars().map(plain).collect(), at: 0, dimension };
    let mut tokens = Vec::new();
    loop {
        scanner.skip_while(char::is_whitespace);
        let at = scanner.at;
        let kind = scanner.token()?;
        tokens.push(Token { kind, at });
        if matches!(kind, Kind::End) {
            return Ok(tokens);
        }
    }
}

/// One character for one, so that places stay those of the user's text.
fn plain(character: char) -> char {
    match character {
        '−' => '-',
        '×' | '·' => '*',
        '÷' => '/',
        other => other.to_lowercase().next().unwrap_or(other),
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_in_word(character: char) -> bool {
    character.is_alphabetic() || is_digit(character)
}

struct Scanner {
    text: Vec<char>,
    at: usize,
    dimension: usize,
}

impl Scanner {
    fn ahead(&self, count: usize) -> Option<char> {
        self.text.get(self.at + count).copied()
    }

    fn skip_while(&mut self, belongs: fn(char) -> bool) {
        while self.ahead(0).is_some_and(belongs) {
            self.at += 1;
        }
    }

    fn since(&self, start: usize) -> String {
        self.text[start..self.at].iter().collect()
    }

    fn token(&mut self) -> Reading<Kind> {
        let Some(first) = self.ahead(0) else { return Ok(Kind::End) };
        let kind = match first {
            '0'..='9' | '.' => return self.number(),
            _ if first.is_alphabetic() => return self.name(),
            _ if RAISED_DIGITS.contains(&first) => return Ok(self.raised()),
            '*' if self.ahead(1) == Some('*') => {
                self.at += 1;
                Kind::Symbol('^')
            }
            '+' | '-' | '*' | '/' | '^' | ',' => Kind::Symbol(first),
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ')' | ']' | '}' => Kind::Close(first),
            _ => return fault(self.at, format!("\"{}\" has no meaning in a formula", first.escape_debug())),
        };
        self.at += 1;
        Ok(kind)
    }

    fn number(&mut self) -> Reading<Kind> {
        let start = self.at;
        self.skip_while(|character| is_digit(character) || character == '.');
        // An e with no digits after it is Euler's number.
        let to_digits = if matches!(self.ahead(1), Some('+' | '-')) { 2 } else { 1 };
        if self.ahead(0) == Some('e') && self.ahead(to_digits).is_some_and(is_digit) {
            self.at += to_digits;
            self.skip_while(is_digit);
        }
        let written = self.since(start);
        match written.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Kind::Number(number)),
            Ok(_) => fault(start, format!("{written} is too large")),
            Err(_) => fault(start, format!("\"{written}\" is not a number")),
        }
    }

    fn raised(&mut self) -> Kind {
        let mut exponent = 0.0;
        while let Some(digit) = RAISED_DIGITS.iter().position(|&digit| Some(digit) == self.ahead(0)) {
            exponent = exponent * RAISED_DIGITS.len() as f64 + digit as f64;
            self.at += 1;
        }
        Kind::Raised(exponent)
    }

    fn name(&mut self) -> Reading<Kind> {
        let start = self.at;
        if let Some(axis) = AXES.iter().position(|&letter| letter == self.text[start]) {
            return self.variable(axis);
        }
        if let Some((meaning, length)) = longest_name(&self.text[start..]) {
            self.at += length;
            // A function ends its word, or else log100 would be log10 of 0.
            if matches!(meaning, Meaning::Constant(_)) || !self.ahead(0).is_some_and(is_in_word) {
                return Ok(Kind::Name(meaning));
            }
        }
        self.unknown_word(start)
    }

    fn variable(&mut self, mut axis: usize) -> Reading<Kind> {
        let start = self.at;
        self.at += 1;
        if axis == 0 && self.ahead(0).is_some_and(is_digit) {
            self.skip_while(is_digit);
            let number: usize = self.since(start + 1).parse().unwrap_or(0);
            axis = number.checked_sub(1).unwrap_or(usize::MAX);
        }
        if axis >= self.dimension {
            return fault(
                start,
                format!("it uses \"{}\", but its variables are {}", self.since(start), self.variables()),
            );
        }
        Ok(Kind::Variable(axis))
    }

    /// Blames the whole run of letters around `start`.
    fn unknown_word(&mut self, mut start: usize) -> Reading<Kind> {
        while start > 0 && self.text[start - 1].is_alphabetic() {
            start -= 1;
        }
        self.skip_while(is_in_word);
        let word = self.since(start);
        let variables = self.variables();
        fault(
            start,
            format!("\"{word}\" is unknown; its variables are {variables}, and a function is written as sin(x)"),
        )
    }

    fn variables(&self) -> String {
        match AXES.get(..self.dimension) {
            Some(letters) => letters.iter().map(char::to_string).collect::<Vec<String>>().join(", "),
            None => format!("x1 to x{}", self.dimension),
        }
    }
}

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
