//! Splits text into records and fields, keeping count of lines.

use super::number::looks_numeric;
use crate::core::base::error::{Error, Result};

/// A stretch is long enough to repay a thread, and short enough to share a file evenly among them.
const STRETCH_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

/// Whole lines of a file.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub text: &'a str,
    first_line: usize,
    pub delimiter: Delimiter,
}

impl<'a> Block<'a> {
    /// The text from `first_line`, counted from 1, to its end.
    pub fn from_line(text: &'a str, first_line: usize, delimiter: Delimiter) -> Self {
        Self { text: &text[length_of_lines(text, first_line - 1)..], first_line, delimiter }
    }

    pub fn first_lines(self, count: usize) -> Self {
        Self { text: &self.text[..length_of_lines(self.text, count)], ..self }
    }

    pub fn line_count(&self) -> usize {
        count_newlines(self.text.as_bytes())
    }

    pub fn holds(&self, byte: u8) -> bool {
        memchr::memchr(byte, self.text.as_bytes()).is_some()
    }

    /// Parts that can be read in parallel.
    pub fn stretches(&self) -> Vec<Self> {
        // A quoted field may span lines, so text with quotes stays whole.
        if self.holds(b'"') {
            return vec![*self];
        }
        let mut stretches = Vec::new();
        let mut rest: Self = *self;
        while let Some(overrun) = rest.text.as_bytes().iter().skip(STRETCH_BYTES).position(|&byte| byte == b'\n') {
            let (head, tail) = rest.text.split_at(STRETCH_BYTES + overrun + 1);
            let stretch = Self { text: head, ..rest };
            rest = Self { text: tail, first_line: rest.first_line + stretch.line_count(), ..rest };
            stretches.push(stretch);
        }
        stretches.push(rest);
        stretches
    }

    /// Visits each record's line number and trimmed fields, until a visit fails.
    pub fn visit_records(&self, mut visit: impl FnMut(usize, &[&str]) -> Result<()>) -> Result<()> {
        let has_quotes: bool = self.holds(b'"');
        match self.delimiter {
            Delimiter::Byte(delimiter) if has_quotes => return self.visit_quoted_records(delimiter, visit),
            Delimiter::Byte(delimiter) => return self.visit_plain_records(delimiter, visit),
            Delimiter::Blanks => {}
        }
        let mut fields: Vec<&str> = Vec::new();
        for (line, text) in (self.first_line..).zip(self.text.split('\n')) {
            fields.clear();
            if has_quotes {
                split_quoted_words(text, &mut fields);
            } else {
                fields.extend(text.split_whitespace().map(trim));
            }
            visit(line, &fields)?;
        }
        Ok(())
    }

    /// Finds the ends of fields and of lines in one pass.
    fn visit_plain_records(&self, delimiter: u8, mut visit: impl FnMut(usize, &[&str]) -> Result<()>) -> Result<()> {
        let bytes: &[u8] = self.text.as_bytes();
        let mut fields: Vec<&str> = Vec::new();
        let mut line: usize = self.first_line;
        let mut start: usize = 0;
        for end in memchr::memchr2_iter(delimiter, b'\n', bytes) {
            fields.push(trim(&self.text[start..end]));
            start = end + 1;
            if bytes[end] == b'\n' {
                visit(line, &fields)?;
                fields.clear();
                line += 1;
            }
        }
        fields.push(trim(&self.text[start..]));
        visit(line, &fields)
    }

    fn visit_quoted_records(&self, delimiter: u8, mut visit: impl FnMut(usize, &[&str]) -> Result<()>) -> Result<()> {
        let bytes: &[u8] = self.text.as_bytes();
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(bytes);
        let mut record = csv::StringRecord::new();
        let mut line: usize = self.first_line;
        let mut previous_start: usize = 0;
        while reader.read_record(&mut record).map_err(|cause| Error::at_line(line, cause))? {
            // The reader's position lies before any blank lines that it skipped.
            let mut start: usize = record.position().map_or(previous_start, |position| position.byte() as usize);
            start += bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
            line += count_newlines(&bytes[previous_start..start]);
            previous_start = start;
            if record.iter().any(|field| has_swallowed_a_row(field, delimiter)) {
                return Err(Error::at_line(line, "a quotation mark is not closed"));
            }
            let fields: Vec<&str> = record.iter().map(|field| trim(trim(field).trim_matches('"'))).collect();
            visit(line, &fields)?;
        }
        Ok(())
    }
}

