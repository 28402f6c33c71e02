//! Dates and times as people spell them. A time with a zone is moved to UTC, and one without is taken as it stands.

use super::choice::choice;
use super::date::{SECONDS_IN_DAY, days_of};

choice! {
    /// What comes first in a date such as 01/02/03.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    #[allow(clippy::enum_variant_names, reason = "they are named as people say them")]
    pub enum DateOrder {
        /// 01/02/03 is 1 February 2003
        DayFirst = "day-first",
        /// 01/02/03 is 2 January 2003
        MonthFirst = "month-first",
        /// 01/02/03 is 3 February 2001
        YearFirst = "year-first",
    }
}

/// No date is longer, so a longer field needs no closer look.
const LONGEST: usize = 64;
/// A year of two digits is in the 1900s from this one on, as in POSIX.
const FIRST_SHORT_YEAR: i32 = 69;
/// A year of four digits. Any other such number is more likely a code.
const YEARS: std::ops::RangeInclusive<i32> = 1000..=2999;
/// In English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more may stand for a name.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// Words within a date that say nothing, as in "1st of March" and "1 de marzo".
const FILLERS: [&str; 9] = ["st", "nd", "rd", "th", "er", "of", "de", "at", "t"];
/// With their hours ahead of UTC. Those of America are the ones that mail headers define.
const ZONES: [(&str, f64); 19] = [
    ("z", 0.0),
    ("ut", 0.0),
    ("utc", 0.0),
    ("gmt", 0.0),
    ("bst", 1.0),
    ("cet", 1.0),
    ("mez", 1.0),
    ("cest", 2.0),
    ("mesz", 2.0),
    ("eet", 2.0),
    ("eest", 3.0),
    ("edt", -4.0),
    ("est", -5.0),
    ("cdt", -5.0),
    ("cst", -6.0),
    ("mdt", -6.0),
    ("mst", -7.0),
    ("pdt", -7.0),
    ("pst", -8.0),
];

/// Days since 1970-01-01. A time with no date is a fraction of that first day. `order` matters only where the
/// spelling leaves it open.
pub(crate) fn parse(field: &str, order: DateOrder) -> Option<f64> {
    if field.len() > LONGEST || !field.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let text: String = field.trim().to_lowercase();
    let (date, time) = split_at_time(&text);
    if date.is_empty() {
        return Some(seconds_of(time, f64::INFINITY)? / SECONDS_IN_DAY);
    }
    let seconds: f64 = if time.is_empty() { 0.0 } else { seconds_of(time, SECONDS_IN_DAY)? };
    Some(day_of(date, order, !time.is_empty())? + seconds / SECONDS_IN_DAY)
}

/// Whether the field is a date or a time in any order.
pub(crate) fn is_date(field: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst]
        .iter()
        .any(|&order| parse(field, order).is_some())
}

/// Whether the field is a time with no date.
pub(crate) fn is_time(field: &str) -> bool {
    split_at_time(&field.to_lowercase()).0.is_empty() && is_date(field)
}

/// Whether the field can follow a time, as PM or a zone does.
pub(crate) fn ends_time(field: &str) -> bool {
    let is_offset: bool = field.starts_with(['+', '-']) && field.contains(':');
    (is_offset || field.starts_with(char::is_alphabetic)) && is_time(&format!("1:00 {field}"))
}

/// The date that a number such as 20240301 spells.
pub(crate) fn of_digits(number: f64) -> Option<f64> {
    let digits = number as i32;
    if f64::from(digits) != number || !YEARS.contains(&(digits / 10_000)) {
        return None;
    }
    days_of(digits / 10_000, digits / 100 % 100, digits % 100)
}

/// The time begins with the digits before the first colon, or after a T between digits, or is an hour with AM or PM.
fn split_at_time(text: &str) -> (&str, &str) {
    let is_digit = |c: char| c.is_ascii_digit();
    if let Some((date, time)) = text.split_once('t')
        && date.ends_with(is_digit)
        && time.starts_with(is_digit)
    {
        return (date, time);
    }
    let before_meridiem: Option<&str> = text.strip_suffix("am").or_else(|| text.strip_suffix("pm"));
    match text.split_once(':').map(|(hours, _)| hours).or(before_meridiem) {
        Some(to_hours) => text.split_at(to_hours.trim_end().trim_end_matches(is_digit).len()),
        None => (text, ""),
    }
}

