//! Where control triangles and nets are drawn when there are too many to read: around the pointer and the selection.
//!
//! The neighbourhoods are grown through the mesh, so their cost does not depend on its size.

use std::collections::BTreeSet;

use glam::DVec2;

use crate::core::base::geometry::CENTROID;
use crate::core::mesh::{Mesh, TriangleId, VertexId};
use crate::document::view::Stage;
use crate::model::Model;
use crate::model::edit::Item;

/// On a mesh of more triangles, the controls of all of them are a thicket.
const MOST_READABLE: usize = 500;
/// The triangles around the pointer, or around a small selection: about two rings of vertices.
const WIDE: usize = 32;
/// Those around each item of a larger selection: about one ring.
const NARROW: usize = 6;
/// A selection of up to this many items is small.
const FEW_SELECTED: usize = 4;
/// The neighbourhoods of more items than this would be a thicket again.
const MOST_SELECTED: usize = 200;

/// What the user attends to.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attention {
    /// Where the pointer last was on the surface, in the data's coordinates.
    pub pointer: Option<DVec2>,
    selection: Vec<Item>,
}

/// A part of the mesh that holds the handles.
pub(super) struct Neighbourhood {
    pub triangles: BTreeSet<TriangleId>,
    pub vertices: BTreeSet<VertexId>,
}

impl Attention {
    pub fn new(pointer: Option<DVec2>, selection: &BTreeSet<Item>) -> Self {
        Self { pointer, selection: selection.iter().copied().take(MOST_SELECTED).collect() }
    }

    /// `None` if all the controls can be read. With nothing to attend to, it lies around `focus`, a point of the mesh.
    pub(super) fn neighbourhood(&self, model: &Model, stage: Stage, focus: DVec2) -> Option<Neighbourhood> {
        let mesh = model.handle_mesh();
        // A net that a document gives directly is the very thing to be seen.
        if model.fit().is_none() || mesh.triangles.len() <= MOST_READABLE {
            return None;
        }
        let mut spots: Vec<(DVec2, usize)> = Vec::new();
        let mut vertices = BTreeSet::new();
        let count = if self.selection.len() <= FEW_SELECTED { WIDE } else { NARROW };
        for &item in &self.selection {
            let surface_mesh = model.surface().mesh();
            if let Item::Triangle(triangle) = item {
                if triangle.index() < surface_mesh.triangles.len() {
                    spots.push((surface_mesh.triangle(triangle).point(CENTROID), count));
                }
            } else if let Some(position) = model.position(item) {
                // A control point may lie outside the domain, but its vertex does not.
                let own = model.vertices_under(item);
                let spot = own.first().map_or(mesh.frame.to_mesh(position.truncate()), |&vertex| mesh.points[vertex]);
                spots.push((spot, count));
                vertices.extend(own);
            }
        }
        spots.extend(self.pointer.map(|pointer| (mesh.frame.to_mesh(pointer), WIDE)));
        if spots.is_empty() {
            spots.push((focus, WIDE));
        }

        let mut triangles = BTreeSet::new();
        for (spot, count) in spots {
            triangles.extend(grown_from(mesh, spot, count, stage.scale.truncate()));
        }
        vertices.extend(triangles.iter().flat_map(|&triangle| mesh.corners(triangle)));
        Some(Neighbourhood { triangles, vertices })
    }
}

/// The triangle at a spot and its neighbours, the nearest first, until there are `count`.
fn grown_from(mesh: &Mesh, spot: DVec2, count: usize, scale: DVec2) -> Vec<TriangleId> {
    let distance = |triangle: TriangleId| ((mesh.triangle(triangle).point(CENTROID) - spot) * scale).length_squared();
    let nearer = |a: &TriangleId, b: &TriangleId| distance(*a).total_cmp(&distance(*b));
    let first = mesh.locate(spot).map(|(triangle, _)| triangle).or_else(|| mesh.triangle_ids().min_by(nearer));

    let mut border = Vec::from_iter(first);
    let mut grown = Vec::new();
    while grown.len() < count
        && let Some(nearest) = border.iter().copied().min_by(nearer)
    {
        border.retain(|&triangle| triangle != nearest);
        grown.push(nearest);
        for (neighbour, _) in (0..3).filter_map(|edge| mesh.beyond(nearest, edge)) {
            if !grown.contains(&neighbour) && !border.contains(&neighbour) {
                border.push(neighbour);
            }
        }
    }
    grown
}
