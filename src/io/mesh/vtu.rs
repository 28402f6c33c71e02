//! VTK's unstructured grid, with the verdicts as cell data: 0 proven, 1 violated, 3 undecided, like the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use glam::DVec3;

use super::writer::{MeshContents, MeshWriter};
use crate::core::base::number::Exact;
use crate::core::verdict::Property;

pub(crate) const WRITER: MeshWriter =
    MeshWriter { verdicts: &[Property::Positive, Property::Convex], ..MeshWriter::plain(write) };

/// VTK's code for a triangular cell.
const VTK_TRIANGLE: u8 = 5;

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let &MeshContents { mesh, reports, .. } = contents;
    let cells: usize = mesh.triangles.len();
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">"#)?;
    writeln!(out, "<UnstructuredGrid>")?;
    writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfCells="{cells}">"#, mesh.points.len())?;

    writeln!(out, "<Points>")?;
    write_vectors(out, "Points", &mesh.points)?;
    writeln!(out, "</Points>")?;

    writeln!(out, "<Cells>")?;
    write_array(out, "Int32", "connectivity", mesh.triangles.iter().map(|[a, b, c]| format!("{a} {b} {c}")))?;
    write_array(out, "Int32", "offsets", (1..=cells).map(|cell| 3 * cell))?;
    write_array(out, "UInt8", "types", std::iter::repeat_n(VTK_TRIANGLE, cells))?;
    writeln!(out, "</Cells>")?;

    writeln!(out, r#"<PointData Scalars="z" Normals="Normals">"#)?;
    write_array(out, "Float64", "z", mesh.points.iter().map(|point| Exact(point.z)))?;
    write_vectors(out, "Normals", &mesh.normals)?;
    writeln!(out, "</PointData>")?;

    writeln!(out, "<CellData>")?;
    write_array(out, "Int32", "triangle", mesh.parents.iter())?;
    for report in reports {
        let codes = mesh.parents.iter().map(|&parent| report.verdict_on(parent).code());
        write_array(out, "UInt8", &report.question.property.to_string(), codes)?;
    }
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn write_array(out: &mut dyn Write, kind: &str, name: &str, items: impl Iterator<Item: Display>) -> io::Result<()> {
    writeln!(out, r#"<DataArray type="{kind}" Name="{name}" format="ascii">"#)?;
    for item in items {
        writeln!(out, "{item}")?;
    }
    writeln!(out, "</DataArray>")
}

fn write_vectors(out: &mut dyn Write, name: &str, vectors: &[DVec3]) -> io::Result<()> {
    writeln!(out, r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="3" format="ascii">"#)?;
    for vector in vectors {
        writeln!(out, "{} {} {}", Exact(vector.x), Exact(vector.y), Exact(vector.z))?;
    }
    writeln!(out, "</DataArray>")
}