/// A quote that is never closed takes in the rows after it: lines with three or more fields and no letters.
fn has_swallowed_a_row(field: &str, delimiter: u8) -> bool {
    field.lines().skip(1).any(|line| {
        let delimiters: usize = line.bytes().filter(|&byte| byte == delimiter).count();
        delimiters >= 2 && !line.contains(char::is_alphabetic)
    })
}

/// A quotation mark within a word, as after the seconds of an angle, opens nothing.
fn split_quoted_words<'a>(text: &'a str, fields: &mut Vec<&'a str>) {
    let mut rest: &str = trim(text);
    while !rest.is_empty() {
        let (field, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        fields.push(trim(field));
        rest = after.trim_start();
    }
}

/// Also drops the invisible marks that pasting and joining files leave behind.
#[inline]
fn trim(field: &str) -> &str {
    if let [first, .., last] = field.as_bytes()
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return field;
    }
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}'))
}

fn count_newlines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

/// The bytes that the first `count` lines take.
fn length_of_lines(text: &str, count: usize) -> usize {
    text.split_inclusive('\n').take(count).map(str::len).sum()
}

/// A label such as `#5` or a value such as `>100` begins no comment, if numbers follow it.
#[inline]
pub(super) fn is_comment(fields: &[impl AsRef<str>]) -> bool {
    let Some(first) = fields.first() else { return false };
    let first: &str = first.as_ref();
    if !has_comment_mark(first) {
        return false;
    }
    let is_censored: bool = first.strip_prefix('>').is_some_and(|bound| looks_numeric(bound.trim_matches(['=', ' '])));
    let numbers = fields[1..].iter().filter(|field| looks_numeric(field.as_ref()));
    !((is_censored || may_be_label(first)) && numbers.count() >= 2)
}

#[inline]
pub(super) fn has_comment_mark(field: &str) -> bool {
    field.starts_with(['%', '!', '>'])
        || field.starts_with("//")
        || (field.starts_with('#') && !is_formula_error(field))
}

/// Whether the field is `#` with a letter or a digit straight after it.
pub(super) fn may_be_label(field: &str) -> bool {
    field.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// Spreadsheets write failed formulas as `#N/A`, `#DIV/0!` and the like. Those are values, not comments.
fn is_formula_error(field: &str) -> bool {
    field == "#N/A" || (field.ends_with(['!', '?']) && !field.contains(' '))
}

/// Enough characters to recognise a field by, and few enough to keep a message on one line.
const MOST_QUOTED: usize = 40;

/// The start of a field as a message quotes it, with control characters as spaces.
pub(crate) fn shortened(field: &str) -> String {
    let start: String = field.chars().take(MOST_QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let is_cut: bool = field.chars().nth(MOST_QUOTED).is_some();
    if is_cut { start + "…" } else { start }
}

/// Writes a table anew with other fields, line for line, so that errors still name the file's own lines.
/// `new_row` is given each record's line and fields.
pub(super) fn rewritten(
    text: &str,
    delimiter: u8,
    mut new_row: impl FnMut(usize, &[&str]) -> Result<Vec<String>>,
) -> Result<String> {
    let separator: String = char::from(delimiter).to_string();
    let mut table: String = String::new();
    let mut last_line: usize = 1;
    Block::from_line(text, 1, Delimiter::Byte(delimiter)).visit_records(|line, fields| {
        table += &"\n".repeat(line - last_line);
        table += &new_row(line, fields)?.join(&separator);
        last_line = line;
        Ok(())
    })?;
    Ok(table)
}

/// A field as it must be written to stay one field on one line.
pub(super) fn quoted(field: &str, delimiter: char) -> String {
    let field: String = field.replace(['"', '\n'], " ");
    if field.contains(delimiter) { format!("\"{field}\"") } else { field }
}
