//! Wavefront OBJ, with z up.

use std::io::{self, Write};

use crate::core::base::number::Exact;
use crate::core::surface::flat_mesh::FlatMesh;

pub(crate) fn write(facets: &FlatMesh, out: &mut dyn Write) -> io::Result<()> {
    for (keyword, vectors) in [("v", &facets.points), ("vn", &facets.normals)] {
        vectors.iter().try_for_each(|vector| {
            writeln!(out, "{keyword} {} {} {}", Exact(vector.x), Exact(vector.y), Exact(vector.z))
        })?;
    }
    facets
        .triangles
        .iter()
        .map(|corners| corners.map(|vertex| vertex + 1))
        .try_for_each(|[a, b, c]| writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}"))
}
