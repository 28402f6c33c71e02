//! A triangulation that the user supplies. It is kept as it is, provided that it is a height field.

use super::placed::PlacedSites;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list, ensure};
use crate::core::base::geometry::{next, orientation, previous};
use crate::core::mesh::{Mesh, SiteId, TriangleId, VertexId};

/// The triangles may run either way round. They keep their order.
pub(super) fn mesh(triangles: &[[SiteId; 3]], sites: PlacedSites<'_>) -> Result<Mesh> {
    ensure!(!triangles.is_empty(), BadDomain, "the triangulation has no triangles left");
    let mut anticlockwise: Vec<[VertexId; 3]> = Vec::with_capacity(triangles.len());
    for &corners in triangles {
        let [a, b, c] = corners.map(|site| sites.vertex_of_site[site]);
        let area = orientation(sites.points[a], sites.points[b], sites.points[c]);
        if area == 0.0 {
            return Err(bad_triangle(corners, "has no area in plan", sites.name));
        }
        anticlockwise.push(if area > 0.0 { [a, b, c] } else { [a, c, b] });
    }

    let mesh = Mesh::new(sites.frame, sites.points, anticlockwise.into());
    if let Some(triangle) = overlapping_triangle(&mesh) {
        let cause = "overlaps another in plan, so the mesh is no height field";
        return Err(bad_triangle(triangles[triangle.index()], cause, sites.name));
    }
    Ok(mesh)
}

/// The later of two triangles that overlap.
fn overlapping_triangle(mesh: &Mesh) -> Option<TriangleId> {
    if let Some(triangle) = mesh.triangle_ids().find(|&triangle| repeats_an_edge(mesh, triangle)) {
        return Some(triangle);
    }
    let [_, later] = mesh.overlap()?;
    Some(later)
}

/// Whether an earlier triangle lies on the same side of one of this triangle's edges.
fn repeats_an_edge(mesh: &Mesh, triangle: TriangleId) -> bool {
    let corners = mesh.corners(triangle);
    (0..3).any(|edge| {
        let first_on_left = mesh.stars.left_of(&mesh.triangles, corners[next(edge)], corners[previous(edge)]);
        first_on_left != Some(triangle)
    })
}

fn bad_triangle(corners: [SiteId; 3], cause: &str, name: &dyn Fn(SiteId) -> String) -> Error {
    let named = abridged_list(corners.into_iter().map(name));
    Error::new(ErrorKind::BadDomain, format!("the triangle on {named} {cause}"))
        .with_remedy(Remedy::ChooseAxes)
        .with_remedy(Remedy::Retriangulate)
        .with_sites(corners)
}
