//! JSON that holds a table: an array of records or of rows, one record to a line, an object of columns, or any of these
//! within an object. It is turned into tab-separated text, and read like any other table.

use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::geo_json::with_nan_as_null;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::Exact;

/// Says what a line is, in a message about the table.
pub(super) const LINES: &str = "with the names as line 1, and each record as a further line";
/// Records with more names than this between them are no table.
const MOST_COLUMNS: usize = 1000;

/// Unlike `serde_json::Value`, this keeps the order of an object's members, on which the choice of columns depends.
enum Json {
    Cell(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON")
    }

    fn visit_unit<E>(self) -> std::result::Result<Json, E> {
        Ok(Json::Cell("NA".to_owned()))
    }

    fn visit_bool<E>(self, value: bool) -> std::result::Result<Json, E> {
        Ok(Json::Cell(value.to_string()))
    }

    fn visit_i64<E>(self, value: i64) -> std::result::Result<Json, E> {
        Ok(Json::Cell(value.to_string()))
    }

    fn visit_u64<E>(self, value: u64) -> std::result::Result<Json, E> {
        Ok(Json::Cell(value.to_string()))
    }

    fn visit_f64<E>(self, value: f64) -> std::result::Result<Json, E> {
        Ok(Json::Cell(Exact(value).to_string()))
    }

    fn visit_str<E>(self, value: &str) -> std::result::Result<Json, E> {
        Ok(Json::Cell(as_field(value)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> std::result::Result<Json, A::Error> {
        let mut elements: Vec<Json> = Vec::new();
        while let Some(element) = access.next_element()? {
            elements.push(element);
        }
        Ok(Json::Array(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> std::result::Result<Json, A::Error> {
        let mut members: Vec<(String, Json)> = Vec::new();
        while let Some((name, value)) = access.next_entry::<String, Json>()? {
            members.push((as_field(&name), value));
        }
        Ok(Json::Object(members))
    }
}

/// Text that stays in its field, and begins no comment.
fn as_field(text: &str) -> String {
    text.replace(['\t', '\n', '\r', '"'], " ").trim_start_matches(['#', '%', '!', '/', ' ']).to_owned()
}

/// Whether the text begins as an array of records or of rows.
pub(super) fn is_array(text: &str) -> bool {
    text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[']))
}

pub(super) fn as_table(text: &str) -> Result<String> {
    let text: String = with_nan_as_null(text);
    let mut values: Vec<Json> = Vec::new();
    for value in serde_json::Deserializer::from_str(&text).into_iter() {
        values
            .push(value.map_err(|cause| Error::new(ErrorKind::Malformed, format!("this is not valid JSON: {cause}")))?);
    }
    let whole: Json = if values.len() == 1 { values.remove(0) } else { Json::Array(values) };
    let mut names: Vec<String> = Vec::new();
    let lines: Vec<Vec<&str>> = match table_in(&whole) {
        Some(Found::Records(records)) => rows_of(records, &mut names)?,
        Some(Found::Columns(columns)) => {
            names.extend(columns.iter().map(|(name, _)| (*name).to_owned()));
            let row = |index: usize| columns.iter().map(|(_, cells)| cells[index].text()).collect();
            (0..columns[0].1.len()).map(row).collect()
        }
        None => return Err(Error::new(ErrorKind::Malformed, "this JSON holds no array of records")),
    };
    let mut table: String = names.join("\t");
    for mut line in lines {
        line.resize(line.len().max(names.len()), "");
        table.push('\n');
        table += &line.join("\t");
    }
    Ok(table)
}

impl Json {
    fn text(&self) -> &str {
        if let Self::Cell(text) = self { text } else { "" }
    }

    /// The cells within a record. Those of an inner object or array have names such as `place lat`.
    fn flatten<'a>(&'a self, name: String, cells: &mut Vec<(String, &'a str)>) {
        let inner = |part: &str| format!("{name} {part}").trim().to_owned();
        match self {
            Self::Cell(text) => cells.push((name, text)),
            Self::Object(members) => {
                for (key, value) in members {
                    value.flatten(inner(key), cells);
                }
            }
            Self::Array(elements) => {
                for (place, value) in (1..).zip(elements) {
                    value.flatten(inner(&format!("no. {place}")), cells);
                }
            }
        }
    }
}

enum Found<'a> {
    Records(&'a [Json]),
    /// Equally long.
    Columns(Vec<(&'a str, &'a [Json])>),
}

impl Found<'_> {
    fn row_count(&self) -> usize {
        match self {
            Self::Records(records) => records.len(),
            Self::Columns(columns) => columns[0].1.len(),
        }
    }
}

/// The longest table in a value.
fn table_in(value: &Json) -> Option<Found<'_>> {
    let is_cell = |value: &Json| matches!(value, Json::Cell(_));
    let members: &[(String, Json)] = match value {
        Json::Array(records) if !records.iter().all(is_cell) => return Some(Found::Records(records)),
        Json::Object(members) => members,
        _ => return None,
    };
    let mut columns: Vec<(&str, &[Json])> = Vec::new();
    for (name, member) in members {
        if let Json::Array(cells) = member
            && cells.iter().all(is_cell)
        {
            columns.push((name, cells));
        }
    }
    let inner = members.iter().filter_map(|(_, member)| table_in(member)).max_by_key(Found::row_count);
    let longest: usize = columns.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    match inner {
        // Lists beside bare rows are their names or their axes, and the rows would be misread without them.
        Some(Found::Records([Json::Array(_), ..])) if !columns.is_empty() => return None,
        Some(inner) if inner.row_count() >= longest => return Some(inner),
        _ => columns.retain(|(_, cells)| cells.len() == longest),
    }
    if columns.len() > 1 { Some(Found::Columns(columns)) } else { None }
}

/// Adds to `names` each that a record brings. Bare rows bring none.
fn rows_of<'a>(records: &'a [Json], names: &mut Vec<String>) -> Result<Vec<Vec<&'a str>>> {
    let mut columns: HashMap<String, usize> = HashMap::new();
    let mut rows: Vec<Vec<&str>> = Vec::new();
    for record in records {
        if let Json::Array(cells) = record {
            rows.push(cells.iter().map(Json::text).collect());
            continue;
        }
        let mut cells: Vec<(String, &str)> = Vec::new();
        if matches!(record, Json::Object(_)) {
            record.flatten(String::new(), &mut cells);
        }
        let mut row: Vec<&str> = Vec::new();
        for (name, text) in cells {
            let column: usize = *columns.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() - 1
            });
            ensure!(column < MOST_COLUMNS, TooLarge, "the records are over the limit of {MOST_COLUMNS} names");
            row.resize(row.len().max(column + 1), "");
            row[column] = text;
        }
        rows.push(row);
    }
    Ok(rows)
}
