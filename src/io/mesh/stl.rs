//! Binary STL. It holds a normal for each facet, not the surface's own.

use std::io::{self, Write};

use glam::DVec3;

use crate::core::base::number::Exact;
use crate::core::surface::flat_mesh::FlatMesh;

/// The header records the `origin` that was subtracted.
pub(crate) fn write(facets: &FlatMesh, origin: DVec3, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{:80.80}", format!("Drape, origin {} {}", Exact(origin.x), Exact(origin.y)))?;
    out.write_all(&(facets.triangles.len() as u32).to_le_bytes())?;
    for corners in &facets.triangles {
        let [a, b, c] = corners.map(|vertex| facets.points[vertex as usize] - origin);
        let vectors = [(b - a).cross(c - a).normalize_or(DVec3::Z), a, b, c]
            .map(|vector| vector.as_vec3().to_array().map(f32::to_le_bytes));
        out.write_all(vectors.as_flattened().as_flattened())?;
        out.write_all(&[0; 2])?;
    }
    Ok(())
}
