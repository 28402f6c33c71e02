//! Reads Wavefront OBJ meshes that are height fields. Faces with more than three corners are cut into triangles.

use glam::DVec2;

use super::interface::{Input, Points, site_on_line};
use super::polygon;
use super::shapes::Tally;
use super::table::Columns;
use super::words::{Words, lines};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Domain;

pub(super) fn read(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let [x, y, z] = axes(input.columns)?;
    // Swapping two axes alone would mirror the mesh.
    let is_mirrored: bool = (x + 1) % 3 != y;
    let is_turned: bool = is_mirrored && input.columns.z.is_some() && input.columns.y.is_none();
    let y_sign: f64 = if is_turned { -1.0 } else { 1.0 };
    if is_turned {
        notes.push(Note::new(format!("the mesh was turned upright, so y is minus the file's {}", ["x", "y", "z"][y])));
    }
    let mut passed_over = Tally::default();
    let mut sites: Vec<Site> = Vec::new();
    let mut triangles: Vec<[SiteId; 3]> = Vec::new();
    let mut lines = lines(input.text);
    while let Some(statement) = next_statement(&mut lines) {
        let mut words = Words::of_lines(statement.into_iter());
        let line: usize = words.line();
        if words.peek().is_none() {
            continue;
        }
        match words.word("a keyword")? {
            "v" => {
                let point = [words.number("x")?, words.number("y")?, words.number("z")?];
                sites.push(site_on_line(line, point[x], y_sign * point[y] + 0.0, point[z]));
                ensure!(
                    sites.len() <= limits::SITES,
                    TooLarge,
                    "the mesh is over the limit of {} sites",
                    limits::SITES
                );
            }
            "f" => read_face(&mut words, &sites, &mut triangles)?,
            "l" => passed_over.add("lines"),
            "curv" | "surf" => passed_over.add("free-form curves and surfaces, whose control points are sites"),
            _ => {}
        }
    }
    notes.extend(passed_over.note("passed over"));
    Ok(Points {
        sites,
        domain: Domain { triangles: Some(CopyOnWrite::from(triangles)), ..Domain::default() },
        ..Points::default()
    })
}

/// A line, and those that continue it after a backslash.
fn next_statement<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Option<Vec<(usize, &'a str)>> {
    let mut statement: Vec<(usize, &str)> = Vec::new();
    for (line, text) in lines {
        statement.push((line, text.trim_end_matches('\\')));
        // A path in the name of a group or a material may end with a backslash too.
        let takes_numbers = matches!(statement[0].1.split_whitespace().next(), Some("v" | "f"));
        if !(takes_numbers && text.ends_with('\\')) {
            break;
        }
    }
    if statement.is_empty() { None } else { Some(statement) }
}

fn read_face(words: &mut Words<'_>, sites: &[Site], triangles: &mut Vec<[SiteId; 3]>) -> Result<()> {
    let line: usize = words.line();
    let mut corners: Vec<SiteId> = Vec::new();
    while corners.len() < 3 || words.peek().is_some() {
        corners
            .push(words.parsed("a corner", "the number of an earlier vertex", |word| earlier_site(word, sites.len()))?);
    }
    let plan: Vec<DVec2> = corners.iter().map(|&corner| sites[corner].position()).collect();
    let parts: Vec<[usize; 3]> = polygon::triangles(&plan).map_err(|cause| Error::at_line(line, cause))?;
    triangles.extend(parts.into_iter().map(|part| part.map(|corner| corners[corner])));
    Ok(())
}

/// A corner is `vertex/texture/normal`. Vertices count from 1, or back from the latest if negative.
fn earlier_site(word: &str, site_count: usize) -> Option<SiteId> {
    let number: isize = word.split('/').next()?.parse().ok()?;
    let index: usize =
        if number < 0 { site_count.checked_add_signed(number)? } else { (number as usize).checked_sub(1)? };
    if index < site_count { Some(SiteId::new(index)) } else { None }
}

/// The file's coordinates that serve as x, y and z. Naming one is enough, as when z is "y" for a mesh with y up.
fn axes(columns: &Columns) -> Result<[usize; 3]> {
    let mut named: [Option<usize>; 3] = [None; 3];
    for (slot, name) in named.iter_mut().zip([&columns.x, &columns.y, &columns.z]) {
        if let Some(name) = name {
            *slot = Some(axis_called(name)?);
        }
    }
    let mut spare = (0..3).filter(|&axis| !named.contains(&Some(axis)));
    let axes: [usize; 3] = named.map(|axis| axis.or_else(|| spare.next()).unwrap_or(0));
    ensure!((0..3).all(|axis| axes.contains(&axis)), Malformed, "x, y and z must be different coordinates");
    Ok(axes)
}

fn axis_called(name: &str) -> Result<usize> {
    match name {
        "x" | "X" | "1" => Ok(0),
        "y" | "Y" | "2" => Ok(1),
        "z" | "Z" | "3" => Ok(2),
        _ => Err(Error::new(ErrorKind::Malformed, format!("a mesh has the coordinates x, y and z, and no \"{name}\""))),
    }
}
