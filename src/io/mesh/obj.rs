//! Wavefront OBJ, with z up.

use std::io::{self, Write};

use super::writer::{MeshContents, MeshWriter};
use crate::core::base::number::Exact;

pub(crate) const WRITER: MeshWriter = MeshWriter::plain(write);

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let &MeshContents { mesh, originals, .. } = contents;
    // Points and normals are numbered apart, so no point is repeated and the mesh stays joined at sharp edges.
    let point_count: usize = mesh.points.len() - originals.len();
    let point_of = |corner: u32| (corner as usize).checked_sub(point_count).map_or(corner, |copy| originals[copy]);
    for (keyword, vectors) in [("v", &mesh.points[..point_count]), ("vn", &mesh.normals[..])] {
        for vector in vectors {
            writeln!(out, "{keyword} {} {} {}", Exact(vector.x), Exact(vector.y), Exact(vector.z))?;
        }
    }
    for corners in &mesh.triangles {
        // OBJ counts from 1. Each corner names its point and its normal.
        let [a, b, c] = corners.map(|corner| point_of(corner) + 1);
        let [normal_a, normal_b, normal_c] = corners.map(|corner| corner + 1);
        writeln!(out, "f {a}//{normal_a} {b}//{normal_b} {c}//{normal_c}")?;
    }
    Ok(())
}
