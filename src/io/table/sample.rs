//! The start of a file, split by one of the delimiters that it might have.

use std::cmp::Reverse;

use super::dates::count_dates;
use super::names::is_header;
use super::number::looks_numeric;
use super::records::{Block, Delimiter, is_comment, may_be_label};

/// Enough lines past any preamble to outvote a title and a few odd rows, and few enough to split five ways.
const SAMPLED_LINES: usize = 300;
/// In order of preference, where several split the sample equally well.
const DELIMITERS: [Delimiter; 5] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b','), Delimiter::Byte(b'|'), Delimiter::Blanks];

/// A record that is not empty.
#[derive(Clone)]
pub(super) struct Record {
    pub line: usize,
    pub fields: Vec<String>,
    /// How many of the fields are numbers. A comment has none.
    pub numbers: usize,
    /// How many are dates or times.
    pub dates: usize,
}

impl Record {
    pub fn width(&self) -> usize {
        filled_width(&self.fields)
    }

    pub fn is_comment(&self) -> bool {
        is_comment(&self.fields)
    }

    /// Whether it has the `needed` numbers for a site.
    pub fn is_row(&self, needed: usize) -> bool {
        self.numbers >= needed
    }
}

pub(super) struct Sample {
    pub delimiter: Delimiter,
    pub records: Vec<Record>,
}

impl Sample {
    /// The sample under the delimiter that makes the most sense of it.
    pub fn best(text: &str, needed: usize) -> Self {
        let preamble: usize = text.lines().take_while(|line| !may_hold_data(line)).count();
        let line_count: usize = preamble + SAMPLED_LINES;
        let may_split = |delimiter: &Delimiter| match *delimiter {
            Delimiter::Byte(byte) => Block::from_line(text, 1, *delimiter).first_lines(line_count).holds(byte),
            Delimiter::Blanks => true,
        };
        let mut samples: Vec<Self> = Vec::new();
        for delimiter in DELIMITERS.into_iter().filter(may_split) {
            let sample = Self::split(text, line_count, delimiter);
            // A header that names x and y settles it: blanks would let the fields of a row with a gap slide over.
            if sample.has_header() && sample.rows_with_dates(needed).count() > 0 {
                return sample;
            }
            samples.push(sample);
        }
        let best: Option<usize> = (0..samples.len()).min_by_key(|&index| samples[index].rank(needed));
        samples.swap_remove(best.unwrap_or(0))
    }

    /// The same lines split at tabs alone, if blanks split them and they have tabs.
    pub fn by_tabs(&self, text: &str) -> Option<Self> {
        let line_count: usize = self.records.last()?.line;
        let tab = Delimiter::Byte(b'\t');
        if self.delimiter != Delimiter::Blanks || !Block::from_line(text, 1, tab).first_lines(line_count).holds(b'\t') {
            return None;
        }
        Some(Self::split(text, line_count, tab))
    }

    fn split(text: &str, line_count: usize, delimiter: Delimiter) -> Self {
        let mut records = Vec::new();
        let start = Block::from_line(text, 1, delimiter).first_lines(line_count);
        // A fault only cuts the sample short; reading the body reports it.
        let _ = start.visit_records(|line, fields| {
            let filled: &[&str] = &fields[..filled_width(fields)];
            if filled.is_empty() {
                return Ok(());
            }
            let values: &[&str] = if is_comment(fields) { &[] } else { filled };
            let numbers: usize = values.iter().filter(|field| looks_numeric(field)).count();
            // Nearly every record is all numbers, or is one field under the wrong delimiter.
            let may_have_dates: bool = values.len() > numbers.max(1);
            let dates: usize = if may_have_dates { count_dates(values) } else { 0 };
            records.push(Record {
                line,
                fields: fields.iter().map(|&field| field.to_owned()).collect(),
                numbers,
                dates,
            });
            Ok(())
        });
        Self { delimiter, records }
    }

    pub fn rows(&self, needed: usize) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(move |record| record.is_row(needed))
    }

    fn rows_with_dates(&self, needed: usize) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(move |record| record.numbers + record.dates >= needed)
    }

    /// The same sample with its dates counted as numbers, if it has any.
    pub fn counting_dates(&self) -> Option<Self> {
        if self.records.iter().all(|record| record.dates == 0) {
            return None;
        }
        let counted = |record: &Record| Record { numbers: record.numbers + record.dates, dates: 0, ..record.clone() };
        Some(Self { delimiter: self.delimiter, records: self.records.iter().map(counted).collect() })
    }

    fn has_header(&self) -> bool {
        self.records.iter().any(|record| !record.is_comment() && is_header(&record.fields))
    }

    /// The lowest is best: the most rows, and then the fewest fields in them that are neither numbers nor dates.
    fn rank(&self, needed: usize) -> (Reverse<usize>, usize) {
        let other_fields: usize = self.rows_with_dates(needed).map(|row| row.width() - row.numbers - row.dates).sum();
        (Reverse(self.rows_with_dates(needed).count()), other_fields)
    }
}

/// Whether a line has a digit, and is no comment.
pub(super) fn may_hold_data(line: &str) -> bool {
    line.contains(|c: char| c.is_ascii_digit()) && !is_comment(&[line.trim_start()])
}

/// The number of fields, without empty ones or a comment at the end.
pub(super) fn filled_width(fields: &[impl AsRef<str>]) -> usize {
    let is_number_at = |column: usize| fields.get(column).is_some_and(|field| looks_numeric(field.as_ref()));
    let begins_comment = |column: &usize| {
        let field: &str = fields[*column].as_ref();
        // Among the first three fields, `#5` before a number is a label.
        let is_label: bool = *column < 3 && may_be_label(field) && is_number_at(*column + 1);
        field.starts_with('#') && is_comment(&[field]) && !is_label
    };
    let end: usize = (1..fields.len()).find(begins_comment).unwrap_or(fields.len());
    let last_filled = fields[..end].iter().rposition(|field| !field.as_ref().is_empty());
    last_filled.map_or(0, |last| last + 1)
}

/// Whether the first column counts up by one from 0 or 1.
pub(super) fn counts_rows(rows: &[Vec<String>]) -> bool {
    let counts_from = |first: usize| {
        (first..).zip(rows).all(|(count, row)| row.first().is_some_and(|field| field.parse() == Ok(count)))
    };
    counts_from(0) || counts_from(1)
}
