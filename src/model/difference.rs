//! Which triangles differ between two models, so that a drag redoes only its neighbourhood.

use std::sync::Arc;

use super::Model;
use crate::core::base::geometry::Tangent;
use crate::core::mesh::{Mesh, TriangleId, VertexId};

impl Model {
    /// The triangles whose patches may differ from `earlier`'s, in order. `None` if that could be most of them.
    pub fn changed_triangles(&self, earlier: &Self) -> Option<Vec<TriangleId>> {
        let (mesh, old_mesh) = (self.surface.patches.mesh(), earlier.surface.patches.mesh());
        let comparable = (self.surface.scale, self.level, mesh.frame)
            == (earlier.surface.scale, earlier.level, old_mesh.frame)
            && (mesh.points.len(), mesh.triangles.len()) == (old_mesh.points.len(), old_mesh.triangles.len())
            && !self.is_study()
            && !earlier.is_study()
            && (self.level == 0 || Arc::ptr_eq(mesh, old_mesh));
        let most = Some(mesh.triangles.len() / 8).filter(|_| comparable)?;
        let cubics = self.fit.as_ref()?.cubic().zip(earlier.fit.as_ref()?.cubic());
        let (tangents, old_tangents): (&[Tangent], &[Tangent]) = match (self.spline().zip(earlier.spline()), cubics) {
            (Some((new, old)), _) => (&new.tangents, &old.tangents),
            (_, Some((new, old))) => (&new.tangents, &old.tangents),
            _ => return None,
        };
        let mut changed: Vec<TriangleId> =
            around(mesh, differences(tangents, old_tangents).map(VertexId::new)).take(6 * most + 1).collect();
        changed.extend(
            cubics
                .into_iter()
                .flat_map(|(new, old)| differences(&new.pulls, &old.pulls).map(TriangleId::new))
                .take(6 * most + 1),
        );
        if !Arc::ptr_eq(mesh, old_mesh) {
            let reshaped = around(mesh, differences(&mesh.points, &old_mesh.points).map(VertexId::new))
                .chain(differences(&mesh.triangles, &old_mesh.triangles).map(TriangleId::new));
            // A triangle's split depends on the shapes of its neighbours too.
            changed.extend(around(mesh, reshaped.flat_map(|triangle| mesh.corners(triangle))).take(6 * most + 1));
        }
        Some(changed).filter(|changed| changed.len() <= 6 * most).map(|mut changed| {
            changed.sort_unstable();
            changed.dedup();
            changed
        })
    }
}

fn differences<'a, T: PartialEq>(new: &'a [T], old: &'a [T]) -> impl Iterator<Item = usize> + 'a {
    new.iter().zip(old).enumerate().filter(|(_, (new, old))| new != old).map(|(index, _)| index)
}

fn around(mesh: &Mesh, vertices: impl Iterator<Item = VertexId>) -> impl Iterator<Item = TriangleId> {
    vertices.flat_map(|vertex| mesh.star(vertex).map(|(triangle, _)| triangle))
}
