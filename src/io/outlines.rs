//! A boundary's rings, and creases, out of the shapes of a map or a drawing.

use glam::DVec2;

use super::shapes::{Shape, Tally};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::mesh::domain::crossing;
use crate::document::sketching::Stroke;

/// Ends meet within this share of the drawing's size. That allows for the rounded angles of arcs.
const GAP_SHARE: f64 = 1e-6;

/// The rings, each without its closing point. Lines that meet end to end are joined first.
pub(super) fn rings(shapes: Vec<Shape>, notes: &mut Vec<Note>) -> Result<Vec<Shape>> {
    let mut passed_over = Tally::default();
    let lines: Vec<Shape> = without_points(shapes, &mut passed_over)?;
    let (mut rings, open): (Vec<Shape>, Vec<Shape>) = lines.into_iter().partition(Shape::is_ring);
    let (joined_rings, mut open): (Vec<Shape>, Vec<Shape>) = joined(&open).into_iter().partition(Shape::is_ring);
    rings.extend(joined_rings);
    for ring in &mut rings {
        ring.points.pop();
    }
    if rings.is_empty() && open.len() == 1 && open[0].points.len() >= 3 {
        notes.push(Note::new(format!("the outline at {} is open, and was closed with a straight side", open[0].place)));
        rings.append(&mut open);
    }
    for _ in &open {
        passed_over.add("open lines");
    }
    notes.extend(passed_over.note("passed over"));
    ensure!(!rings.is_empty(), BadDomain, "it holds no closed outline");
    refuse_crossings(&rings)?;
    if rings.len() > 1 {
        notes.push(Note::new(format!("all {} rings were used, and any that lies in another is a hole", rings.len())));
    }
    Ok(rings)
}

/// The heights of all the rings' corners in turn, if they all have one.
pub(super) fn heights(rings: &[Shape], notes: &mut Vec<Note>) -> Option<Vec<f64>> {
    if !rings.iter().any(Shape::leaves_zero) {
        if rings.iter().any(|ring| ring.has_heights) {
            notes.push(Note::new("z is 0 all along the outline, so it was taken to have no heights"));
        }
        return None;
    }
    if let Some(bare) = rings.iter().find(|ring| !ring.has_heights) {
        notes.push(Note::new(format!(
            "the outline's heights were not used, since the ring at {} lacks them",
            bare.place
        )));
        return None;
    }
    Some(rings.iter().flat_map(|ring| &ring.points).map(|point| point.z).collect())
}

pub(super) fn creases(shapes: Vec<Shape>, notes: &mut Vec<Note>) -> Result<Vec<Stroke>> {
    let mut passed_over = Tally::default();
    let mut creases: Vec<Stroke> = Vec::new();
    let mut at_zero: Vec<String> = Vec::new();
    for line in without_points(shapes, &mut passed_over)? {
        if line.has_heights && !line.leaves_zero() {
            at_zero.push(line.place.to_string());
        }
        creases.push(Stroke::breakline(&line.points, line.has_heights));
    }
    if !at_zero.is_empty() {
        notes.push(Note::new(format!(
            "the surface is held at z = 0 along the creases at {}",
            abridged_list(at_zero.into_iter())
        )));
    }
    notes.extend(passed_over.note("passed over"));
    ensure!(!creases.is_empty(), Malformed, "it holds no line, which a crease needs");
    Ok(creases)
}

fn without_points(shapes: Vec<Shape>, passed_over: &mut Tally) -> Result<Vec<Shape>> {
    let mut lines: Vec<Shape> = Vec::new();
    for shape in shapes {
        if shape.is_point() {
            passed_over.add("points");
        } else {
            lines.push(shape);
        }
    }
    let count: usize = lines.iter().map(|line| line.points.len()).sum();
    ensure!(count <= limits::BOUNDARY_POINTS, TooLarge, "it is over the limit of {} points", limits::BOUNDARY_POINTS);
    Ok(lines)
}

/// The ends of the lines that are not yet part of a chain.
struct LooseEnds {
    /// Each with the index of its line, in order of x.
    ends: Vec<(DVec2, usize)>,
    is_taken: Vec<bool>,
    gap: f64,
}

impl LooseEnds {
    fn of(lines: &[Shape]) -> Self {
        let mut ends: Vec<(DVec2, usize)> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            ends.extend(line.ends().map(|end| (end, index)));
        }
        ends.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let bounds = Bounds::of(lines.iter().flat_map(|line| &line.points).map(|point| point.truncate()));
        Self { ends, is_taken: vec![false; lines.len()], gap: GAP_SHARE * bounds.size().max_element() }
    }

    /// Takes a line that ends at the point.
    fn take_line_at(&mut self, point: DVec2) -> Option<usize> {
        let first: usize = self.ends.partition_point(|(end, _)| end.x < point.x - self.gap);
        let mut near = self.ends[first..].iter().take_while(|(end, _)| end.x <= point.x + self.gap);
        let &(_, line) = near.find(|&&(end, line)| !self.is_taken[line] && end.distance(point) <= self.gap)?;
        self.is_taken[line] = true;
        Some(line)
    }

    /// Goes on from the chain's last point, until it closes or no line meets it.
    fn extend(&mut self, chain: &mut Shape, lines: &[Shape]) {
        loop {
            let [first, last] = chain.ends();
            if first.distance(last) <= self.gap {
                let closing: usize = chain.points.len() - 1;
                chain.points[closing] = chain.points[0];
                return;
            }
            let Some(index) = self.take_line_at(last) else { return };
            let line: &Shape = &lines[index];
            if line.ends()[0].distance(last) <= self.gap {
                chain.points.extend(&line.points[1..]);
            } else {
                chain.points.extend(line.points.iter().rev().skip(1));
            }
            chain.has_heights &= line.has_heights;
        }
    }
}

fn joined(lines: &[Shape]) -> Vec<Shape> {
    let mut loose = LooseEnds::of(lines);
    let mut chains: Vec<Shape> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        if loose.is_taken[index] {
            continue;
        }
        loose.is_taken[index] = true;
        let mut chain: Shape = line.clone();
        for _each_end in 0..2 {
            loose.extend(&mut chain, lines);
            chain.points.reverse();
        }
        chains.push(chain);
    }
    chains
}

fn refuse_crossings(rings: &[Shape]) -> Result<()> {
    let mut sides: Vec<[DVec2; 2]> = Vec::new();
    let mut owners: Vec<&Shape> = Vec::new();
    for ring in rings {
        for (position, point) in ring.points.iter().enumerate() {
            sides.push([point.truncate(), ring.points[(position + 1) % ring.points.len()].truncate()]);
            owners.push(ring);
        }
    }
    let Some(crossing_sides) = crossing(&sides) else { return Ok(()) };
    let [first, second] = crossing_sides.map(|side| {
        let [from, to] = sides[side];
        format!("({}, {}) to ({}, {}) at {}", from.x, from.y, to.x, to.y, owners[side].place)
    });
    let cause = format!("the boundary crosses itself: the side from {first} crosses that from {second}");
    Err(Error::new(ErrorKind::BadDomain, cause))
}
