//! Surfer's text files: grids, and outlines in `.bln` files.
//!
//! ```text
//! DSAA                        5,1      the number of points, and which side Surfer blanks
//! 3 2    nodes along x, y     0,0      x, y and perhaps z
//! 0 10   the range of x       4,0
//! 0 5    ... of y             4,4
//! 1 6    ... and of z         0,4
//! 1 2 3  rows from the south  0,0
//! 4 5 6
//! ```

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::interface::{Input, Points};
use super::raster::Raster;
use super::shapes::{Place, Shape, Wanted};
use super::words::{Words, lines, lines_of_numbers};
use crate::core::base::error::{Error, Remedy, Result, abridged_list, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

const GRID_MARK: &str = "DSAA";
/// Surfer blanks a node with 1.70141e38 or more. Some writers print fewer digits.
const LEAST_BLANK: f64 = 1.7e38;

pub(super) fn is_grid(text: &str) -> bool {
    let Some((_, first_line)) = lines(text).next() else { return false };
    first_line.split(|c: char| !c.is_alphanumeric()).next().is_some_and(|word| word.eq_ignore_ascii_case(GRID_MARK))
}

pub(super) fn read_grid(text: &str, notes: &mut Vec<Note>) -> Result<Points> {
    let mut words = Words::of_lines(lines_of_numbers(text));
    words.word(GRID_MARK)?;
    let mut pair = |what: &str| -> Result<DVec2> { Ok(DVec2::new(words.number(what)?, words.number(what)?)) };
    let counts: DVec2 = pair("the number of nodes")?;
    let [west, east] = pair("the range of x")?.to_array();
    let [south, north] = pair("the range of y")?.to_array();
    pair("the range of z")?;
    ensure!(
        counts.min_element() > 1.0 && west != east && south != north,
        Malformed,
        "the header must give at least two nodes each way, over ranges that are not empty"
    );
    let first = DVec2::new(west, south);
    let raster = Raster { counts, first, step: (DVec2::new(east, north) - first) / (counts - 1.0), runs_back: false };
    raster.read(&mut words, |z| z >= LEAST_BLANK, notes)
}

/// One line or ring of a `.bln` file.
struct Outline {
    shape: Shape,
    is_blanked_inside: bool,
}

/// Whether a file of another ending is laid out as closed outlines, each after its count.
pub(super) fn is_outlines(text: &str) -> bool {
    outlines(text).is_ok_and(|all| !all.is_empty() && all.iter().all(|outline| outline.shape.is_ring()))
}

pub(super) fn read_shapes(text: &str, wanted: Wanted, notes: &mut Vec<Note>) -> Result<Vec<Shape>> {
    let mut outlines: Vec<Outline> = outlines(text)?;
    if wanted == Wanted::Boundary && outlines.len() > 1 {
        close_lone_lines(&mut outlines, notes);
    }
    let size =
        |outline: &Outline| Bounds::of(outline.shape.points.iter().map(|point| point.truncate())).size().length();
    if wanted == Wanted::Boundary
        && let Some(largest) = outlines.iter().max_by(|a, b| size(a).total_cmp(&size(b)))
        && largest.is_blanked_inside
    {
        notes.push(Note::new(format!(
            "the flag 1 on {} has Surfer blank the inside, but the inside is kept; \
             to make it a hole, add an outline around it",
            largest.shape.place
        )));
    }
    Ok(outlines.into_iter().map(|outline| outline.shape).collect())
}

/// Each object is an outline even if it does not repeat its first point, unless another one carries it on.
fn close_lone_lines(outlines: &mut [Outline], notes: &mut Vec<Note>) {
    let key = |end: DVec2| end.to_array().map(f64::to_bits);
    let mut lines_ending_at: HashMap<[u64; 2], usize> = HashMap::new();
    for end in outlines.iter().filter(|outline| !outline.shape.is_ring()).flat_map(|outline| outline.shape.ends()) {
        *lines_ending_at.entry(key(end)).or_default() += 1;
    }
    let mut closed: Vec<String> = Vec::new();
    for Outline { shape, .. } in outlines {
        let is_lone: bool = shape.ends().iter().all(|&end| lines_ending_at.get(&key(end)) == Some(&1));
        if is_lone && !shape.is_ring() && shape.points.len() >= 3 {
            shape.points.push(shape.points[0]);
            closed.push(shape.place.to_string());
        }
    }
    if !closed.is_empty() {
        let places: String = abridged_list(closed.into_iter());
        notes.push(Note::new(format!("open outlines were closed with a straight side: {places}")));
    }
}

/// The points of a `.bln` file as data.
pub(super) fn read_points(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let mut sites: Vec<Site> = Vec::new();
    let (with_heights, flat): (Vec<Outline>, Vec<Outline>) =
        outlines(input.text)?.into_iter().partition(|outline| outline.shape.has_heights);
    if let (Some(first), []) = (flat.first(), &with_heights[..]) {
        return Err(first.shape.place.fault("these points have no z").with_remedy(Remedy::UseOutlineAsBoundary));
    }
    for outline in with_heights {
        outline.shape.add_sites_to(&mut sites)?;
    }
    if !flat.is_empty() {
        let places: String = abridged_list(flat.iter().map(|outline| outline.shape.place.to_string()));
        notes.push(Note::new(format!("passed over the objects without z: {places}")));
    }
    notes.push(Note::new("the lines' points are sites").with_remedy(Remedy::UseAsCreasesToo));
    Ok(Points { sites, ..Points::default() })
}

fn outlines(text: &str) -> Result<Vec<Outline>> {
    let is_separator = |c: char| c.is_whitespace() || ",;\"".contains(c);
    let mut rows = lines(text).filter(|(_, row)| !row.chars().all(is_separator));
    let mut outlines: Vec<Outline> = Vec::new();
    while let Some((line, heading)) = rows.next() {
        let mut heading = Words::of_fields(line, heading.split(is_separator).filter(|word| !word.is_empty()));
        let count: usize = heading.count("the number of an outline's points")?;
        let is_blanked_inside: bool = heading.peek() == Some("1");
        let mut points: Vec<DVec3> = Vec::new();
        let mut has_heights: Option<bool> = None;
        for (line, row) in rows.by_ref().take(count) {
            let (plan, z) = read_point(line, row)?;
            if *has_heights.get_or_insert(z.is_some()) != z.is_some() {
                return Err(Error::at_line(line, "either all the points of an outline have a z, or none"));
            }
            points.push(plan.extend(z.unwrap_or(0.0)));
        }
        if points.len() < count {
            return Err(Error::at_line(line, format!("{count} points are announced, and {} follow", points.len())));
        }
        let shape = Shape::new(Place::Line(line), points, has_heights == Some(true))?;
        outlines.push(Outline { shape, is_blanked_inside });
    }
    Ok(outlines)
}

fn read_point(line: usize, row: &str) -> Result<(DVec2, Option<f64>)> {
    // Beside semicolons or tabs, a comma is a decimal mark.
    let delimiter: char = [';', '\t', ','].into_iter().find(|&delimiter| row.contains(delimiter)).unwrap_or(' ');
    let fields = row.split(delimiter).map(|field| field.trim_matches([' ', '\t', '"', ',']));
    let mut words = Words::of_fields(line, fields.filter(|field| !field.is_empty()));
    let plan = DVec2::new(words.number("x")?, words.number("y")?);
    let z: Option<f64> = if words.peek().is_some() { Some(words.number("z")?) } else { None };
    words.end("x, y and z")?;
    Ok((plan, z))
}
