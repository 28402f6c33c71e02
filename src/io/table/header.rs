//! Tells a table's header and its body from the titles, comments and units around them.

use super::names::{is_header, plain_name};
use super::number::looks_numeric;
use super::records::Delimiter;
use super::sample::{Record, Sample, filled_width};

/// A few lines of a title can pass for rows, so a header is also sought this many records into the body.
const HEADER_SEARCH_DEPTH: usize = 5;
/// The header may be followed by this many lines without numbers, such as units and a rule.
const MOST_LINES_OF_UNITS: usize = 2;
/// A mistyped row must keep this many numbers to be told from a title that has one.
const LEAST_NUMBERS_IN_MISTYPED_ROW: usize = 2;

/// The top of a table.
pub(super) struct Top {
    /// Empty if there is none.
    pub header: Vec<String>,
    /// The index of the record that begins the body.
    pub body: usize,
}

/// `first_row` is the index of the first record with enough numbers, and `width` is that of most rows.
pub(super) fn find_top(sample: &Sample, first_row: usize, width: usize) -> Top {
    let search = Search { records: &sample.records, delimiter: sample.delimiter, first_row, width };
    let typical_row: usize = search.first_typical_row();
    match search.header_naming_x_and_y(typical_row) {
        Some(header) => search.top_with_header(header),
        None => search.top_above(typical_row),
    }
}

struct Search<'a> {
    records: &'a [Record],
    delimiter: Delimiter,
    first_row: usize,
    width: usize,
}

impl Search<'_> {
    /// A title can hold numbers, so the body begins at a row that is like the rest.
    fn first_typical_row(&self) -> usize {
        let least_numbers: usize = self.records[self.first_row].numbers.min(self.width);
        let is_typical = |record: &Record| record.numbers >= least_numbers && self.is_full_row(record);
        (self.first_row..self.records.len()).find(|&index| is_typical(&self.records[index])).unwrap_or(self.first_row)
    }

    /// The best record that names x and y: one that is no comment, then one as wide as the rows, then the first.
    fn header_naming_x_and_y(&self, typical_row: usize) -> Option<usize> {
        let is_candidate = |&index: &usize| {
            let record: &Record = &self.records[index];
            // A comment serves only if it stands over the body and has a name for every column.
            is_header(&self.names(record)) && (!record.is_comment() || (index < typical_row && self.fits(record)))
        };
        let end: usize = (typical_row + HEADER_SEARCH_DEPTH).min(self.records.len() - 1);
        (0..end).filter(is_candidate).min_by_key(|&index| {
            let record: &Record = &self.records[index];
            (record.is_comment(), !self.fits(record))
        })
    }

    fn top_with_header(&self, header: usize) -> Top {
        let following = self.records[header + 1..].iter().take(MOST_LINES_OF_UNITS);
        let units: usize = following.take_while(|record| record.numbers == 0).count();
        let body: usize = (header + 1 + units).min(self.records.len() - 1);
        Top { header: self.names(&self.records[header]), body }
    }

    /// Without known names, the header is the nearest line of words over the body that has one for every column.
    fn top_above(&self, typical_row: usize) -> Top {
        let mut body: usize = typical_row;
        // A row with a typing slip is still a row, and must be reported.
        let is_row = |record: &Record| self.may_be_mistyped_row(record) || is_like(record, &self.records[typical_row]);
        while body > 0 && is_row(&self.records[body - 1]) {
            body -= 1;
        }
        if numbers_the_columns(&self.records[body]) && body + 1 < self.records.len() {
            return Top { header: self.records[body].fields.clone(), body: body + 1 };
        }
        let mut lines_of_words = self.records[..body].iter().rev().take_while(|record| record.numbers == 0);
        let header: Option<&Record> = lines_of_words.find(|record| self.fits(record) && !record.is_comment());
        Top { header: header.map(|record| self.names(record)).unwrap_or_default(), body }
    }

    fn may_be_mistyped_row(&self, record: &Record) -> bool {
        let lacks_one_number_at_most = record.numbers + 1 >= self.width;
        self.is_full_row(record) || (lacks_one_number_at_most && record.numbers >= LEAST_NUMBERS_IN_MISTYPED_ROW)
    }

    /// Whether a record has a number, and as many fields as a row.
    fn is_full_row(&self, record: &Record) -> bool {
        let most_fields: usize = self.records[self.first_row].fields.len().max(self.width);
        record.numbers > 0 && (self.width..=most_fields).contains(&record.fields.len())
    }

    /// Whether a record, read as a header, has a name for every column.
    fn fits(&self, record: &Record) -> bool {
        let names: Vec<String> = self.names(record);
        // A remark may stand to the right, beyond an empty column.
        let has_gap: bool = names.get(self.width).is_some_and(String::is_empty);
        filled_width(if has_gap { &names[..self.width] } else { &names }) == self.width
    }

    /// A record read as a header.
    fn names(&self, record: &Record) -> Vec<String> {
        let mut names: Vec<String> = record.fields.clone();
        if record.is_comment() {
            names[0] = names[0].trim_start_matches(['#', '%', '!', '/', '>', ' ']).to_owned();
        }
        if self.delimiter == Delimiter::Blanks {
            // A unit in brackets is no column of its own.
            names.retain(|name| !plain_name(name).is_empty());
        }
        names
    }
}

/// Whether a record has numbers where a row has its coordinates, whatever its name and its code.
fn is_like(record: &Record, row: &Record) -> bool {
    let is_number =
        |record: &Record, column: usize| record.fields.get(column).is_some_and(|field| looks_numeric(field));
    let columns: Vec<usize> = (0..row.fields.len()).filter(|&column| is_number(row, column)).collect();
    let skipped: usize = usize::from(columns.len() > 3 && columns[0] == 0);
    let has_enough_numbers: bool = record.numbers >= 2 && (skipped == 0 || record.numbers >= 3);
    let has_code: bool = record.numbers < record.width() || row.numbers < row.width();
    has_enough_numbers && has_code && columns.iter().skip(skipped).take(3).all(|&column| is_number(record, column))
}

/// pandas heads unnamed columns with 0, 1, 2 and so on, after an empty heading for the row numbers.
fn numbers_the_columns(record: &Record) -> bool {
    let [corner, headings @ ..] = &record.fields[..] else { return false };
    corner.is_empty() && (0_usize..).zip(headings).all(|(count, heading)| heading.parse() == Ok(count))
}
