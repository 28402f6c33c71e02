//! Convex data on the triangulation of their lower hull, and the refusal of data that are not convex.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec2, DVec4};

use super::lower_hull::LowerHull;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list};
use crate::core::base::geometry::{Tangent, next, orientation, previous};
use crate::core::base::number::rounded;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites;
use crate::core::mesh::flip::Flipper;
use crate::core::mesh::{Mesh, PerVertex, SiteId, VertexId};

/// Heights that differ by less than this share of the largest are level.
pub(super) const LEVEL: f64 = 1e-13;

pub(super) struct ConvexData<'a> {
    pub dataset: &'a Dataset,
    /// The dataset's vertices, with edges flipped until flat triangles through the data are convex.
    pub mesh: Arc<Mesh>,
    /// Upside down for concave data. The gradients are estimates to stay near.
    pub tangents: PerVertex<Tangent>,
    pub scale: f64,
    concave: bool,
}

impl<'a> ConvexData<'a> {
    pub fn new(dataset: &'a Dataset, concave: bool, scale: f64) -> Result<Self> {
        let sign = if concave { -1.0 } else { 1.0 };
        let tangents: PerVertex<Tangent> =
            dataset.tangents.iter().map(|own| Tangent { z: sign * own.z, gradient: sign * own.gradient }).collect();
        let heights: PerVertex<f64> = tangents.iter().map(|tangent| tangent.z).collect();
        let mesh = flipped_to_convex(&dataset.mesh, &heights, scale);
        let data = Self { dataset, mesh: Arc::new(mesh), tangents, scale, concave };
        let mut above: BTreeMap<VertexId, f64> = bulges(&data.mesh, &heights, 10.0 * LEVEL * scale).collect();
        if above.is_empty() {
            return Ok(data);
        }
        // Flipping stops at the first obstacles. The true hull finds every site at fault, and its whole height.
        let mut hull = LowerHull::new(&data.mesh.points, &heights);
        let over_hull = data.mesh.vertex_ids().map(|vertex| (vertex, hull.height_above(vertex.index())));
        above.extend(over_hull.filter(|&(_, height)| height > 10.0 * LEVEL * scale));
        Err(data.refusal(above))
    }

    /// The same sites with other heights, if those are convex too.
    pub fn with_tangents(&self, tangents: PerVertex<Tangent>) -> Option<Self> {
        let heights: PerVertex<f64> = tangents.iter().map(|tangent| tangent.z).collect();
        let mesh = Arc::new(flipped_to_convex(&self.mesh, &heights, self.scale));
        let is_convex = bulges(&mesh, &heights, LEVEL * self.scale).next().is_none();
        is_convex.then_some(Self { mesh, tangents, ..*self })
    }

    pub fn shape(&self) -> &'static str {
        if self.concave { "concave" } else { "convex" }
    }

    fn refusal(&self, above: BTreeMap<VertexId, f64>) -> Error {
        let mut above: Vec<(SiteId, f64)> =
            above.into_iter().map(|(vertex, height)| (self.dataset.site(vertex), height)).collect();
        above.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let listed =
            abridged_list(above.iter().map(|&(site, height)| {
                format!("{} by {}", sites::name(&self.dataset.sites, site), rounded(height, 3))
            }));
        let (shape, side, remedy) = if self.concave {
            ("concave", "below their upper", "raise")
        } else {
            ("convex", "above their lower", "lower")
        };
        Error::new(ErrorKind::WrongShape, format!(
            "the data are not {shape}. These sites lie {side} hull: {listed}; {remedy} or remove them, or keep no shape"
        ))
        .with_sites(above.into_iter().map(|(site, _)| site))
    }

    pub fn crease(&self, vertices: &[VertexId]) -> Error {
        let mut on_crease: Vec<SiteId> = vertices.iter().map(|&vertex| self.dataset.site(vertex)).collect();
        on_crease.sort_unstable();
        let (shape, named) = (self.shape(), sites::names(&self.dataset.sites, &on_crease));
        Error::new(ErrorKind::WrongShape, format!(
            "the data are {shape} but force a crease: flat stretches with different slopes meet at {named}, so no smooth \
             surface through them is {shape}"
        )).with_remedy(Remedy::UseScheme("linear"))
        .with_sites(on_crease)
    }
}

/// How far edge bc stands above the other diagonal of the quad [a, b, c, d]; or, where the quad is not convex, how far
/// its reflex corner stands above the other three. The second value is that corner, or else b.
fn bulge(points: &PerVertex<DVec2>, heights: &PerVertex<f64>, quad: [VertexId; 4]) -> (f64, VertexId) {
    let [a, b, c, d] = quad.map(|vertex| points[vertex]);
    let weights = DVec4::new(-orientation(d, c, b), orientation(a, d, c), orientation(a, b, d), -orientation(a, b, c));
    let rises = DVec4::from(quad.map(|vertex| heights[vertex] - heights[quad[0]]));
    (
        weights.dot(rises) / weights.max(DVec4::ZERO).element_sum(),
        if weights.y >= weights.z { quad[1] } else { quad[2] },
    )
}

fn flipped_to_convex(mesh: &Mesh, heights: &PerVertex<f64>, scale: f64) -> Mesh {
    let mut flipper = Flipper::copy_of(mesh);
    flipper.settle_all(|flipper, quad| bulge(&flipper.points, heights, quad).0 > LEVEL / 10.0 * scale);
    flipper.finish()
}

/// The vertices that stand out by more than `tolerance` at some edge, with their heights there.
fn bulges(mesh: &Mesh, heights: &PerVertex<f64>, tolerance: f64) -> impl Iterator<Item = (VertexId, f64)> {
    mesh.edges().filter_map(move |(triangle, edge)| {
        let ((other, far), corners) = (mesh.beyond(triangle, edge)?, mesh.triangles[triangle]);
        let (height, vertex) = bulge(
            &mesh.points,
            heights,
            [corners[edge], corners[next(edge)], corners[previous(edge)], mesh.triangles[other][far]],
        );
        (height > tolerance).then_some((vertex, height))
    })
}
