//! Reads Wavefront OBJ meshes that are height fields. Faces with more than three corners are cut into fans.

use super::points::{Input, Points, site_on_line};
use super::table::Columns;
use super::words::{Words, lines};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Domain;

pub(super) fn read(input: &Input<'_>, _notes: &mut Vec<String>) -> Result<Points> {
    let [x, y, z] = axes(input.columns)?;
    let mut sites: Vec<Site> = Vec::new();
    let mut triangles: Vec<[SiteId; 3]> = Vec::new();
    for (line, text) in lines(input.text) {
        let mut words = Words::of_line(line, text);
        match words.word("a keyword")? {
            "v" => {
                let point = [words.number("x")?, words.number("y")?, words.number("z")?];
                sites.push(site_on_line(line, point[x], point[y], point[z]));
                ensure!(
                    sites.len() <= limits::SITES,
                    TooLarge,
                    "the mesh is over the limit of {} sites",
                    limits::SITES
                );
            }
            "f" => read_face(&mut words, sites.len(), &mut triangles)?,
            _ => {}
        }
    }
    Ok(Points { sites, domain: Domain { triangles: Some(CopyOnWrite::from(triangles)), ..Domain::default() } })
}

/// Adds a fan of triangles about the face's first corner.
fn read_face(words: &mut Words<'_>, site_count: usize, triangles: &mut Vec<[SiteId; 3]>) -> Result<()> {
    let corner = |words: &mut Words<'_>| {
        words.parsed("a corner", "the number of an earlier vertex", |word| earlier_site(word, site_count))
    };
    let first: SiteId = corner(words)?;
    let mut previous: SiteId = corner(words)?;
    loop {
        let next: SiteId = corner(words)?;
        triangles.push([first, previous, next]);
        previous = next;
        if words.peek().is_none() {
            return Ok(());
        }
    }
}

/// A corner is `vertex/texture/normal`. Vertices count from 1, or back from the latest if negative.
fn earlier_site(word: &str, site_count: usize) -> Option<SiteId> {
    let number: isize = word.split('/').next()?.parse().ok()?;
    let index: usize =
        if number < 0 { site_count.checked_add_signed(number)? } else { (number as usize).checked_sub(1)? };
    if index < site_count { Some(SiteId::new(index)) } else { None }
}

/// The file's coordinates that serve as x, y and z. Naming one is enough, as in `--z y` for a mesh with y up.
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
