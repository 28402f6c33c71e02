//! ESRI ASCII grids. Each cell with a value becomes a site at its centre.

use std::collections::HashMap;

use glam::DVec2;

use super::Points;
use super::words::{Words, lines};
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::limits;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

fn key(word: &str) -> Option<&'static str> {
    KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(word))
}

pub(super) fn is_one(text: &str) -> bool {
    lines(text)
        .next()
        .and_then(|(_, line)| key(line.split_whitespace().next()?))
        .is_some_and(|key| !matches!(key, "dx" | "dy"))
}

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Points> {
    let (mut words, mut header) = (Words::of_lines(lines(text)), HashMap::new());
    while let Some(key) = words.peek().and_then(key) {
        words.word(key)?;
        header.insert(key, words.number_or_nan(key)?);
    }
    let get = |keys: &[&str]| {
        keys.iter()
            .find_map(|key| header.get(key).copied())
            .ok_or_else(|| Error::at_line(words.line(), format!("the header lacks {}", keys[0])))
    };
    let (size, cell) = (
        DVec2::new(get(&["ncols"])?, get(&["nrows"])?),
        DVec2::new(get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?),
    );
    ensure!(
        size.cmpge(DVec2::ONE).all() && size == size.round() && cell.cmpgt(DVec2::ZERO).all(),
        Malformed,
        "ncols and nrows must be whole and positive, and the cell size positive"
    );
    ensure!(
        size.element_product() <= limits::GRID_CELLS as f64,
        TooLarge,
        "a grid of {} by {} is over the limit of {} cells",
        size.x,
        size.y,
        limits::GRID_CELLS
    );
    let first = |corner: &str, centre: &str, cell: f64| {
        get(&[corner, centre]).map(|at| if header.contains_key(corner) { at + cell / 2.0 } else { at })
    };
    let first = DVec2::new(first("xllcorner", "xllcenter", cell.x)?, first("yllcorner", "yllcenter", cell.y)?);
    // Writers print the code with fewer digits in the body than in the header.
    let (code, mut sites) = (header.get("nodata_value").copied().unwrap_or(-9999.0), Vec::new());
    let is_missing = |z: f64| z.is_nan() || z == code || (code.abs() > 1e20 && (z / code - 1.0).abs() < 1e-5);
    let (columns, cells) = (size.x as usize, size.element_product() as usize);
    for slot in 0..cells {
        let (z, at) = (
            words.number_or_nan("a cell's value")?,
            first + DVec2::new((slot % columns) as f64, size.y - 1.0 - (slot / columns) as f64) * cell,
        );
        sites.extend((!is_missing(z)).then(|| Site { line: Some(words.line() as u32), ..Site::new(at.x, at.y, z) }));
        ensure!(sites.len() <= limits::SITES, TooLarge, "the grid is over the limit of {} sites", limits::SITES);
    }
    words.end(&format!("the {cells} cells that the header announces"))?;
    let missing = cells - sites.len();
    notes.extend((missing > 0).then(|| format!("{missing} of {cells} cells have no value; those at the border are trimmed away, and the surface spans the others")));
    Ok(Points { sites, domain: Domain { max_edge: (missing > 0).then(|| 1.01 * cell.length()), ..Domain::default() } })
}
