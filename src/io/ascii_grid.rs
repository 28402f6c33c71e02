//! ESRI ASCII grids: a header of keys and values, then the rows from north to south.
//!
//! On reading, each cell with a value becomes a site at its centre. On writing, each node is the centre of a cell.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::DVec2;

use super::points::{Points, site_on_line};
use super::words::{Words, lines};
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;
use crate::core::surface::grid::Grid;

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];
/// The format's own default for a cell with no value.
const USUAL_NO_DATA: f64 = -9999.0;
/// Writers print a code above this size with fewer digits in the body than in the header.
const HUGE_CODE: f64 = 1e20;
/// Such a code still agrees with the header to about six digits.
const HUGE_CODE_TOLERANCE: f64 = 1e-5;
/// In diagonals of a cell: a longer edge spans a missing cell. The excess over 1 allows for rounding.
const LONGEST_EDGE: f64 = 1.01;
/// Sides of a cell that differ by no more than this share differ by rounding alone.
const SQUARE_TOLERANCE: f64 = 1e-14;

fn key(word: &str) -> Option<&'static str> {
    KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(word))
}

/// Whether the text begins with a key of the header. `dx` and `dy` do not count, since they may name columns of a table.
pub(super) fn is_grid(text: &str) -> bool {
    let Some((_, first_line)) = lines(text).next() else { return false };
    let first_key = first_line.split_whitespace().next().and_then(key);
    first_key.is_some_and(|key| !matches!(key, "dx" | "dy"))
}

/// The keys and values at the top of the file.
struct Header {
    values: HashMap<&'static str, f64>,
    last_line: usize,
}

impl Header {
    fn read(words: &mut Words<'_>) -> Result<Self> {
        let mut values = HashMap::new();
        while let Some(key) = words.peek().and_then(key) {
            words.word(key)?;
            values.insert(key, words.number_or_nan(key)?);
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

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Points> {
    let mut words = Words::of_lines(lines(text));
    let header = Header::read(&mut words)?;
    let counts = DVec2::new(header.get(&["ncols"])?, header.get(&["nrows"])?);
    let cell = DVec2::new(header.get(&["cellsize", "dx"])?, header.get(&["cellsize", "dy"])?);
    check_shape(counts, cell)?;
    let south_west = DVec2::new(
        header.first_centre("xllcorner", "xllcenter", cell.x)?,
        header.first_centre("yllcorner", "yllcenter", cell.y)?,
    );
    let no_data: f64 = header.get(&["nodata_value"]).unwrap_or(USUAL_NO_DATA);

    let mut sites: Vec<Site> = Vec::new();
    for row in (0..counts.y as usize).rev() {
        for column in 0..counts.x as usize {
            let z: f64 = words.number_or_nan("a cell's value")?;
            if is_missing(z, no_data) {
                continue;
            }
            let centre: DVec2 = south_west + DVec2::new(column as f64, row as f64) * cell;
            sites.push(site_on_line(words.line(), centre.x, centre.y, z));
            ensure!(sites.len() <= limits::SITES, TooLarge, "the grid is over the limit of {} sites", limits::SITES);
        }
    }
    let cells = counts.element_product() as usize;
    words.end(&format!("the {cells} cells that the header announces"))?;

    let mut domain = Domain::default();
    let missing: usize = cells - sites.len();
    if missing > 0 {
        domain.max_edge = Some(LONGEST_EDGE * cell.length());
        notes.push(format!(
            "{missing} of {cells} cells have no value; \
             those at the border are trimmed away, and the surface spans the others"
        ));
    }
    Ok(Points { sites, domain })
}

fn check_shape(counts: DVec2, cell: DVec2) -> Result<()> {
    ensure!(
        counts.cmpge(DVec2::ONE).all() && counts == counts.round() && cell.cmpgt(DVec2::ZERO).all(),
        Malformed,
        "ncols and nrows must be whole and positive, and the cell size positive"
    );
    ensure!(
        counts.element_product() <= limits::GRID_CELLS as f64,
        TooLarge,
        "a grid of {} by {} is over the limit of {} cells",
        counts.x,
        counts.y,
        limits::GRID_CELLS
    );
    Ok(())
}

fn is_missing(z: f64, no_data: f64) -> bool {
    let is_rounded_code = no_data.abs() > HUGE_CODE && (z / no_data - 1.0).abs() < HUGE_CODE_TOLERANCE;
    z.is_nan() || z == no_data || is_rounded_code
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
    for (number, row) in grid.values().chunks(columns).rev().enumerate() {
        for (column, &z) in row.iter().enumerate() {
            let value = if z.is_nan() { no_data } else { z };
            let separator = if column + 1 == columns { '\n' } else { ' ' };
            // GDAL takes a grid with no decimal point for 32-bit integers, which large whole numbers overflow.
            if number == 0 && column == 0 {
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
