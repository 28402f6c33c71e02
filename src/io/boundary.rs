//! Boundaries and creases as tables of x, y and z. A line ends at a blank or comment line, and a ring also where its first
//! point comes again. Neither need have z. Maps and drawings are passed to the readers of their formats.

use std::collections::HashMap;
use std::path::Path;

use glam::DVec2;

use super::domain_request::{Creases, Rings};
use super::formats::{Format, ReadAs};
use super::interface::Files;
use super::shapes::{ReadShapes, Shape, Wanted};
use super::table::{Columns, Table};
use super::{outlines, surfer};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::crossing;
use crate::document::sketching::Stroke;

#[derive(Clone, Copy)]
struct Corner {
    line: usize,
    point: DVec2,
}

type Ring = Vec<Corner>;

/// The reader of a map or a drawing, or nothing for a table.
fn reader_of_shapes(path: &Path, text: &str) -> Option<ReadShapes> {
    if let Some(format) = Format::of_text(path, text)
        && let ReadAs::Shapes(_, read) = format.row().read_as
    {
        return Some(read);
    }
    if surfer::is_outlines(text) { Some(surfer::read_shapes) } else { None }
}

fn about(path: &Path, notes: Vec<Note>) -> Vec<Note> {
    notes.into_iter().map(|note| note.in_file(path)).collect()
}

pub(super) fn read(path: &Path, files: &dyn Files) -> Result<Rings> {
    let text: String = files.read_text(path)?;
    if let Some(read) = reader_of_shapes(path, &text) {
        let mut notes: Vec<Note> = Vec::new();
        let rings: Vec<Shape> = outlines::rings(read(&text, Wanted::Boundary, &mut notes)?, &mut notes)?;
        let plan = rings.iter().map(|ring| ring.points.iter().map(|point| point.truncate()).collect()).collect();
        let heights: Option<Vec<f64>> = outlines::heights(&rings, &mut notes);
        return Ok(Rings { plan, heights, notes: about(path, notes) });
    }
    let table = Table::new(&text, 2, &Columns::default())?;
    let rings: Vec<Ring> = split_into_rings(&checked_corners(table.numbered_points()?)?);
    if let Some(short) = rings.iter().find(|ring| ring.len() < 3) {
        return Err(Error::at_line(short[0].line, "the ring that begins here has fewer than three corners"));
    }
    refuse_crossings(&rings)?;
    let plan = rings.iter().map(|ring| ring.iter().map(|corner| corner.point).collect()).collect();
    let mut read = Rings { plan, heights: None, notes: about(path, Vec::from_iter(table.note_on_plan())) };
    if let Ok(table) = Table::new(&text, 3, &Columns::default())
        && table.has_likely_heights()
    {
        match heights_of(&table, &rings.concat()) {
            Ok(heights) => read.heights = Some(heights),
            Err(fault) => {
                read.notes.push(Note::new("the boundary's third column was not read as heights").with_cause(fault))
            }
        }
    }
    Ok(read)
}

/// Lines of x, y and perhaps z.
pub(super) fn read_creases(path: &Path, files: &dyn Files) -> Result<Creases> {
    let text: String = files.read_text(path)?;
    if let Some(read) = reader_of_shapes(path, &text) {
        let mut notes: Vec<Note> = Vec::new();
        let lines = outlines::creases(read(&text, Wanted::Creases, &mut notes)?, &mut notes)?;
        return Ok(Creases { lines, notes: about(path, notes) });
    }
    let with_heights = Table::new(&text, 3, &Columns::default());
    let heights: HashMap<usize, Site> = match &with_heights {
        Ok(table) if !table.has_label_for_z() => {
            table.numbered_sites()?.into_iter().filter(|(_, site)| !site.z.is_nan()).collect()
        }
        _ => HashMap::new(),
    };
    let table = with_heights.or_else(|_| Table::new(&text, 2, &Columns::default()))?;
    let corners = checked_corners(table.numbered_points()?)?;
    let mut lines = Vec::new();
    for paragraph in paragraphs(&corners) {
        if paragraph.iter().all(|corner| corner.point == paragraph[0].point) {
            return Err(Error::at_line(paragraph[0].line, "the crease that begins here has only one point"));
        }
        // A line has all its heights, or none.
        let has_heights = paragraph.iter().any(|corner| heights.contains_key(&corner.line));
        let mut points = Vec::new();
        for corner in paragraph.iter() {
            points.push(corner.point.extend(if has_heights { height_of(&heights, corner)? } else { 0.0 }));
        }
        lines.push(Stroke::breakline(&points, has_heights));
    }
    ensure!(!lines.is_empty(), Malformed, "it holds no crease");
    Ok(Creases { lines, notes: about(path, Vec::from_iter(table.note_on_plan())) })
}

fn heights_of(table: &Table<'_>, corners: &[Corner]) -> Result<Vec<f64>> {
    let rows: HashMap<usize, Site> = table.numbered_sites()?.into_iter().collect();
    corners.iter().map(|corner| height_of(&rows, corner)).collect()
}

/// The `rows` are by their lines.
fn height_of(rows: &HashMap<usize, Site>, corner: &Corner) -> Result<f64> {
    match rows.get(&corner.line) {
        Some(site) if site.position() == corner.point && site.z.abs() <= limits::MAGNITUDE => Ok(site.z),
        _ => Err(Error::at_line(corner.line, "this point needs a z, of at most 1e40")),
    }
}

fn checked_corners(points: Vec<(usize, DVec2)>) -> Result<Vec<Corner>> {
    ensure!(
        points.len() <= limits::BOUNDARY_POINTS,
        TooLarge,
        "it is over the limit of {} points",
        limits::BOUNDARY_POINTS
    );
    let mut corners = Vec::new();
    for (line, point) in points {
        ensure!(
            point.abs().max_element() <= limits::MAGNITUDE && !point.is_nan(),
            Malformed,
            "line {line}: a corner needs both x and y, of at most 1e40"
        );
        corners.push(Corner { line, point });
    }
    Ok(corners)
}

/// Some files have a blank line after every row, so only a gap wider than the narrowest ends a line.
fn paragraphs(corners: &[Corner]) -> impl Iterator<Item = &[Corner]> {
    let spacing: usize = corners.windows(2).map(|pair| pair[1].line - pair[0].line).min().unwrap_or(1);
    corners.chunk_by(move |earlier, later| later.line - earlier.line == spacing)
}

fn split_into_rings(corners: &[Corner]) -> Vec<Ring> {
    let mut rings: Vec<Ring> = Vec::new();
    for paragraph in paragraphs(corners) {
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
