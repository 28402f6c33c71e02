//! Wavefront OBJ, with z up.

use std::io::{self, Write};

use super::writer::{MeshContents, MeshWriter};
use crate::core::base::number::Exact;

pub(crate) const WRITER: MeshWriter = MeshWriter::plain(write);

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mesh = contents.mesh;
    for (keyword, vectors) in [("v", &mesh.points), ("vn", &mesh.normals)] {
        for vector in vectors {
            writeln!(out, "{keyword} {} {} {}", Exact(vector.x), Exact(vector.y), Exact(vector.z))?;
        }
    }
    for corners in &mesh.triangles {
        // OBJ counts from 1. Each corner names its point and its normal.
        let [a, b, c] = corners.map(|point| point + 1);
        writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}")?;
    }
    Ok(())
}
