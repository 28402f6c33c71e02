//! Binary PLY, in double precision.

use std::io::{self, Write};

use super::writer::{MeshContents, MeshWriter};

pub(crate) const WRITER: MeshWriter = MeshWriter::plain(write);

/// Each face begins with the number of its corners.
const CORNERS_OF_A_FACE: u8 = 3;

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mesh = contents.mesh;
    writeln!(out, "ply\nformat binary_little_endian 1.0")?;
    writeln!(out, "element vertex {}", mesh.points.len())?;
    for name in ["x", "y", "z", "nx", "ny", "nz"] {
        writeln!(out, "property double {name}")?;
    }
    writeln!(out, "element face {}", mesh.triangles.len())?;
    writeln!(out, "property list uchar int vertex_indices\nend_header")?;
    for (point, normal) in mesh.points.iter().zip(&mesh.normals) {
        let values = [point.x, point.y, point.z, normal.x, normal.y, normal.z];
        out.write_all(values.map(f64::to_le_bytes).as_flattened())?;
    }
    for corners in &mesh.triangles {
        out.write_all(&[CORNERS_OF_A_FACE])?;
        out.write_all(corners.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}
