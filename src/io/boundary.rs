//! A boundary as a table of x and y. A ring ends at a blank or comment line, or where its first point comes again.

use std::path::Path;

use glam::DVec2;

use super::table::{Columns, Table};
use super::text::read_text;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::mesh::domain::crossing;

#[derive(Clone, Copy)]
struct Corner {
    line: usize,
    point: DVec2,
}

type Ring = Vec<Corner>;

pub(super) fn read(path: &Path) -> Result<Vec<Vec<DVec2>>> {
    let rings: Vec<Ring> = split_into_rings(&read_corners(path)?);
    if let Some(short) = rings.iter().find(|ring| ring.len() < 3) {
        return Err(Error::at_line(short[0].line, "the ring that begins here has fewer than three corners"));
    }
    refuse_crossings(&rings)?;
    Ok(rings.iter().map(|ring| ring.iter().map(|corner| corner.point).collect()).collect())
}

fn read_corners(path: &Path) -> Result<Vec<Corner>> {
    let text: String = read_text(path)?;
    let points = Table::new(&text, 2, &Columns::default())?.numbered_points()?;
    ensure!(
        points.len() <= limits::BOUNDARY_POINTS,
        TooLarge,
        "the boundary is over the limit of {} points",
        limits::BOUNDARY_POINTS
    );
    let mut corners = Vec::new();
    for (line, point) in points {
        ensure!(
            point.abs().max_element() <= limits::MAGNITUDE && !point.is_nan(),
            Malformed,
            "line {line}: a corner of the boundary needs both x and y, of at most 1e40"
        );
        corners.push(Corner { line, point });
    }
    Ok(corners)
}

fn split_into_rings(corners: &[Corner]) -> Vec<Ring> {
    // Some files have a blank line after every row, so only a gap wider than the narrowest ends a ring.
    let spacing: usize = corners.windows(2).map(|pair| pair[1].line - pair[0].line).min().unwrap_or(1);
    let mut rings: Vec<Ring> = Vec::new();
    for paragraph in corners.chunk_by(|earlier, later| later.line - earlier.line == spacing) {
        let mut ring = Ring::new();
        for &corner in paragraph {
            let closes_ring = ring.len() > 1 && ring[0].point == corner.point;
            if closes_ring {
                rings.push(std::mem::take(&mut ring));
            } else {
                ring.push(corner);
            }
        }
        if !ring.is_empty() {
            rings.push(ring);
        }
    }
    rings
}

fn refuse_crossings(rings: &[Ring]) -> Result<()> {
    let mut sides: Vec<[Corner; 2]> = Vec::new();
    for ring in rings {
        for (position, &corner) in ring.iter().enumerate() {
            sides.push([corner, ring[(position + 1) % ring.len()]]);
        }
    }
    let segments: Vec<[DVec2; 2]> = sides.iter().map(|ends| ends.map(|end| end.point)).collect();
    let Some(crossing_sides) = crossing(&segments) else { return Ok(()) };
    let [[a, b], [c, d]] = crossing_sides.map(|side| sides[side].map(|end| end.line));
    let cause = format!(
        "the boundary crosses itself: the side from line {a} to line {b} crosses that from line {c} to line {d}"
    );
    Err(Error::new(ErrorKind::BadDomain, cause))
}
