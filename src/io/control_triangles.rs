//! Control triangles as Wavefront OBJ or as CSV.

use std::io::{self, Write};
use std::path::Path;

use glam::DVec3;

use super::formats::{self, Format};
use super::interface::Prepared;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::Triangle;
use crate::core::base::note::Note;
use crate::core::base::number::Exact;
use crate::model::Model;
use crate::model::control_triangles::ControlTriangle;

/// The formats that hold control triangles.
pub(crate) const FORMATS: [Format; 2] = [Format::Obj, Format::Csv];

/// The format that the path's ending names, if it is one of those.
pub(super) fn format_of(path: &Path) -> Result<Format> {
    match Format::of(path) {
        Some(format) if FORMATS.contains(&format) => Ok(format),
        _ => {
            let cause = format!("control triangles are written as {}", formats::alternatives(FORMATS));
            Err(Error::new(ErrorKind::BadOption, cause).in_file(path))
        }
    }
}

/// In the format that the path's ending names.
pub(crate) fn prepare(model: &Model, level: f64, path: &Path) -> Result<Prepared<'static>> {
    let write = if format_of(path)? == Format::Obj { write_obj } else { write_csv };
    let triangles = model.control_triangles_at(level)?;
    let note = Note::new(format!("{} control triangles of level {level}", triangles.len()));
    Ok(Prepared::with_notes(vec![note], move |out| write(&triangles, out)))
}

/// Each is a face of its own, turned to face upwards.
fn write_obj(triangles: &[ControlTriangle], out: &mut dyn Write) -> io::Result<()> {
    for triangle in triangles {
        for corner in triangle.corners {
            writeln!(out, "v {}", joined(corner, ' '))?;
        }
    }
    for (index, triangle) in triangles.iter().enumerate() {
        // OBJ counts from 1.
        let [a, b, c] = [1, 2, 3].map(|corner| 3 * index + corner);
        if Triangle(triangle.corners.map(DVec3::truncate)).double_area() >= 0.0 {
            writeln!(out, "f {a} {b} {c}")?;
        } else {
            writeln!(out, "f {a} {c} {b}")?;
        }
    }
    Ok(())
}

/// A row for each control point.
fn write_csv(triangles: &[ControlTriangle], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "x,y,z,vertex,corner,vertex_x,vertex_y,vertex_z")?;
    for (vertex, triangle) in triangles.iter().enumerate() {
        for (corner, &point) in triangle.corners.iter().enumerate() {
            writeln!(out, "{},{vertex},{corner},{}", joined(point, ','), joined(triangle.contact, ','))?;
        }
    }
    Ok(())
}

fn joined(point: DVec3, separator: char) -> String {
    format!("{}{separator}{}{separator}{}", Exact(point.x), Exact(point.y), Exact(point.z))
}
