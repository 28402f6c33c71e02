//! Point location on any mesh, by an R-tree over its triangles.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Mesh, TriangleId};
use crate::core::base::geometry::Bounds;

type Tree = RTree<GeomWithData<Rectangle<[f64; 2]>, TriangleId>>;

pub(super) struct Locator {
    tree: Arc<Tree>,
    /// The triangles that have changed since the tree was built. Their old entries only cost a test.
    amendments: Tree,
}

fn tree(mesh: &Mesh, triangles: impl Iterator<Item = TriangleId>) -> Tree {
    let entry = |triangle: TriangleId| {
        let bounds = Bounds::of(mesh.triangle(triangle).0);
        GeomWithData::new(Rectangle::from_corners(bounds.min.into(), bounds.max.into()), triangle)
    };
    RTree::bulk_load(triangles.map(entry).collect())
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        Self { tree: Arc::new(tree(mesh, mesh.triangle_ids())), amendments: Tree::new() }
    }

    /// For a mesh that differs only in some triangles. `None` once it is better to start again.
    pub fn amended(&self, mesh: &Mesh, changed: &[TriangleId]) -> Option<Self> {
        const MOST: usize = 10_000;
        let all: BTreeSet<TriangleId> =
            self.amendments.iter().map(|entry| entry.data).chain(changed.iter().copied()).collect();
        (all.len() <= MOST).then(|| Self { tree: self.tree.clone(), amendments: tree(mesh, all.into_iter()) })
    }

    /// The triangles whose boxes come within the mesh's tolerance of `bounds`, and perhaps others.
    pub fn near(&self, mesh: &Mesh, bounds: Bounds) -> impl Iterator<Item = TriangleId> {
        let reach = mesh.frame.tolerance;
        let window = AABB::from_corners((bounds.min - reach).into(), (bounds.max + reach).into());
        let entries = self
            .tree
            .locate_in_envelope_intersecting(window)
            .chain(self.amendments.locate_in_envelope_intersecting(window));
        entries.map(|entry| entry.data)
    }

    /// Of the nearest triangles, takes the thickest: slopes are best conditioned there.
    pub fn locate(&self, mesh: &Mesh, point: DVec2, least_thickness: f64) -> Option<(TriangleId, DVec3)> {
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
