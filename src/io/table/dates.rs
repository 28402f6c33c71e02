//! Columns of dates, and whether their day or their month comes first.

use std::borrow::Cow;

use super::number::{looks_numeric, value_of};
use super::records::shortened;
use super::survey::{fields, is_text};
use crate::core::base::date;
use crate::core::base::date_spelling::{self, DateOrder, ends_time, is_time};
use crate::core::base::error::{Error, ErrorKind, Reread, Result};
use crate::core::base::geometry::height_range;
use crate::core::base::note::Note;

const ORDERS: [DateOrder; 3] = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];

/// A number is never taken for a date by its looks.
pub(super) fn is_date(field: &str) -> bool {
    !looks_numeric(field) && date_spelling::is_date(field)
}

/// A time that follows a date is part of it.
pub(super) fn count_dates(fields: &[&str]) -> usize {
    let follows_date = |column: usize| {
        column > 0 && is_time(fields[column]) && is_date(fields[column - 1]) && !is_time(fields[column - 1])
    };
    (0..fields.len()).filter(|&column| is_date(fields[column]) && !follows_date(column)).count()
}

/// A column of dates, with any beside it that hold the rest of them.
#[derive(Clone)]
pub(super) struct DateColumn {
    pub index: usize,
    /// The columns of the time of day, and of a PM or a zone that blanks have parted from it.
    pub rest: Vec<usize>,
}

impl DateColumn {
    /// Those in which most of the fields that are not missing are dates.
    pub fn all_in(rows: &[Vec<String>], width: usize) -> Vec<Self> {
        let mostly = |column: usize, is_such: fn(&str) -> bool| {
            let given = fields(rows, column).filter(|field| looks_numeric(field) || is_text(field));
            2 * fields(rows, column).filter(|field| is_such(field)).count() > given.count()
        };
        let has_text = |&column: &usize| fields(rows, column).any(is_text);
        let dated: Vec<usize> = (0..width).filter(has_text).filter(|&column| mostly(column, is_date)).collect();
        let (mut times, days): (Vec<usize>, Vec<usize>) = dated.iter().partition(|&&column| mostly(column, is_time));
        let mut found: Vec<Self> = Vec::new();
        for index in days {
            let beside: Option<usize> = times.iter().rposition(|time| time.abs_diff(index) == 1);
            found.push(Self { index, rest: Vec::from_iter(beside.map(|place| times.remove(place))) });
        }
        found.extend(times.into_iter().map(|index| Self { index, rest: Vec::new() }));
        for column in &mut found {
            let time: usize = column.rest.first().copied().unwrap_or(column.index);
            if fields(rows, time).any(|field| field.contains(':')) {
                column.rest.extend((time + 1..width).take_while(|&next| mostly(next, ends_time)));
            }
        }
        found.sort_by_key(|column| column.index);
        found
    }

    /// The whole date in a row. It is missing if a part of it is.
    pub fn text<'a>(&self, row: &[&'a str]) -> Cow<'a, str> {
        let field = |column: usize| row.get(column).copied().unwrap_or_default();
        let mut text: Cow<'a, str> = field(self.index).into();
        for &column in &self.rest {
            if !is_text(field(self.index)) || !is_text(field(column)) {
                return "".into();
            }
            // A workbook may keep a date at midnight beside its time.
            text = format!("{} {}", text.trim_end_matches(" 00:00:00"), field(column)).into();
        }
        text
    }
}

/// Days since 1970-01-01. Among dates, a number can only be one such as 20240301.
pub(super) fn days(field: &str, order: DateOrder) -> Option<f64> {
    match value_of(field) {
        Some(number) => date_spelling::of_digits(number),
        None => date_spelling::parse(field, order),
    }
}

/// What the dates of a file say about their order.
#[derive(Default)]
pub(super) struct Evidence {
    /// The dates that depend on the order: the line, the text, and the days under each of [`ORDERS`].
    open: Vec<(usize, String, [Option<f64>; 3])>,
}

