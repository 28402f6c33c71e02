//! Binary PLY, in double precision.

use std::io::{self, Write};

use crate::core::surface::flat_mesh::FlatMesh;

pub(crate) fn write(facets: &FlatMesh, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {}", facets.points.len())?;
    ["x", "y", "z", "nx", "ny", "nz"].iter().try_for_each(|name| writeln!(out, "property double {name}"))?;
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices\nend_header", facets.triangles.len())?;
    for (point, normal) in facets.points.iter().zip(&facets.normals) {
        out.write_all(
            [point, normal].map(|vector| vector.to_array().map(f64::to_le_bytes)).as_flattened().as_flattened(),
        )?;
    }
    for corners in &facets.triangles {
        out.write_all(&[3])?;
        out.write_all(corners.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}
