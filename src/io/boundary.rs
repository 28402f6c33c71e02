//! A boundary as a table of x and y. A ring ends at a blank or comment line, or where its first point comes again.

use std::path::Path;

use glam::DVec2;

use super::read_text;
use super::table::{Columns, Table};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::mesh::domain::crossing;

pub(super) fn read(path: &Path) -> Result<Vec<Vec<DVec2>>> {
    let points = Table::new(&read_text(path)?, 2, &Columns::default())?.numbered_points()?;
    ensure!(
        points.len() <= limits::BOUNDARY_POINTS,
        TooLarge,
        "the boundary is over the limit of {} points",
        limits::BOUNDARY_POINTS
    );
    // A file with a blank line after every row says nothing by them.
    let spacing = points.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap_or(1);
    let mut rings: Vec<Vec<(usize, DVec2)>> = Vec::new();
    let mut last_line = None;
    for (line, point) in points {
        ensure!(
            point.abs().max_element() <= limits::MAGNITUDE && !point.is_nan(),
            Malformed,
            "line {line}: a corner of the boundary needs both x and y, of at most 1e40"
        );
        match rings.last_mut().filter(|_| last_line.replace(line).is_some_and(|last| line - last == spacing)) {
            Some(ring) if ring[0].1 == point && ring.len() > 1 => last_line = None,
            Some(ring) => ring.push((line, point)),
            None => {
                rings.push(vec![(line, point)]);
                last_line = Some(line);
            }
        }
    }
    if let Some(short) = rings.iter().find(|ring| ring.len() < 3) {
        return Err(Error::at_line(short[0].0, "the ring that begins here has fewer than three corners"));
    }
    let sides: Vec<[(usize, DVec2); 2]> =
        rings.iter().flat_map(|ring| (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])).collect();
    if let Some(pair) = crossing(&sides.iter().map(|ends| ends.map(|end| end.1)).collect::<Vec<_>>()) {
        let [[a, b], [c, d]] = pair.map(|side| sides[side].map(|end| end.0));
        return Err(Error::new(
            ErrorKind::BadDomain,
            format!(
                "the boundary crosses itself: the side from line {a} to line {b} crosses that from line {c} to line {d}"
            ),
        ));
    }
    Ok(rings.into_iter().map(|ring| ring.into_iter().map(|corner| corner.1).collect()).collect())
}
