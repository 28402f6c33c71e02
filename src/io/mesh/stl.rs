//! Binary STL. It holds a normal for each facet, not the surface's own. The header records the origin.

use std::io::{self, Write};

use glam::DVec3;

use super::writer::{MeshContents, MeshWriter};
use crate::core::base::number::Exact;

pub(crate) const WRITER: MeshWriter =
    MeshWriter { has_points: false, is_single_precision: true, loses_origin: true, ..MeshWriter::plain(write) };

/// The format begins with free text of exactly this length.
const HEADER_BYTES: usize = 80;
/// Each facet ends with two bytes that have no agreed meaning.
const NO_ATTRIBUTES: [u8; 2] = [0; 2];

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let &MeshContents { mesh, origin, .. } = contents;
    let header = format!("Drape, origin {} {} {}", Exact(origin.x), Exact(origin.y), Exact(origin.z));
    write!(out, "{header:HEADER_BYTES$.HEADER_BYTES$}")?;
    out.write_all(&(mesh.triangles.len() as u32).to_le_bytes())?;
    for corners in &mesh.triangles {
        let [a, b, c] = corners.map(|point| mesh.points[point as usize] - origin);
        let normal: DVec3 = (b - a).cross(c - a).normalize_or(DVec3::Z);
        let vectors = [normal, a, b, c].map(|vector| vector.as_vec3().to_array().map(f32::to_le_bytes));
        out.write_all(vectors.as_flattened().as_flattened())?;
        out.write_all(&NO_ATTRIBUTES)?;
    }
    Ok(())
}
