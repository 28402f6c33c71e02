//! Finds a table's delimiter, its header and its first row, from the start of the file.

use rayon::prelude::*;

use super::columns::{is_header, plain_name};
use super::number::looks_numeric;
use super::records::{Block, Delimiter, is_comment};
use crate::core::base::error::{Error, ErrorKind, Result};

const SAMPLED_LINES: usize = 300;
const DELIMITERS: [Delimiter; 5] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b','), Delimiter::Byte(b'|'), Delimiter::Blanks];

pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub first_line: usize,
    /// Empty if there is none.
    pub header: Vec<String>,
    pub width: usize,
    /// The first rows.
    pub sample: Vec<Vec<String>>,
}

struct Record {
    line: usize,
    fields: Vec<String>,
    numbers: usize,
}

impl Record {
    fn width(&self) -> usize {
        filled_width(&self.fields)
    }
}

/// The number of fields, without empty ones or a comment at the end.
fn filled_width(fields: &[impl AsRef<str>]) -> usize {
    let comment = fields.iter().skip(1).position(|field| field.as_ref().starts_with('#') && is_comment(&[field]));
    fields[..comment.map_or(fields.len(), |at| at + 1)]
        .iter()
        .rposition(|field| !field.as_ref().is_empty())
        .map_or(0, |last| last + 1)
}

impl Layout {
    pub fn detect(text: &str, needed: usize) -> Result<Self> {
        let is_row = |record: &&Record| record.numbers >= needed;
        // The most rows win, and then the fewest fields that are not numbers, and then the earlier delimiter.
        let score = |records: &[Record]| {
            let rows = records.iter().filter(is_row);
            (rows.clone().count(), std::cmp::Reverse(rows.map(|row| row.width() - row.numbers).sum::<usize>()))
        };
        let preamble = text
            .lines()
            .take_while(|line| !line.contains(|c: char| c.is_ascii_digit()) || is_comment(&[line.trim_start()]));
        let sampled = preamble.count() + SAMPLED_LINES;
        let mut readings: Vec<(Delimiter, Vec<Record>)> =
            DELIMITERS.into_par_iter().map(|delimiter| (delimiter, records(text, sampled, delimiter))).collect();
        // A header that names x and y settles it: blanks would let the fields of a row with a gap slide over.
        let named = readings.iter().position(|(_, records)| {
            records.iter().any(|record| !is_comment(&record.fields) && is_header(&record.fields))
                && score(records).0 > 0
        });
        let best = named.or_else(|| (0..readings.len()).rev().max_by_key(|&index| score(&readings[index].1)));
        let (delimiter, records) = readings.swap_remove(best.unwrap_or(0));
        let Some(first_row) = records.iter().position(|record| is_row(&record)) else {
            return Err(no_rows(text, needed));
        };
        let width = most_common(records.iter().filter(is_row).map(Record::width));
        let (header, start) = find_header(&records, first_row, width, delimiter);
        let rows = records[start..].iter().filter(|record| record.numbers > 0);
        let sample: Vec<Vec<String>> = rows.map(|record| record.fields.clone()).collect();
        let mut header = header.unwrap_or_default();
        // R writes row numbers with no name over them.
        if filled_width(&header) + 1 == width && delimiter != Delimiter::Byte(b',') && counts_rows(&sample, 0) {
            header.insert(0, String::new());
        }
        let widest = records[start..].iter().map(Record::width).max().unwrap_or(width);
        let width = match (header.is_empty(), delimiter) {
            (false, _) => header.len(),
            // Without a header, more fields are more columns, unless a comma in a number could have made them.
            (true, Delimiter::Byte(b',') | Delimiter::Blanks) => most_common(sample.iter().map(Vec::len)).min(widest),
            (true, _) => widest,
        };
        Ok(Self { delimiter, first_line: records[start].line, header, width, sample })
    }

