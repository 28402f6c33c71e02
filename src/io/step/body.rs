//! The vertices, edges and faces of a sheet, and those of the walls and the underside that close it.
//!
//! ```text
//!   from ---top---> to      Each side on the border has a flat wall, seen here from outside.
//!     |              |      Neighbouring walls share the upright edge, or post, between them.
//!    post           post
//!     v              v
//!     +---bottom---> +
//! ```

use std::collections::BTreeMap;
use std::io;

use glam::DVec3;

use super::entities::{Entities, Id, Run};
use super::rectangle;
use crate::core::surface::sheet::{Face, Sheet, Side};
use crate::core::surface::solid::Underside;

/// A copy of the sheet's vertices and edges, each written when it is first needed.
struct Layer<'a> {
    sheet: &'a Sheet,
    /// Added to every point.
    shift: DVec3,
    /// `None` for the top.
    underside: Option<Underside>,
    vertices: Vec<Option<Id>>,
    sides: Vec<[Option<Run>; 3]>,
}

impl<'a> Layer<'a> {
    fn new(sheet: &'a Sheet, shift: DVec3, underside: Option<Underside>) -> Self {
        let vertices = vec![None; sheet.vertices.len()];
        Self { sheet, shift, underside, vertices, sides: vec![[None; 3]; sheet.faces.len()] }
    }

    fn placed(&self, point: DVec3) -> DVec3 {
        self.underside.map_or(point, |underside| underside.below(point)) + self.shift
    }

    fn position(&self, vertex: usize) -> DVec3 {
        self.placed(self.sheet.vertices[vertex])
    }

    fn vertex(&mut self, out: &mut Entities<'_>, vertex: usize) -> io::Result<Id> {
        if let Some(written) = self.vertices[vertex] {
            return Ok(written);
        }
        let written: Id = out.vertex(self.position(vertex))?;
        self.vertices[vertex] = Some(written);
        Ok(written)
    }

    fn side(&mut self, out: &mut Entities<'_>, Side { face, side }: Side) -> io::Result<Run> {
        if let Some(written) = self.sides[face][side] {
            return Ok(written);
        }
        let own: &Face = &self.sheet.faces[face];
        let [from, to] = own.ends(side);
        let mut points = vec![self.position(from)];
        if !matches!(self.underside, Some(Underside::Base(_))) {
            points.extend(own.curve(side)[1..own.net.degree].iter().map(|&point| self.placed(point)));
        }
        points.push(self.position(to));
        let ends = [self.vertex(out, from)?, self.vertex(out, to)?];
        let run: Run = out.edge(ends, &points)?;
        self.sides[face][side] = Some(run);
        if let Some(twin) = own.twins[side] {
            self.sides[twin.face][twin.side] = Some(run.reversed());
        }
        Ok(run)
    }

    /// A loop that runs anticlockwise from above, turned round if this layer is seen from below.
    fn edge_loop(&mut self, out: &mut Entities<'_>, sides: &[Side]) -> io::Result<Vec<Run>> {
        let mut runs: Vec<Run> = Vec::new();
        for &side in sides {
            runs.push(self.side(out, side)?);
        }
        if self.underside.is_some() {
            runs = runs.into_iter().rev().map(Run::reversed).collect();
        }
        Ok(runs)
    }

    fn face(&mut self, out: &mut Entities<'_>, face: usize) -> io::Result<Id> {
        let own: &Face = &self.sheet.faces[face];
        let mut rows: Vec<Vec<DVec3>> = rectangle::control_points(own.triangle, &own.net);
        for point in rows.iter_mut().flatten() {
            *point = self.placed(*point);
        }
        let surface: Id = out.bezier_surface(&rows)?;
        let outline: Vec<Run> = self.edge_loop(out, &[0, 1, 2].map(|side| Side { face, side }))?;
        out.face(surface, self.underside.is_none(), &[outline])
    }