/// Seconds after midnight in UTC. The clock itself may show at most `most` seconds.
fn seconds_of(time: &str, most: f64) -> Option<f64> {
    let after_clock: &str = time.trim_start_matches(|c: char| c.is_ascii_digit() || ":.,".contains(c));
    let [mut hours, minutes, seconds] = clock(&time[..time.len() - after_clock.len()])?;
    let rest: String = after_clock.replace(['.', ' ', '\u{a0}', '\u{202f}'], "");
    let mut zone: &str = &rest;
    if let Some(after) = rest.strip_prefix("am").or_else(|| rest.strip_prefix("pm")) {
        if hours > 12.0 {
            return None;
        }
        hours = hours % 12.0 + if rest.starts_with("pm") { 12.0 } else { 0.0 };
        zone = after;
    }
    let shown: f64 = 3600.0 * hours + 60.0 * minutes + seconds;
    if shown > most { None } else { Some(shown - seconds_ahead(zone)?) }
}

/// Hours, minutes and seconds, from `12`, `12:30`, `12:30:15.5` or `123015`.
fn clock(text: &str) -> Option<[f64; 3]> {
    let text: String = text.replace(',', ".");
    let digits: usize = text.find('.').unwrap_or(text.len());
    let parts: Vec<&str> = match digits {
        _ if text.contains(':') => text.split(':').collect(),
        4 => vec![&text[..2], &text[2..]],
        6 => vec![&text[..2], &text[2..4], &text[4..]],
        _ => vec![&text],
    };
    // A ratio such as 1:5 is no time, and only seconds have a fraction.
    if parts.len() > 3 || parts.get(1).is_some_and(|minutes| minutes.len() != 2) || parts[0].contains('.') {
        return None;
    }
    let mut values: [f64; 3] = [0.0; 3];
    for (value, part) in values.iter_mut().zip(parts) {
        *value = part.parse().ok()?;
    }
    // A minute may end in a leap second.
    if values[1] < 60.0 && values[2] < 61.0 { Some(values) } else { None }
}

/// How far a zone such as `cet`, `+01:00` or `utc-5` is ahead of UTC. A name in brackets may follow.
fn seconds_ahead(zone: &str) -> Option<f64> {
    let zone: &str = zone.split(['[', '(']).next().unwrap_or_default();
    let (name, offset) = zone.split_at(zone.find(['+', '-']).unwrap_or(zone.len()));
    let named: f64 = if name.is_empty() { 0.0 } else { ZONES.iter().find(|(known, _)| *known == name)?.1 };
    if offset.is_empty() {
        return Some(3600.0 * named);
    }
    let (sign, digits) = offset.split_at(1);
    if !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b':') {
        return None;
    }
    let [hours, minutes, _] = clock(digits).filter(|[hours, ..]| *hours < 24.0)?;
    Some(if sign == "-" { -1.0 } else { 1.0 } * (3600.0 * hours + 60.0 * minutes))
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Digits(&'a str),
    /// From 1.
    Month(i32),
    /// The Q of a quarter.
    Quarter,
    /// The M of `2024M03`.
    MonthMark,
}

/// A month or a quarter stands for its first day.
fn day_of(date: &str, order: DateOrder, has_time: bool) -> Option<f64> {
    use Part::{Digits, Month, MonthMark, Quarter};
    let number = |digits: &str| if digits.len() <= 2 { digits.parse::<i32>().ok() } else { None };
    let is_long = |digits: &str| digits.len() == 4;
    let is_joined: bool = date.contains(['-', '/']);
    let (year, month, day): (&str, i32, i32) = match parts(date)?[..] {
        [Digits(all)] if has_time => return of_digits(all.parse().ok()?),
        // Three numbers with only blanks or commas between them are a row of a table.
        [Digits(_), Digits(_), Digits(_)] if date.matches(['-', '/', '.']).count() < 2 => return None,
        [Digits(a), Digits(b), Digits(c)] => match order {
            _ if is_long(a) => (a, number(b)?, number(c)?),
            DateOrder::DayFirst => (c, number(b)?, number(a)?),
            DateOrder::MonthFirst => (c, number(a)?, number(b)?),
            DateOrder::YearFirst => (a, number(b)?, number(c)?),
        },
        [Digits(year), Month(month), Digits(day)] if is_long(year) => (year, month, number(day)?),
        [Digits(day), Month(month), Digits(year)] | [Month(month), Digits(day), Digits(year)] => {
            (year, month, number(day)?)
        }
        // "Mar-24" is how spreadsheets show a month, but "March 24" is a day with no year.
        [Month(month), Digits(year)] if is_long(year) || is_joined || !date.contains(' ') => (year, month, 1),
        [Digits(year), Month(month)] if is_long(year) => (year, month, 1),
        [Digits(year), MonthMark, Digits(month)] if is_long(year) => (year, number(month)?, 1),
        [Digits(year), Digits(month)] | [Digits(month), Digits(year)] if is_long(year) && is_joined => {
            (year, number(month)?, 1)
        }
        [Digits(year), Quarter, Digits(quarter)] | [Quarter, Digits(quarter), Digits(year)] if is_long(year) => {
            (year, 3 * number(quarter)? - 2, 1)
        }
        _ => return None,
    };
    days_of(full_year(year)?, month, day)
}

