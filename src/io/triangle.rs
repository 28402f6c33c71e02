//! The `.node`, `.ele` and `.poly` files of Shewchuk's Triangle. z is a vertex attribute.
//!
//! Files of one mesh share a name, and opening one of them reads those beside it that it needs.

use std::path::{Path, PathBuf};

use glam::DVec2;

use super::interface::{Input, Points, site_on_line};
use super::table::Columns;
use super::words::{Words, lines};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Reread, Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Boundary, Domain};

pub(super) const NODES_ENDING: &str = "node";
pub(super) const ELEMENTS_ENDING: &str = "ele";
/// A triangulation has fewer than three edges for each vertex, and fewer triangles still.
const MOST_RECORDS: usize = 3 * limits::SITES;

/// A `.node` file, with the triangles of the `.ele` file beside it if there is one.
pub(super) fn read_nodes(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let nodes = Nodes::read_file(input.text, input.columns, notes)?;
    let elements_path: PathBuf = input.path.with_extension(ELEMENTS_ENDING);
    let mut domain = Domain::default();
    if input.files.exists(&elements_path) {
        domain = read_beside(input, &elements_path, |text| nodes.triangulated_by(text, notes))?;
        notes.push(Note::new(format!("the triangles are those of {}", elements_path.display())));
    }
    Ok(Points { sites: nodes.sites, domain, ..Points::default() })
}

/// An `.ele` file, with the vertices of the `.node` file beside it.
pub(super) fn read_elements(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let nodes = Nodes::beside(input, notes)?;
    let domain: Domain = nodes.triangulated_by(input.text, notes)?;
    Ok(Points { sites: nodes.sites, domain, ..Points::default() })
}

/// A `.poly` file. If it lists no vertices, they are those of the `.node` file beside it.
pub(super) fn read_polygon(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let mut records = Records::new(input.text);
    let mut nodes = Nodes::read(&mut records, input.columns, notes)?;
    if nodes.sites.is_empty() {
        nodes = Nodes::beside(input, notes)?;
    }
    let segments: Vec<[SiteId; 2]> = records.list("segments", |words| nodes.corners(words))?;
    let holes: Vec<DVec2> = records.list("holes", read_hole)?;
    let boundary = Boundary { segments, holes: Some(holes), added: Vec::new() };
    Ok(Points {
        sites: nodes.sites,
        domain: Domain { boundary: Some(CopyOnWrite::from(boundary)), ..Domain::default() },
        ..Points::default()
    })
}

/// Reads another file of the same mesh, and blames that file for any fault.
fn read_beside<T>(input: &Input<'_>, path: &Path, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    input.files.read_text(path).and_then(|text| read(&text)).map_err(|error| error.in_file(path))
}

fn read_hole(words: &mut Words<'_>) -> Result<DVec2> {
    words.count("the hole's number")?;
    Ok(DVec2::new(words.number("x")?, words.number("y")?))
}

/// A file's lines, taken one record at a time.
struct Records<'a> {
    lines: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    line: usize,
}

