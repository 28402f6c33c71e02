//! The numbered entities of a STEP file, and how numbers and text are spelled in them.

use std::fmt::{self, Display};
use std::io::{self, Write};

use glam::DVec3;

use crate::core::base::number::Exact;

/// The number of an entity that has been written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// An edge, and the way that a loop runs along it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    edge: Id,
    is_forward: bool,
}

impl Run {
    pub fn reversed(self) -> Self {
        Self { is_forward: !self.is_forward, ..self }
    }
}

/// Writes one entity to a line, each after those that it refers to.
pub(super) struct Entities<'a> {
    out: &'a mut dyn Write,
    count: usize,
}

impl<'a> Entities<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, count: 0 }
    }

    pub fn add(&mut self, entity: impl Display) -> io::Result<Id> {
        self.count += 1;
        writeln!(self.out, "#{}={entity};", self.count)?;
        Ok(Id(self.count))
    }

    pub fn vertex(&mut self, position: DVec3) -> io::Result<Id> {
        let point = self.point(position)?;
        self.add(format_args!("VERTEX_POINT('',{point})"))
    }

    /// The Bézier curve with these control points, between two vertices. Two points make a line.
    pub fn edge(&mut self, [from, to]: [Id; 2], points: &[DVec3]) -> io::Result<Run> {
        let curve: Id = if let &[start, end] = points { self.line(start, end)? } else { self.bezier_curve(points)? };
        let edge = self.add(format_args!("EDGE_CURVE('',{from},{to},{curve},.T.)"))?;
        Ok(Run { edge, is_forward: true })
    }

    /// A tensor-product Bézier patch of the same degree both ways.
    pub fn bezier_surface(&mut self, rows: &[Vec<DVec3>]) -> io::Result<Id> {
        let mut written: Vec<String> = Vec::new();
        for row in rows {
            written.push(self.points(row)?);
        }
        let net: String = list(&written);
        let order: usize = rows.len();
        let degree: usize = order - 1;
        self.add(format_args!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',{degree},{degree},{net},.UNSPECIFIED.,.F.,.F.,.F.,\
             ({order},{order}),({order},{order}),(0.,1.),(0.,1.),.UNSPECIFIED.)"
        ))
    }

    pub fn plane(&mut self, through: DVec3, normal: DVec3, along: DVec3) -> io::Result<Id> {
        let placement = self.placement(through, normal, along)?;
        self.add(format_args!("PLANE('',{placement})"))
    }

    pub fn placement(&mut self, origin: DVec3, z_axis: DVec3, x_axis: DVec3) -> io::Result<Id> {
        let origin = self.point(origin)?;
        let z_axis = self.direction(z_axis)?;
        let x_axis = self.direction(x_axis)?;
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{z_axis},{x_axis})"))
    }

    /// The first loop is the outline. Seen from outside, each loop has the face on its left.
    pub fn face(&mut self, surface: Id, normal_points_out: bool, loops: &[Vec<Run>]) -> io::Result<Id> {
        let mut bounds: Vec<Id> = Vec::new();
        for runs in loops {
            let mut edges: Vec<Id> = Vec::new();
            for run in runs {
                edges.push(self.add(format_args!("ORIENTED_EDGE('',*,*,{},{})", run.edge, logical(run.is_forward)))?);
            }
            let edge_loop = self.add(format_args!("EDGE_LOOP('',{})", list(&edges)))?;
            let kind = if bounds.is_empty() { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            bounds.push(self.add(format_args!("{kind}('',{edge_loop},.T.)"))?);
        }
        self.add(format_args!("ADVANCED_FACE('',{},{surface},{})", list(&bounds), logical(normal_points_out)))
    }

    fn point(&mut self, position: DVec3) -> io::Result<Id> {
        self.add(format_args!("CARTESIAN_POINT('',{})", list(&position.to_array().map(real))))
    }

    /// Writes the points, and returns the list of their numbers.
    fn points(&mut self, positions: &[DVec3]) -> io::Result<String> {
        let mut points: Vec<Id> = Vec::new();
        for &position in positions {
            points.push(self.point(position)?);
        }
        Ok(list(&points))
    }

    fn direction(&mut self, vector: DVec3) -> io::Result<Id> {
        self.add(format_args!("DIRECTION('',{})", list(&vector.normalize().to_array().map(real))))
    }

    fn line(&mut self, start: DVec3, end: DVec3) -> io::Result<Id> {
        let point = self.point(start)?;
        let direction = self.direction(end - start)?;
        let vector = self.add(format_args!("VECTOR('',{direction},1.)"))?;
        self.add(format_args!("LINE('',{point},{vector})"))
    }

    fn bezier_curve(&mut self, positions: &[DVec3]) -> io::Result<Id> {
        let points: String = self.points(positions)?;
        let order: usize = positions.len();
        let degree: usize = order - 1;
        self.add(format_args!(
            "B_SPLINE_CURVE_WITH_KNOTS('',{degree},{points},.UNSPECIFIED.,.F.,.F.,({order},{order}),(0.,1.),.UNSPECIFIED.)"
        ))
    }
}

pub(super) fn list(items: &[impl Display]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    format!("({})", items.join(","))
}

fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// Reads back as the same number. The format demands a decimal point, and a capital before an exponent.
pub(super) fn real(value: f64) -> String {
    let mut text: String = Exact(value).to_string().to_uppercase();
    if !text.contains('.') {
        text.insert(text.find('E').unwrap_or(text.len()), '.');
    }
    text
}

/// Text in quotes. All but printable ASCII is written as its code.
pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from("'");
    for character in text.chars() {
        let code = u32::from(character);
        match character {
            '\'' => quoted.push_str("''"),
            '\\' => quoted.push_str(r"\\"),
            ' '..='~' => quoted.push(character),
            ..='\u{FFFF}' => quoted.push_str(&format!(r"\X2\{code:04X}\X0\")),
            _ => quoted.push_str(&format!(r"\X4\{code:08X}\X0\")),
        }
    }
    quoted + "'"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_text_are_spelled_as_the_standard_demands() {
        assert_eq!([2.0, -0.0, 0.25, 1e-30, -1.5e30].map(real), ["2.", "0.", "0.25", "1.E-30", "-1.5E30"]);
        assert_eq!(quoted("it's\\é\n😀"), r"'it''s\\\X2\00E9\X0\\X2\000A\X0\\X4\0001F600\X0\'");
    }
}
