//! Geo-EAS and GSLIB tables: a title, the number of columns, a name to a line, and then the rows.

use super::table::looks_numeric;

/// The title may be blank, or may come after blank lines, so the count is on one of this many lines after the first.
const LINES_TRIED_FOR_COUNT: usize = 2;
/// GSLIB may follow the count with the three sizes of a grid.
const MOST_WORDS_WITH_COUNT: usize = 4;

struct Line<'a> {
    /// Counted from 1.
    number: usize,
    /// The offset in the file just after this line.
    end: usize,
    /// Trimmed.
    text: &'a str,
}

/// The same table with its names on one header line, or nothing if it is no such table. Every row stays on its line.
pub(super) fn as_table(text: &str) -> Option<String> {
    let mut lines = numbered_lines(text).skip(1).filter(|line| !line.text.is_empty());
    let count: usize = lines.by_ref().take(LINES_TRIED_FOR_COUNT).find_map(|line| column_count(line.text))?;
    let names: Vec<Line<'_>> = lines.by_ref().take(count).take_while(|line| is_name(line.text)).collect();
    if names.len() != count {
        return None;
    }
    let last_name: &Line<'_> = names.last()?;
    let delimiter: &str = delimiter_of(lines.next()?.text, count)?;
    let header: Vec<String> = names.iter().map(|name| heading(name.text)).collect();
    let blank_lines: String = "\n".repeat(last_name.number - 1);
    let body: String = text[last_name.end..].replace('\t', " ");
    Some(format!("{blank_lines}{}\n{body}", header.join(delimiter)))
}

fn numbered_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut end: usize = 0;
    (1..).zip(text.split_inclusive('\n')).map(move |(number, line)| {
        end += line.len();
        Line { number, end, text: line.trim() }
    })
}

fn column_count(line: &str) -> Option<usize> {
    let count: usize = words(line).next()?.parse().ok()?;
    if words(line).count() > MOST_WORDS_WITH_COUNT {
        return None;
    }
    Some(count)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty())
}

/// A name may begin with a digit, as 137Cs does, but is no row of numbers.
fn is_name(line: &str) -> bool {
    let begins_with_number: bool = words(line).next().is_none_or(looks_numeric);
    !begins_with_number
        || (words(line).filter(|word| looks_numeric(word)).count() == 1 && line.contains(char::is_alphabetic))
}

/// The delimiter that splits a row into `count` fields.
fn delimiter_of(row: &str, count: usize) -> Option<&'static str> {
    if row.trim_end_matches(',').split(',').count() == count {
        return Some(",");
    }
    if row.split_whitespace().count() == count {
        return Some(" ");
    }
    None
}

/// A name that no delimiter splits.
fn as_one_word(name: &str) -> String {
    words(name).collect::<Vec<&str>>().join("_")
}

/// A wide gap sets off a unit, which goes in brackets, or a description, which is dropped after a name and its unit.
fn heading(line: &str) -> String {
    match line.split_once("  ").or_else(|| line.split_once('\t')) {
        Some((name, unit)) if words(unit).count() == 1 => format!("{}({})", as_one_word(name), as_one_word(unit)),
        Some((name, _)) if words(name).count() > 1 => as_one_word(name),
        _ => as_one_word(line),
    }
}