impl<'a> Records<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: Box::new(lines(text)), line: 1 }
    }

    /// `what` names the record in a refusal.
    fn next(&mut self, what: &str) -> Result<Words<'a>> {
        let Some((line, text)) = self.lines.next() else {
            return Err(Error::at_line(self.line, format!("the file ends where {what} should follow")));
        };
        self.line = line;
        Ok(Words::of_line(line, text))
    }

    /// Notes any records beyond those that the header announced.
    fn finish(mut self, what: &str, notes: &mut Vec<Note>) {
        if let Some((line, _)) = self.lines.next() {
            notes.push(Note::new(format!(
                "the {what} from line {line} on were left out, since their header announces fewer"
            )));
        }
    }

    /// A count, and then that many records.
    fn list<T>(&mut self, what: &str, read_item: impl FnMut(&mut Words<'a>) -> Result<T>) -> Result<Vec<T>> {
        let heading = format!("the number of {what}");
        let count: usize = self.next(&heading)?.count(&heading)?;
        self.items(count, what, read_item)
    }

    /// The next `count` records, each of which begins with its own number.
    fn items<T>(
        &mut self,
        count: usize,
        what: &str,
        mut read_item: impl FnMut(&mut Words<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        ensure!(count <= MOST_RECORDS, TooLarge, "line {}: {count} {what} are over the limit", self.line);
        let the_rest = format!("the rest of the {count} {what}");
        let mut items = Vec::new();
        for _ in 0..count {
            items.push(read_item(&mut self.next(&the_rest)?)?);
        }
        Ok(items)
    }
}

struct Nodes {
    sites: Vec<Site>,
    /// The file's number for its first vertex, usually 0 or 1.
    first_number: usize,
}

impl Nodes {
    fn beside(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Self> {
        let path: PathBuf = input.path.with_extension(NODES_ENDING);
        read_beside(input, &path, |text| Self::read_file(text, input.columns, notes))
    }

    fn read_file(text: &str, columns: &Columns, notes: &mut Vec<Note>) -> Result<Self> {
        let mut records = Records::new(text);
        let nodes = Self::read(&mut records, columns, notes)?;
        records.finish("vertices", notes);
        Ok(nodes)
    }

    fn read(records: &mut Records<'_>, columns: &Columns, notes: &mut Vec<Note>) -> Result<Self> {
        let mut header = records.next("the number of vertices")?;
        let count: usize = header.count("the number of vertices")?;
        let attributes: usize = attribute_count(&mut header)?;
        // Counted from 1, so that 0 is never a valid choice.
        let z_attribute: usize = match &columns.z {
            Some(number) => number.parse().unwrap_or(0),
            None => 1,
        };
        if count > 0 && !(1..=attributes).contains(&z_attribute) {
            let cause =
                format!("line {}: the vertices have {attributes} attributes, and z must be one of them", header.line());
            return Err(Error::new(ErrorKind::Malformed, cause).with_remedy(Reread::AttributeByNumber));
        }
        if count > 0 && attributes > 1 && columns.z.is_none() {
            notes.push(
                Note::new(format!("read the first of {attributes} attributes as z"))
                    .with_remedy(Reread::OtherAttribute),
            );
        }
        let mut first_number: Option<usize> = None;
        let mut read_so_far: usize = 0;
        let sites = records.items(count, "vertices", |words| {
            let number: usize = words.count("the vertex's number")?;
            let first: usize = *first_number.get_or_insert(number);
            if number.checked_sub(first) != Some(read_so_far) {
                return Err(Error::at_line(words.line(), "the vertices are not numbered one after another"));
            }
            read_so_far += 1;
            read_site(words, z_attribute)
        })?;
        Ok(Self { sites, first_number: first_number.unwrap_or(0) })
    }

    /// The domain that the text of an `.ele` file gives these vertices.
    fn triangulated_by(&self, text: &str, notes: &mut Vec<Note>) -> Result<Domain> {
        let mut records = Records::new(text);
        let mut header = records.next("the number of triangles")?;
        let count: usize = header.count("the number of triangles")?;
        let nodes_each: usize = if header.peek().is_some() { header.count("the nodes of a triangle")? } else { 3 };
        let triangles: Vec<[SiteId; 3]> = match nodes_each {
            3 => records.items(count, "triangles", |words| self.corners(words))?,
            6 => {
                notes.push(Note::new("each triangle has six nodes, and was cut into four so that all are sites"));
                records.items(count, "triangles", |words| Ok(self.quarters(self.corners(words)?)))?.concat()
            }
            _ => {
                let cause = format!("these elements have {nodes_each} nodes, and triangles have 3 or 6");
                return Err(Error::at_line(header.line(), cause));
            }
        };
        records.finish("triangles", notes);
        Ok(Domain { triangles: Some(CopyOnWrite::from(triangles)), ..Domain::default() })
    }

    /// A second-order triangle lists its corners, and then its midpoints in an order on which programs differ.
    fn quarters(&self, [a, b, c, midpoints @ ..]: [SiteId; 6]) -> [[SiteId; 3]; 4] {
        let position = |site: SiteId| self.sites[site].position();
        let between = |from: SiteId, to: SiteId| {
            let gap = |site: SiteId| position(site).distance(position(from).midpoint(position(to)));
            midpoints.into_iter().min_by(|&one, &other| gap(one).total_cmp(&gap(other))).unwrap_or(from)
        };
        let [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
    }

    /// The record of a segment or a triangle.
    fn corners<const N: usize>(&self, words: &mut Words<'_>) -> Result<[SiteId; N]> {
        words.count("the record's number")?;
        let mut corners = [SiteId::default(); N];
        for corner in &mut corners {
            *corner = words.parsed("a corner", "the number of a vertex", |word| self.site_numbered(word))?;
        }
        Ok(corners)
    }

    fn site_numbered(&self, word: &str) -> Option<SiteId> {
        let number: usize = word.parse().ok()?;
        let index: usize = number.checked_sub(self.first_number)?;
        if index < self.sites.len() { Some(SiteId::new(index)) } else { None }
    }
}

/// How many values follow x and y. A third coordinate counts as one.
fn attribute_count(header: &mut Words<'_>) -> Result<usize> {
    let further_coordinates: usize = header.count("the dimension")?.saturating_sub(2);
    if header.peek().is_none() {
        return Ok(further_coordinates);
    }
    Ok(further_coordinates.saturating_add(header.count("the number of attributes")?))
}

fn read_site(words: &mut Words<'_>, z_attribute: usize) -> Result<Site> {
    let x = words.number("x")?;
    let y = words.number("y")?;
    for _ in 1..z_attribute {
        words.number("an attribute")?;
    }
    let z = words.number("an attribute")?;
    Ok(site_on_line(words.line(), x, y, z))
}
