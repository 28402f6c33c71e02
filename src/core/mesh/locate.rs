//! Point location on any mesh, by an R-tree over its triangles.

use glam::{DVec2, DVec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Mesh;
use crate::core::geometry::Bounds;

pub(super) struct Locator(RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>);

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let entry = |triangle: usize| {
            let bounds = Bounds::of(mesh.triangle(triangle).0);
            GeomWithData::new(Rectangle::from_corners(bounds.min.into(), bounds.max.into()), triangle as u32)
        };
        Self(RTree::bulk_load((0..mesh.triangles.len()).map(entry).collect()))
    }

    /// The triangles whose boxes come within the mesh's tolerance of `bounds`.
    pub fn near(&self, mesh: &Mesh, bounds: Bounds) -> impl Iterator<Item = usize> {
        let reach = mesh.frame.tolerance;
        let window = AABB::from_corners((bounds.min - reach).into(), (bounds.max + reach).into());
        self.0.locate_in_envelope_intersecting(window).map(|entry| entry.data as usize)
    }

    /// Of the nearest triangles, takes the thickest: slopes are best conditioned there.
    pub fn locate(&self, mesh: &Mesh, point: DVec2, least_thickness: f64) -> Option<(usize, DVec3)> {
        if !point.is_finite() {
            return None;
        }
        let candidates = self.near(mesh, Bounds::of([point])).filter_map(|index| {
            let triangle = mesh.triangle(index);
            let (at, distance) = triangle.nearest(point);
            (distance <= mesh.frame.tolerance).then(|| (index, at, distance, triangle.thickness()))
        });
        let thick = candidates.filter(|candidate| candidate.3 >= least_thickness);
        let best = thick.min_by(|a, b| a.2.total_cmp(&b.2).then(b.3.total_cmp(&a.3)).then(a.0.cmp(&b.0)));
        best.map(|(index, at, ..)| (index, at))
    }
}
