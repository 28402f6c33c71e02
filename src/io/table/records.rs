//! Splits text into records and fields, keeping count of lines.

use crate::core::base::error::{Error, Result};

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
    pub fn from_line(text: &'a str, first_line: usize, delimiter: Delimiter) -> Self {
        Self { text: &text[length_of_lines(text, first_line - 1)..], first_line, delimiter }
    }

    pub fn first_lines(self, count: usize) -> Self {
        Self { text: &self.text[..length_of_lines(self.text, count)], ..self }
    }

    pub fn line_count(&self) -> usize {
        newlines(self.text.as_bytes())
    }

    /// Parts that can be read in parallel. A quoted field may span lines, so text with quotes stays whole.
    pub fn stretches(&self) -> Vec<Self> {
        const BYTES: usize = 1 << 17;
        let (mut stretches, mut rest) = (Vec::new(), *self);
        let divisible = !self.text.contains('"');
        while let Some(end) =
            rest.text.as_bytes().iter().skip(BYTES).position(|&byte| byte == b'\n').filter(|_| divisible)
        {
            let (head, tail) = rest.text.split_at(BYTES + end + 1);
            let head = Self { text: head, ..rest };
            rest = Self { text: tail, first_line: rest.first_line + head.line_count(), ..rest };
            stretches.push(head);
        }
        stretches.push(rest);
        stretches
    }

    /// Visits each record's line number and trimmed fields.
    pub fn for_each(&self, mut visit: impl FnMut(usize, &[&str]) -> Result<()>) -> Result<()> {
        let mut fields: Vec<&str> = Vec::new();
        let quoted = self.text.contains('"');
        if let (Delimiter::Byte(delimiter), true) = (self.delimiter, quoted) {
            return self.for_each_quoted(delimiter, visit);
        }
        for (line, text) in (self.first_line..).zip(self.text.split('\n')) {
            fields.clear();
            match self.delimiter {
                Delimiter::Byte(delimiter) => fields.extend(text.split(char::from(delimiter)).map(trim)),
                Delimiter::Blanks if quoted => split_quoted_words(text, &mut fields),
                Delimiter::Blanks => fields.extend(text.split_whitespace().map(trim)),
            }
            visit(line, &fields)?;
        }
        Ok(())
    }

    fn for_each_quoted(&self, delimiter: u8, mut visit: impl FnMut(usize, &[&str]) -> Result<()>) -> Result<()> {
        let bytes = self.text.as_bytes();
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(bytes);
        let (mut record, mut counted, mut line) = (csv::StringRecord::new(), 0, self.first_line);
        while reader.read_record(&mut record).map_err(|cause| Error::at_line(line, cause))? {
            let mut start = record.position().map_or(counted, |position| position.byte() as usize);
            start += bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
            line += newlines(&bytes[counted..start]);
            counted = start;
            // A quote that is never closed swallows the rows after it.
            let swallowed_row = |text: &str| {
                text.bytes().filter(|&byte| byte == delimiter).count() >= 2 && !text.contains(char::is_alphabetic)
            };
            if record.iter().any(|field| field.lines().skip(1).any(swallowed_row)) {
                return Err(Error::at_line(line, "a quotation mark is not closed"));
            }
            visit(line, &record.iter().map(|field| trim(trim(field).trim_matches('"'))).collect::<Vec<_>>())?;
        }
        Ok(())
    }
}

fn split_quoted_words<'a>(text: &'a str, fields: &mut Vec<&'a str>) {
    for (index, part) in text.split('"').enumerate() {
        if index % 2 == 1 { fields.push(trim(part)) } else { fields.extend(part.split_whitespace()) }
    }
}

/// Also drops the invisible marks that pasting and joining files leave behind.
fn trim(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}'))
}

fn newlines(bytes: &[u8]) -> usize {
    // Narrow sums vectorise.
    bytes.chunks(255).map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>())).sum()
}

fn length_of_lines(text: &str, count: usize) -> usize {
    text.split_inclusive('\n').take(count).map(str::len).sum()
}

/// Spreadsheets write failed formulas as `#N/A` and the like; those are values, not comments.
pub(super) fn is_comment(fields: &[impl AsRef<str>]) -> bool {
    fields.first().map(AsRef::as_ref).is_some_and(|first| {
        let is_formula_error = || first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
        first.starts_with(['%', '!', '>']) || first.starts_with("//") || (first.starts_with('#') && !is_formula_error())
    })
}
