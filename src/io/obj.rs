//! Wavefront OBJ meshes that are height fields. Faces with more than three corners are cut into fans.

use super::Points;
use super::table::Columns;
use super::words::{Words, lines};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Domain;

/// The file's coordinates that serve as x, y and z. Naming one is enough, as in `--z y` for a mesh with y up.
fn axes(columns: &Columns) -> Result<[usize; 3]> {
    let axis = |name: &Option<String>| {
        let find = |name: &String| {
            ["x", "y", "z", "1", "2", "3"].iter().position(|own| own.eq_ignore_ascii_case(name)).map(|at| at % 3)
        };
        name.as_ref()
            .map(|name| {
                find(name).ok_or_else(|| {
                    Error::new(
                        ErrorKind::Malformed,
                        format!("a mesh has the coordinates x, y and z, and no \"{name}\""),
                    )
                })
            })
            .transpose()
    };
    let named = [axis(&columns.x)?, axis(&columns.y)?, axis(&columns.z)?];
    let mut spare = (0..3).filter(|&axis| !named.contains(&Some(axis)));
    let axes = named.map(|axis| axis.or_else(|| spare.next()).unwrap_or(0));
    ensure!((0..3).all(|axis| axes.contains(&axis)), Malformed, "x, y and z must be different coordinates");
    Ok(axes)
}

pub(super) fn read(text: &str, columns: &Columns) -> Result<Points> {
    let ([x, y, z], mut sites, mut triangles) = (axes(columns)?, Vec::new(), Vec::new());
    for record in lines(text) {
        let mut words = Words::of_lines(std::iter::once(record));
        match words.word("a keyword")? {
            "v" => {
                let point = [words.number("x")?, words.number("y")?, words.number("z")?];
                sites.push(Site { line: Some(record.0 as u32), ..Site::new(point[x], point[y], point[z]) });
                ensure!(
                    sites.len() <= limits::SITES,
                    TooLarge,
                    "the mesh is over the limit of {} sites",
                    limits::SITES
                );
            }
            "f" => {
                let known = |word: &str| {
                    let number: isize = word.split('/').next()?.parse().ok()?;
                    if number < 0 {
                        sites.len().checked_add_signed(number)
                    } else {
                        (number as usize).checked_sub(1).filter(|&index| index < sites.len())
                    }
                };
                let corner = |words: &mut Words<'_>| words.parsed("a corner", "the number of an earlier vertex", known);
                let (first, mut last) = (corner(&mut words)?, corner(&mut words)?);
                loop {
                    let next = corner(&mut words)?;
                    triangles.push([first, std::mem::replace(&mut last, next), next].map(SiteId::new));
                    if words.peek().is_none() {
                        break;
                    }
                }
            }
            _ => {}
        }
    }
    Ok(Points { sites, domain: Domain { triangles: Some(CopyOnWrite::from(triangles)), ..Domain::default() } })
}
