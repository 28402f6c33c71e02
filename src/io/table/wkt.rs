//! A column of points in well-known text, such as `POINT (3 4)`, spread into a column for each coordinate.

use super::names::{is_header, plain_name};
use super::number::{looks_numeric, without_mark};
use super::records::{Block, Delimiter, is_comment, quoted, rewritten, shortened};
use crate::core::base::error::{Error, Result};

/// The first point is sought in this many lines, which leaves room for titles and empty geometries.
const SEARCHED_LINES: usize = 50;

/// Where the points are.
#[derive(Clone, Copy)]
struct Place {
    delimiter: u8,
    column: usize,
    first_line: usize,
    /// The number of fields in that line.
    width: usize,
    /// 2, or 3 with z.
    dimension: usize,
}

/// The same table line for line, or nothing if it has no such column, or has columns of x and y as well.
pub(super) fn spread(text: &str) -> Result<Option<String>> {
    let places = [b'|', b',', b';', b'\t'].into_iter().filter_map(|delimiter| find_points(text, delimiter));
    let Some(place) = places.max_by_key(|place| place.width) else { return Ok(None) };
    let delimiter = char::from(place.delimiter);
    let may_have_decimal_commas: bool = delimiter != ',' && text.contains(',');
    let spell = |value: &f64| if may_have_decimal_commas { without_mark(*value) } else { format!("{value:?}") };

    let mut names_x_and_y: bool = false;
    let table: String = rewritten(text, place.delimiter, |line, fields| {
        let mut row: Vec<String> = fields.iter().map(|field| quoted(field, delimiter)).collect();
        if let Some(&field) = fields.get(place.column)
            && !is_comment(fields)
        {
            let is_row: bool = line > place.first_line || fields.iter().any(|field| looks_numeric(field));
            let mut spread: Vec<String> = match coordinates(field) {
                Some(point) => point.iter().map(spell).collect(),
                None if field.is_empty() || field.to_uppercase().ends_with("EMPTY") => Vec::new(),
                None if !is_row && fields.len() >= place.width => {
                    names_x_and_y |= is_header(&row);
                    headings(&row)
                }
                None if is_row && field.contains('(') => {
                    return Err(Error::at_line(line, format!("\"{}\" is not a single point", shortened(field))));
                }
                None => vec![quoted(field, delimiter)],
            };
            spread.resize(place.dimension, String::new());
            row.splice(place.column..=place.column, spread);
        }
        Ok(row)
    })?;
    Ok(if names_x_and_y { None } else { Some(table) })
}

fn find_points(text: &str, delimiter: u8) -> Option<Place> {
    let start = Block::from_line(text, 1, Delimiter::Byte(delimiter)).first_lines(SEARCHED_LINES);
    if !start.holds(b'(') {
        return None;
    }
    let mut place: Option<Place> = None;
    // A fault only cuts the search short; reading the table reports it.
    let _ = start.visit_records(|first_line, fields| {
        for (column, field) in fields.iter().enumerate() {
            if place.is_none()
                && !is_comment(fields)
                && let Some(point) = coordinates(field)
            {
                place = Some(Place { delimiter, column, first_line, width: fields.len(), dimension: point.len() });
            }
        }
        Ok(())
    });
    place
}

/// x, y and any z. A measure is dropped.
fn coordinates(field: &str) -> Option<Vec<f64>> {
    let (tag, numbers) = field.strip_suffix(')')?.split_once('(')?;
    let tag: String = tag.to_uppercase().replace(' ', "");
    let kind: &str = if tag.starts_with("SRID=") { tag.split_once(';')?.1 } else { &tag };
    let most: usize = match kind.strip_prefix("MULTI").unwrap_or(kind) {
        "POINT" | "POINTZ" | "POINTZM" => 3,
        "POINTM" => 2,
        _ => return None,
    };
    let words = numbers.trim_matches(['(', ')', ' ']).split_whitespace();
    let mut point: Vec<f64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    point.truncate(most);
    if point.len() < 2 { None } else { Some(point) }
}

/// A column that is called z already keeps that name to itself.
fn headings(header: &[String]) -> Vec<String> {
    let has_z: bool = header.iter().any(|name| plain_name(name) == "z");
    ["x", "y", if has_z { "WKT height" } else { "z" }].map(String::from).into()
}
