//! An R-tree over the bounding boxes of triangles, which finds those near a point on any mesh.

use std::collections::BTreeSet;
use std::sync::Arc;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::ids::TriangleId;
use crate::core::base::geometry::{Bounds, Triangle};

/// The amendments are rebuilt at every edit, and more than this many would make a drag lag.
const MOST_AMENDMENTS: usize = 10_000;

type Tree = RTree<GeomWithData<Rectangle<[f64; 2]>, TriangleId>>;

pub(super) struct Locator {
    /// Shared with the meshes that are edits of this one.
    tree: Arc<Tree>,
    /// The triangles that have changed since the tree was built. Their old entries only cost a test.
    amendments: Tree,
}

impl Locator {
    pub fn new(triangle_count: usize, shape_of: impl Fn(TriangleId) -> Triangle) -> Self {
        let tree = build_tree(TriangleId::all(triangle_count), shape_of);
        Self { tree: Arc::new(tree), amendments: Tree::new() }
    }

    /// For a mesh that differs only in the `changed` triangles. `None` once it is better to start again.
    pub fn amended(&self, changed: &[TriangleId], shape_of: impl Fn(TriangleId) -> Triangle) -> Option<Self> {
        let mut amended: BTreeSet<TriangleId> = self.amendments.iter().map(|entry| entry.data).collect();
        amended.extend(changed);
        if amended.len() > MOST_AMENDMENTS {
            return None;
        }
        Some(Self { tree: self.tree.clone(), amendments: build_tree(amended.into_iter(), shape_of) })
    }

    /// The triangles whose boxes touch `bounds`, and perhaps others. An amended triangle can come twice.
    pub fn touching(&self, bounds: Bounds) -> impl Iterator<Item = TriangleId> {
        let window = AABB::from_corners(bounds.min.into(), bounds.max.into());
        let original = self.tree.locate_in_envelope_intersecting(window);
        let amended = self.amendments.locate_in_envelope_intersecting(window);
        original.chain(amended).map(|entry| entry.data)
    }
}

fn build_tree(triangles: impl Iterator<Item = TriangleId>, shape_of: impl Fn(TriangleId) -> Triangle) -> Tree {
    let entry = |triangle: TriangleId| {
        let bounds = Bounds::of(shape_of(triangle).0);
        GeomWithData::new(Rectangle::from_corners(bounds.min.into(), bounds.max.into()), triangle)
    };
    RTree::bulk_load(triangles.map(entry).collect())
}
