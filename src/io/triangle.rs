//! The `.node`, `.ele` and `.poly` files of Shewchuk's Triangle. z is a vertex attribute.

use std::path::Path;

use glam::DVec2;

use super::table::Columns;
use super::words::{Words, lines};
use super::{Points, extension, read_text};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::limits;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Boundary, Domain};

/// A file's lines, taken one record at a time.
struct Records<'a> {
    lines: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    line: usize,
}

impl<'a> Records<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: Box::new(lines(text)), line: 1 }
    }

    fn next(&mut self, what: &str) -> Result<Words<'a>> {
        let record = self
            .lines
            .next()
            .ok_or_else(|| Error::at_line(self.line, format!("the file ends where {what} should follow")))?;
        self.line = record.0;
        Ok(Words::of_lines(std::iter::once(record)))
    }

    /// A count, and then that many records, each of which begins with its own number.
    fn list<T>(&mut self, what: &str, mut item: impl FnMut(&mut Words<'a>) -> Result<T>) -> Result<Vec<T>> {
        let count = self.next(&format!("the number of {what}"))?.count(&format!("the number of {what}"))?;
        ensure!(count <= 3 * limits::SITES, TooLarge, "line {}: {count} {what} are over the limit", self.line);
        (0..count)
            .map(|_| self.next(&format!("the rest of the {count} {what}")).and_then(|mut words| item(&mut words)))
            .collect()
    }
}

/// The vertices, which are numbered from `first`.
struct Nodes {
    sites: Vec<Site>,
    first: usize,
}

impl Nodes {
    fn read(text: &str, records: &mut Records<'_>, columns: &Columns) -> Result<Self> {
        let mut header = Records::new(text).next("the number of vertices")?;
        let count = header.count("the number of vertices")?;
        let values = header.count("the dimension")?.saturating_sub(2).saturating_add(if header.peek().is_some() {
            header.count("the number of attributes")?
        } else {
            0
        });
        let wanted = columns
            .z
            .as_deref()
            .map_or(Some(1), |number| number.parse::<usize>().ok())
            .filter(|number| (1..=values).contains(number));
        ensure!(
            count == 0 || wanted.is_some(),
            Malformed,
            "line {}: the vertices have {values} attributes, and z must be one of them; --z takes its number",
            header.line()
        );
        let (mut first, mut read) = (None, 0);
        let sites = records.list("vertices", |words| {
            let number = words.count("the vertex's number")?;
            if number.checked_sub(*first.get_or_insert(number)) != Some(read) {
                return Err(Error::at_line(words.line(), "the vertices are not numbered one after another"));
            }
            read += 1;
            let (x, y) = (words.number("x")?, words.number("y")?);
            let z = (0..wanted.unwrap_or(1)).try_fold(0.0, |_, _| words.number("an attribute"))?;
            Ok(Site { line: Some(words.line() as u32), ..Site::new(x, y, z) })
        })?;
        Ok(Self { sites, first: first.unwrap_or(0) })
    }

    fn indices<const N: usize>(&self, words: &mut Words<'_>) -> Result<[SiteId; N]> {
        words.count("the record's number")?;
        let mut indices = [SiteId::default(); N];
        for index in &mut indices {
            let exists = |word: &str| {
                word.parse::<usize>().ok()?.checked_sub(self.first).filter(|&index| index < self.sites.len())
            };
            *index = SiteId::new(words.parsed("a corner", "the number of a vertex", exists)?);
        }
        Ok(indices)
    }
}

pub(super) fn read(path: &Path, text: &str, columns: &Columns, notes: &mut Vec<String>) -> Result<Points> {
    let (ending, mut records) = (extension(path), Records::new(text));
    let (node_path, ele_path) = (path.with_extension("node"), path.with_extension("ele"));
    let own_nodes = if ending == "ele" { None } else { Some(Nodes::read(text, &mut records, columns)?) };
    let nodes = match own_nodes.filter(|nodes| ending == "node" || !nodes.sites.is_empty()) {
        Some(nodes) => nodes,
        None => read_text(&node_path)
            .and_then(|text| Nodes::read(&text, &mut Records::new(&text), columns))
            .map_err(|error| error.in_file(&node_path))?,
    };
    let elements = |text: &str| {
        Records::new(text)
            .list("triangles", |words| nodes.indices::<3>(words))
            .map(|triangles| Some(CopyOnWrite::from(triangles)))
    };
    let mut domain = Domain::default();
    match ending.as_str() {
        "poly" => {
            let segments = records.list("segments", |words| nodes.indices::<2>(words))?;
            let holes = records.list("holes", |words| {
                words.count("the hole's number").and_then(|_| Ok(DVec2::new(words.number("x")?, words.number("y")?)))
            })?;
            domain.boundary = Some(CopyOnWrite::from(Boundary { segments, holes: Some(holes), added: Vec::new() }));
        }
        "ele" => domain.triangles = elements(text)?,
        _ if ele_path.exists() => {
            domain.triangles =
                read_text(&ele_path).and_then(|text| elements(&text)).map_err(|error| error.in_file(&ele_path))?;
            notes.push(format!("the triangles are those of {}", ele_path.display()));
        }
        _ => {}
    }
    Ok(Points { sites: nodes.sites, domain })
}