    pub fn column_name(&self, column: usize) -> String {
        match self.header.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column \"{}\"", super::shortened(name)),
            None => format!("column {}", column + 1),
        }
    }

    /// Refuses a row whose fields may have slid into other columns.
    pub fn check_width(&self, line: usize, fields: &[&str], used: usize) -> Result<()> {
        if fields.len() == self.width {
            return Ok(());
        }
        let (found, width) = (filled_width(fields), self.width);
        let has_gap = self.delimiter == Delimiter::Blanks && found < width && width > used;
        if found > width || has_gap {
            let advice =
                if has_gap { "write NA for a missing value" } else { "a number or a name may hold the delimiter" };
            return Err(Error::at_line(
                line,
                format!("there are {found} fields where the table has {width}; {advice}"),
            ));
        }
        Ok(())
    }
}

/// The records that are not empty. Comments have no numbers.
fn records(text: &str, lines: usize, delimiter: Delimiter) -> Vec<Record> {
    let mut records = Vec::new();
    // A fault only cuts the sample short; reading the body reports it.
    let _ = Block::from_line(text, 1, delimiter).first_lines(lines).for_each(|line, fields| {
        let filled = &fields[..filled_width(fields)];
        let numbers = if is_comment(fields) { 0 } else { filled.iter().filter(|field| looks_numeric(field)).count() };
        if !filled.is_empty() {
            records.push(Record { line, fields: fields.iter().map(|&field| field.to_owned()).collect(), numbers });
        }
        Ok(())
    });
    records
}

/// The header, if any, and the index of the record that begins the body.
fn find_header(
    records: &[Record],
    first_row: usize,
    width: usize,
    delimiter: Delimiter,
) -> (Option<Vec<String>>, usize) {
    let names = |record: &Record| {
        let mut fields = record.fields.clone();
        if is_comment(&fields) {
            fields[0] = fields[0].trim_start_matches(['#', '%', '!', '/', '>', ' ']).to_owned();
        }
        if delimiter == Delimiter::Blanks {
            // A unit in brackets is no column of its own.
            fields.retain(|field| !plain_name(field).is_empty());
        }
        fields
    };
    let fits = |record: &Record| filled_width(&names(record)) == width;
    let is_full_row = |record: &Record| {
        record.numbers > 0
            && record.fields.len() >= width
            && record.fields.len() <= records[first_row].fields.len().max(width)
    };
    // A title can hold numbers, so the body begins at a row that is like the rest.
    let body = (first_row..records.len())
        .find(|&at| records[at].numbers >= records[first_row].numbers.min(width) && is_full_row(&records[at]))
        .unwrap_or(first_row);
    let search = &records[..(body + 5).min(records.len() - 1)];
    let is_named = |&at: &usize| {
        is_header(&names(&records[at])) && (!is_comment(&records[at].fields) || (at < body && fits(&records[at])))
    };
    if let Some(at) =
        (0..search.len()).filter(is_named).min_by_key(|&at| (is_comment(&records[at].fields), !fits(&records[at]), at))
    {
        let units = records[at + 1..].iter().take(2).take_while(|record| record.numbers == 0).count();
        return (Some(names(&records[at])), (at + 1 + units).min(records.len() - 1));
    }
    // A row with a typing slip is still a row, and must be reported.
    let start = body
        - records[..body]
            .iter()
            .rev()
            .take_while(|record| is_full_row(record) || record.numbers + 1 >= width.max(3))
            .count();
    let mut above = records[..start]
        .iter()
        .rev()
        .take_while(|record| record.numbers == 0)
        .filter(|record| fits(record) && !is_comment(&record.fields));
    (above.next().map(names), start)
}

fn most_common(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// Whether a column counts up by one from 0 or 1.
pub(super) fn counts_rows(sample: &[Vec<String>], column: usize) -> bool {
    let counts_from = |first: usize| {
        (first..).zip(sample).all(|(count, row)| row.get(column).is_some_and(|field| field.parse() == Ok(count)))
    };
    counts_from(0) || counts_from(1)
}

fn no_rows(text: &str, needed: usize) -> Error {
    let wanted = if needed == 2 { "x and y" } else { "x, y and z" };
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| line.contains(|c: char| c.is_ascii_digit()) && !is_comment(&[line.trim_start()]));
    match lines.next() {
        Some((line, text)) => {
            Error::at_line(line, format!("expected numbers for {wanted}, but found \"{}\"", super::shortened(text)))
        }
        None => Error::new(ErrorKind::Malformed, format!("there are no rows of numbers; expected a table of {wanted}")),
    }
}