    /// One flat face within all the rings of a part's border.
    fn base(&mut self, out: &mut Entities<'_>, rings: &[Vec<Side>]) -> io::Result<Id> {
        let mut loops: Vec<Vec<Run>> = Vec::new();
        for ring in rings {
            loops.push(self.edge_loop(out, ring)?);
        }
        let [corner, _] = ends(self.sheet, rings[0][0]);
        let plane: Id = out.plane(self.position(corner), DVec3::NEG_Z, DVec3::X)?;
        out.face(plane, true, &loops)
    }
}

/// Writes the faces, and returns those of each connected part.
pub(super) fn write(
    out: &mut Entities<'_>,
    sheet: &Sheet,
    shift: DVec3,
    underside: Option<Underside>,
) -> io::Result<Vec<Vec<Id>>> {
    let mut top = Layer::new(sheet, shift, None);
    let mut bottom = Layer::new(sheet, shift, underside);
    let mut shells = Vec::new();
    for part in &sheet.parts {
        let mut faces: Vec<Id> = Vec::new();
        for &face in part {
            faces.push(top.face(out, face)?);
        }
        if let Some(underside) = underside {
            let rings: Vec<Vec<Side>> = border_rings(sheet, part);
            for ring in &rings {
                faces.extend(walls(out, &mut top, &mut bottom, ring)?);
            }
            if let Underside::Base(_) = underside {
                faces.push(bottom.base(out, &rings)?);
            } else {
                for &face in part {
                    faces.push(bottom.face(out, face)?);
                }
            }
        }
        shells.push(faces);
    }
    Ok(shells)
}

fn walls(out: &mut Entities<'_>, top: &mut Layer<'_>, bottom: &mut Layer<'_>, ring: &[Side]) -> io::Result<Vec<Id>> {
    let mut posts: Vec<Run> = Vec::new();
    for &side in ring {
        let [from, _] = ends(top.sheet, side);
        let vertices = [top.vertex(out, from)?, bottom.vertex(out, from)?];
        posts.push(out.edge(vertices, &[top.position(from), bottom.position(from)])?);
    }
    let mut walls = Vec::new();
    for (index, &side) in ring.iter().enumerate() {
        let [from, to] = ends(top.sheet, side).map(|vertex| bottom.position(vertex));
        let along: DVec3 = (to - from).with_z(0.0);
        let plane: Id = out.plane(from, along.cross(DVec3::Z), along)?;
        let next_post: Run = posts[(index + 1) % ring.len()];
        let outline =
            vec![posts[index], bottom.side(out, side)?, next_post.reversed(), top.side(out, side)?.reversed()];
        walls.push(out.face(plane, true, &[outline])?);
    }
    Ok(walls)
}

fn ends(sheet: &Sheet, side: Side) -> [usize; 2] {
    sheet.faces[side.face].ends(side.side)
}

/// The outline of a part and then its holes, each with the part on its left.
fn border_rings(sheet: &Sheet, part: &[usize]) -> Vec<Vec<Side>> {
    let mut leaving: BTreeMap<usize, Side> = BTreeMap::new();
    for &face in part {
        for side in (0..3).filter(|&side| sheet.faces[face].twins[side].is_none()) {
            leaving.insert(sheet.faces[face].vertices[side], Side { face, side });
        }
    }
    let mut rings: Vec<Vec<Side>> = Vec::new();
    while let Some(mut vertex) = leaving.keys().next().copied() {
        let mut ring = Vec::new();
        while let Some(side) = leaving.remove(&vertex) {
            ring.push(side);
            vertex = ends(sheet, side)[1];
        }
        rings.push(ring);
    }
    // Only the outline runs anticlockwise.
    rings.sort_by_cached_key(|ring| double_area(sheet, ring) < 0.0);
    rings
}

fn double_area(sheet: &Sheet, ring: &[Side]) -> f64 {
    let centre: DVec3 = sheet.vertices[ends(sheet, ring[0])[0]];
    let mut sum = 0.0;
    for &side in ring {
        let [from, to] = ends(sheet, side).map(|vertex| (sheet.vertices[vertex] - centre).truncate());
        sum += from.perp_dot(to);
    }
    sum
}