fn full_year(digits: &str) -> Option<i32> {
    let year: i32 = digits.parse().ok()?;
    match digits.len() {
        2 if year >= FIRST_SHORT_YEAR => Some(1900 + year),
        2 => Some(2000 + year),
        4 if YEARS.contains(&year) => Some(year),
        _ => None,
    }
}

/// Nothing if the text has a word or a sign that no date has.
fn parts(date: &str) -> Option<Vec<Part<'_>>> {
    let mut parts: Vec<Part<'_>> = Vec::new();
    let mut rest: &str = date;
    while !rest.is_empty() {
        let is_number: bool = rest.starts_with(|c: char| c.is_ascii_digit());
        let after: &str =
            rest.trim_start_matches(|c: char| if is_number { c.is_ascii_digit() } else { c.is_alphabetic() });
        let word: &str = &rest[..rest.len() - after.len()];
        let is_among = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
        let months: Vec<i32> =
            (1..).zip(MONTHS).filter(|(_, names)| !is_number && is_among(names)).map(|(month, _)| month).collect();
        match (word, &months[..]) {
            _ if is_number => parts.push(Part::Digits(word)),
            (_, &[month]) => parts.push(Part::Month(month)),
            ("q", _) => parts.push(Part::Quarter),
            ("m", _) => parts.push(Part::MonthMark),
            _ if FILLERS.contains(&word) || is_among(WEEKDAYS) => {}
            _ => return None,
        }
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || "-/.,_".contains(c));
    }
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::base::date::text;

    #[test]
    fn every_spelling_gives_its_moment() {
        for (expected, spellings) in [
            ("2024-03-01", "2024-03-01|2024/3/1|1.3.2024|01/03/24|1 Mar 2024|01-MAR-24|01Mar2024|March 1st, 2024"),
            ("2024-03-01", "Friday, 1 March 2024|1. März 2024|1 de marzo de 2024|2024-03|03/2024|Mar-24|2024M03"),
            ("2024-03-01", "2024-03-01 12:00 AM|2024-02-29T24:00|2024-02-29T19:00-05|2024-Mar-01|March 2024"),
            ("2024-03-01 13:30", "2024-03-01T13:30|2024-03-01 13:30:00Z|1/3/2024 1:30 p.m.|20240301T133000Z"),
            ("2024-03-01 13:30", "2024-03-01T19:00:00+05:30|Fri, 01 Mar 2024 08:30:00 EST|1.3.24, 14:30 UTC+1"),
            ("2024-03-01 12:00:01.250", "2024-03-01 12:00:01.25|01.03.2024 12:00:01,250 PM"),
            ("1969-10-01", "1/10/69|1969Q4|Q4 1969"),
            ("15:00", "15:00|3 PM|3:00:00 pm"),
        ] {
            for spelling in spellings.split('|') {
                assert_eq!(parse(spelling, DateOrder::DayFirst).map(text).as_deref(), Some(expected), "{spelling}");
            }
        }
        assert_eq!(parse("3/11/24", DateOrder::MonthFirst), Some(19_793.0));
        assert_eq!(parse("24-03-11", DateOrder::YearFirst), Some(19_793.0));
    }

    #[test]
    fn other_text_is_no_date() {
        let others = "2023-02-29|2024-13-01|2024-03-01 25:00|2024-03-01 13:00 PM|2024-03-01 1:00 XYZ|1 3 2024|1,3,24|\
            2024|2024.03|1-5|1:5|March 24|12 mm|CP1|1.2.3|-1-2-24|1 jui 2024|:|t1|7:30:00 W|é1:é";
        for other in others.split('|') {
            assert!(!is_date(other), "{other}");
        }
    }
}
