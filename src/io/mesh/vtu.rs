//! VTK's unstructured grid, with the verdicts as cell data: 0 proven, 1 violated, 3 undecided, like the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use glam::DVec3;

use crate::core::base::number::Exact;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::verdict::Report;

const VTK_TRIANGLE: u8 = 5;

fn array(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    components: usize,
    mut items: impl Iterator<Item = impl Display>,
) -> io::Result<()> {
    let components = if components > 1 { format!(" NumberOfComponents=\"{components}\"") } else { String::new() };
    writeln!(out, "<DataArray type=\"{kind}\" Name=\"{name}\"{components} format=\"ascii\">")?;
    items.try_for_each(|item| writeln!(out, "{item}"))?;
    writeln!(out, "</DataArray>")
}

pub(crate) fn write(facets: &FlatMesh, reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    let vector = |vector: &DVec3| format!("{} {} {}", Exact(vector.x), Exact(vector.y), Exact(vector.z));
    let count = facets.triangles.len();
    writeln!(
        out,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>"
    )?;
    writeln!(out, "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{count}\">\n<Points>", facets.points.len())?;
    array(out, "Float64", "Points", 3, facets.points.iter().map(vector))?;
    writeln!(out, "</Points>\n<Cells>")?;
    array(out, "Int32", "connectivity", 1, facets.triangles.iter().map(|[a, b, c]| format!("{a} {b} {c}")))?;
    array(out, "Int32", "offsets", 1, (1..=count).map(|cell| 3 * cell))?;
    array(out, "UInt8", "types", 1, std::iter::repeat_n(VTK_TRIANGLE, count))?;
    writeln!(out, "</Cells>\n<PointData Scalars=\"z\" Normals=\"Normals\">")?;
    array(out, "Float64", "z", 1, facets.points.iter().map(|point| Exact(point.z)))?;
    array(out, "Float64", "Normals", 3, facets.normals.iter().map(vector))?;
    writeln!(out, "</PointData>\n<CellData>")?;
    array(out, "Int32", "triangle", 1, facets.parents.iter())?;
    for report in reports {
        array(
            out,
            "UInt8",
            &report.question.property.to_string(),
            1,
            facets.parents.iter().map(|&parent| report.verdict_on(parent).code()),
        )?;
    }
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}