impl Evidence {
    pub fn consider(&mut self, line: usize, field: &str) {
        let begins_with_year: bool = field.bytes().take_while(u8::is_ascii_digit).count() >= 4;
        if begins_with_year || self.open.last().is_some_and(|(_, last, _)| last == field) {
            return;
        }
        let readings: [Option<f64>; 3] = ORDERS.map(|order| days(field, order));
        if readings != [readings[0]; 3] {
            self.open.push((line, field.to_owned(), readings));
        }
    }

    /// The one order that fits every date. Dates with dots have the day first by custom, which a note then says.
    pub fn decide(&self, notes: &mut Vec<Note>) -> Result<DateOrder> {
        let misfit = |order: usize| self.open.iter().find(|(.., readings)| readings[order].is_none());
        let span = |order: usize| {
            let [first, last] = height_range(self.open.iter().filter_map(|(.., readings)| readings[order]));
            last - first
        };
        let order: usize = match [0, 1, 2].map(misfit) {
            [None, ..] => 0,
            [_, None, _] => 1,
            [_, _, None] => 2,
            [Some((day_line, day, _)), Some((month_line, month, _)), _] => {
                let [day, month] = [day, month].map(|field| shortened(field));
                let cause = format!(
                    "\"{month}\" cannot have the month first, and \"{day}\" on line {day_line} cannot have the day \
                     first; use one order throughout"
                );
                return Err(Error::at_line(*month_line, cause));
            }
        };
        // A short year seldom comes first, so that is a rival only if it brings the dates closer together.
        let year_is_rival: bool = order != 2 && misfit(2).is_none() && span(2) < span(order);
        if year_is_rival && let Some((line, field, _)) = self.open.first() {
            let cause = format!("\"{}\" could begin with the year, the month or the day", shortened(field));
            return Err(Error::at_line(*line, cause).with_remedy(Reread::WithDateOrder));
        }
        if order == 0
            && misfit(1).is_none()
            && let Some((line, field, _)) = self.open.iter().find(|(.., readings)| readings[0] != readings[1])
        {
            if field.chars().find(|c| !c.is_ascii_digit()) != Some('.') {
                let cause = format!("\"{}\" could have the day or the month first", shortened(field));
                return Err(Error::at_line(*line, cause).with_remedy(Reread::WithDateOrder));
            }
            let note = Note::new(format!("took the day to come before the month in \"{}\"", shortened(field)));
            notes.push(note.with_remedy(Reread::WithDateOrder));
        }
        Ok(ORDERS[order])
    }
}

/// A number, or a date that was typed on its own.
pub(crate) fn typed_coordinate(text: &str, order: Option<DateOrder>) -> Result<f64> {
    let text: &str = text.trim();
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    let mut evidence = Evidence::default();
    evidence.consider(1, text);
    let Some(order) = order.or_else(|| evidence.decide(&mut Vec::new()).ok()) else {
        let cause = format!("\"{}\" could have the day or the month first", shortened(text));
        return Err(Error::new(ErrorKind::BadOption, cause).with_remedy(Reread::WithDateOrder));
    };
    let unknown = || Error::new(ErrorKind::BadOption, format!("\"{}\" is no number and no date", shortened(text)));
    date_spelling::parse(text, order).ok_or_else(unknown)
}

/// Says what the dates of an axis became. Their range shows at once whether they were understood.
pub(super) fn note_on_days(source: &str, axis: &str, values: impl Iterator<Item = f64>) -> Note {
    let [first, last] = height_range(values);
    let range = format!("{} to {}", date::text(first), date::text(last));
    Note::new(format!("read {source} as {axis}, in days since 1970-01-01: {range}"))
}

pub(super) fn not_a_date(line: usize, field: &str, place: &str) -> Error {
    let error = Error::at_line(line, format!("\"{}\" in {place} is not a date", shortened(field)));
    if is_date(field) { error.with_remedy(Reread::WithDateOrder) } else { error }
}
