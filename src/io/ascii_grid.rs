//! ESRI ASCII grids: a header of keys and values, then the rows from north to south.
//!
//! On reading, each cell with a value becomes a site at its centre. On writing, each node is the centre of a cell.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::DVec2;

use super::interface::Points;
use super::raster::Raster;
use super::table::{matches_code, shortened};
use super::words::{Words, lines, lines_of_numbers, spells_nan};
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::note::Note;
use crate::core::base::number::Exact;
use crate::core::surface::grid::Grid;

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];
/// Other spellings of those keys.
const SYNONYMS: [(&str, &str); 5] = [
    ("xllcentre", "xllcenter"),
    ("yllcentre", "yllcenter"),
    ("xdim", "dx"),
    ("ydim", "dy"),
    ("nodata", "nodata_value"),
];
/// The format's own default for a cell with no value.
const USUAL_NO_DATA: f64 = -9999.0;
/// Sides of a cell that differ by no more than this share differ by rounding alone.
const SQUARE_TOLERANCE: f64 = 1e-14;

fn key(word: &str) -> Option<&'static str> {
    if let Some(&(_, key)) = SYNONYMS.iter().find(|(synonym, _)| synonym.eq_ignore_ascii_case(word)) {
        return Some(key);
    }
    KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(word))
}

/// Whether the first lines give both of the grid's sizes, or the text begins with a key that names no table's column.
pub(super) fn is_grid(text: &str) -> bool {
    let first_key = |line: &str| line.split(|c: char| !c.is_alphanumeric() && c != '_').next().and_then(key);
    let keys: Vec<Option<&str>> = lines(text).take(KEYS.len()).map(|(_, line)| first_key(line)).collect();
    let begins_with_key = matches!(keys.first(), Some(&Some(key)) if !matches!(key, "dx" | "dy" | "nodata_value"));
    begins_with_key || (keys.contains(&Some("ncols")) && keys.contains(&Some("nrows")))
}

/// The keys and values at the top of the file.
struct Header {
    values: HashMap<&'static str, f64>,
    last_line: usize,
}

impl Header {
    fn read(words: &mut Words<'_>, notes: &mut Vec<Note>) -> Result<Self> {
        let mut values: HashMap<&'static str, f64> = HashMap::new();
        while words.peek().is_some_and(|word| word.starts_with(char::is_alphabetic) && !spells_nan(word)) {
            let word: &str = words.word("a key")?;
            let Some(key) = key(word) else {
                notes.push(Note::new(format!(
                    "line {}: \"{}\" in the header was passed over",
                    words.line(),
                    shortened(word)
                )));
                words.skip_rest_of_line();
                continue;
            };
            let value: f64 = if key == "nodata_value" { words.number_or_nan(key)? } else { words.number(key)? };
            if values.insert(key, value).is_some_and(|earlier| earlier.to_bits() != value.to_bits()) {
                return Err(Error::at_line(words.line(), format!("the header gives {key} two different values")));
            }
        }
        Ok(Self { values, last_line: words.line() })
    }

    /// The value of the first of `keys` that is present.
    fn get(&self, keys: &[&str]) -> Result<f64> {
        let value: Option<f64> = keys.iter().find_map(|key| self.values.get(key).copied());
        value.ok_or_else(|| Error::at_line(self.last_line, format!("the header lacks {}", keys[0])))
    }

    /// The centre of the first cell along one axis. The header may give its corner instead.
    fn first_centre(&self, corner_key: &str, centre_key: &str, cell: f64) -> Result<f64> {
        let given: f64 = self.get(&[corner_key, centre_key])?;
        Ok(if self.values.contains_key(corner_key) { given + cell / 2.0 } else { given })
    }
}

pub(super) fn read(text: &str, notes: &mut Vec<Note>) -> Result<Points> {
    let mut words = Words::of_lines(lines_of_numbers(text));
    let header = Header::read(&mut words, notes)?;
    let counts = DVec2::new(header.get(&["ncols"])?, header.get(&["nrows"])?);
    let cell = DVec2::new(header.get(&["cellsize", "dx"])?, header.get(&["cellsize", "dy"])?);
    ensure!(cell.cmpgt(DVec2::ZERO).all(), Malformed, "the cell size must be positive");
    let south_west = DVec2::new(
        header.first_centre("xllcorner", "xllcenter", cell.x)?,
        header.first_centre("yllcorner", "yllcenter", cell.y)?,
    );
    let no_data: f64 = header.get(&["nodata_value"]).unwrap_or(USUAL_NO_DATA);
    Raster { counts, first: south_west, step: cell, runs_back: true }.read(
        &mut words,
        |z| matches_code(z, no_data),
        notes,
    )
}

pub(super) fn write(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let [columns, rows] = grid.shape();
    let first: DVec2 = grid.nodes.first;
    let step: DVec2 = grid.nodes.step;
    let no_data: f64 = code_below(grid.values());
    writeln!(out, "ncols {columns}\nnrows {rows}")?;
    writeln!(out, "xllcenter {}\nyllcenter {}", Exact(first.x), Exact(first.y))?;
    if (step.x - step.y).abs() <= SQUARE_TOLERANCE * step.x {
        writeln!(out, "cellsize {}", Exact(step.x))?;
    } else {
        writeln!(out, "dx {}\ndy {}", Exact(step.x), Exact(step.y))?;
    }
    writeln!(out, "NODATA_value {}", Exact(no_data))?;
    // GDAL takes a grid with no decimal point for 32-bit integers, which large whole numbers overflow.
    let needs_point: bool = grid.values().iter().chain([&no_data]).any(|value| value.abs() > f64::from(i32::MAX));
    for (number, row) in grid.values().chunks(columns).rev().enumerate() {
        for (column, &z) in row.iter().enumerate() {
            let value = if z.is_nan() { no_data } else { z };
            let separator = if column + 1 == columns { '\n' } else { ' ' };
            if needs_point && number == 0 && column == 0 {
                write!(out, "{value:?}{separator}")?;
            } else {
                write!(out, "{}{separator}", Exact(value))?;
            }
        }
    }
    Ok(())
}

/// The first of −9999, −99999 and so on that no value could be taken for.
fn code_below(values: &[f64]) -> f64 {
    let least: f64 = values.iter().copied().fold(0.0, f64::min);
    let mut code = USUAL_NO_DATA;
    while code >= least - 1.0 {
        // Append a nine.
        code = code * 10.0 - 9.0;
    }
    code
}
