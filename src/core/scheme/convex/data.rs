//! Convex data on the triangulation of their lower hull, and the refusal of data that are not convex.
//!
//! The triangulation comes from flipping edges. Where four sites lie in one plane, the edge stays as it is.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec2, DVec4};

use super::lower_hull::{LowerHull, double_area, is_under};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list};
use crate::core::base::geometry::{Tangent, next, previous};
use crate::core::base::number::rounded;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites;
use crate::core::mesh::flip::Flipper;
use crate::core::mesh::{Mesh, PerVertex, SiteId, VertexId};

/// Heights that differ by less than this share of the largest are level. It is a few hundred roundings.
pub(super) const LEVEL: f64 = 1e-13;
/// For the steps that build a surface, so that what they leave behind still counts as level.
pub(super) const STRICTLY_LEVEL: f64 = LEVEL / 10.0;
/// For the tests that refuse data or a surface, so that they never refuse what counts as level.
pub(super) const LOOSELY_LEVEL: f64 = 10.0 * LEVEL;
/// The height of a site at fault is shown to this many digits, which is enough to say how far to move it.
const DIGITS_SHOWN: usize = 3;

pub(crate) struct ConvexData<'a> {
    pub dataset: &'a Dataset,
    /// The dataset's vertices, with edges flipped until flat triangles through the data are convex.
    pub mesh: Arc<Mesh>,
    /// Upside down for concave data. The gradients are estimates to stay near.
    pub tangents: PerVertex<Tangent>,
    /// The size of the heights, to which tolerances are relative.
    pub scale: f64,
    /// Was taken from all heights to keep their digits, and is added back to the surface.
    pub base: f64,
    /// Whether the heights differ from the dataset's.
    pub is_moved: bool,
    concave: bool,
}

impl<'a> ConvexData<'a> {
    /// The heights as they are.
    pub fn new(dataset: &'a Dataset, concave: bool, scale: f64) -> Result<Self> {
        let tangents = upright_tangents(dataset, concave);
        Self { dataset, mesh: dataset.mesh.clone(), tangents, scale, base: 0.0, is_moved: false, concave }.on_hull()
    }

    /// Other heights at the same sites. `tangents` are upright, and measured from `base`.
    pub fn moved(
        dataset: &'a Dataset,
        tangents: PerVertex<Tangent>,
        base: f64,
        concave: bool,
        scale: f64,
    ) -> Result<Self> {
        Self { dataset, mesh: dataset.mesh.clone(), tangents, scale, base, is_moved: true, concave }.on_hull()
    }

    /// Flips the mesh to the lower hull, and refuses the data if a site lies above it.
    fn on_hull(self) -> Result<Self> {
        let heights = heights_of(&self.tangents);
        let mesh = flipped_to_convex(&self.mesh, &heights, self.scale);
        let data = Self { mesh: Arc::new(mesh), ..self };

        let tolerance = LOOSELY_LEVEL * data.scale;
        let mut above_hull: BTreeMap<VertexId, f64> =
            bulges(&data.mesh, &heights, tolerance).map(|bulge| (bulge.vertex, bulge.height)).collect();
        if above_hull.is_empty() {
            return Ok(data);
        }
        // Flipping stops at the first obstacles. The true hull finds every site at fault, and its whole height.
        let mut hull = LowerHull::new(&data.mesh.points, &heights);
        for vertex in data.mesh.vertex_ids() {
            let height = hull.height_above(vertex);
            if height > tolerance {
                above_hull.insert(vertex, height);
            }
        }
        Err(data.not_convex_error(above_hull))
    }

    /// The same sites with other heights, if those are convex too.
    pub fn with_tangents(&self, tangents: PerVertex<Tangent>) -> Option<Self> {
        let heights = heights_of(&tangents);
        let mesh = flipped_to_convex(&self.mesh, &heights, self.scale);
        if bulges(&mesh, &heights, LEVEL * self.scale).next().is_some() {
            return None;
        }
        Some(Self { mesh: Arc::new(mesh), tangents, ..*self })
    }

    /// The size of the surface's heights, with the base added back.
    pub fn surface_scale(&self) -> f64 {
        self.scale + self.base.abs()
    }

    /// The shape that the user asked for, as a word.
    pub fn shape(&self) -> &'static str {
        if self.concave { "concave" } else { "convex" }
    }

    /// Names the sites above the hull with their heights, the highest first.
    fn not_convex_error(&self, above_hull: BTreeMap<VertexId, f64>) -> Error {
        let mut at_fault: Vec<(SiteId, f64)> =
            above_hull.into_iter().map(|(vertex, height)| (self.dataset.site(vertex), height)).collect();
        at_fault
            .sort_by(|(site_a, height_a), (site_b, height_b)| height_b.total_cmp(height_a).then(site_a.cmp(site_b)));
        let listed = abridged_list(at_fault.iter().map(|&(site, height)| {
            format!("{} by {}", sites::name(&self.dataset.sites, site), rounded(height, DIGITS_SHOWN))
        }));
        let shape = self.shape();
        let side = if self.concave { "below their upper" } else { "above their lower" };
        let mend = if self.concave { "raise" } else { "lower" };
        let message = format!(
            "the data are not {shape}. These sites lie {side} hull: {listed}; {mend} or remove them, or keep no shape"
        );
        Error::new(ErrorKind::WrongShape, message).with_sites(at_fault.into_iter().map(|(site, _)| site))
    }

    /// Says that the data force a crease through these vertices.
    pub fn crease_error(&self, vertices: &[VertexId]) -> Error {
        let mut on_crease: Vec<SiteId> = vertices.iter().map(|&vertex| self.dataset.site(vertex)).collect();
        on_crease.sort_unstable();
        let shape = self.shape();
        let named = sites::names(&self.dataset.sites, &on_crease);
        let message = format!(
            "the data are {shape} but force a crease: flat stretches with different slopes meet at {named}, so no \
             smooth surface through them is {shape}"
        );
        Error::new(ErrorKind::WrongShape, message).with_remedy(Remedy::UseScheme("linear")).with_sites(on_crease)
    }
}

/// The dataset's tangent planes, turned over if they are to be concave.
pub(super) fn upright_tangents(dataset: &Dataset, concave: bool) -> PerVertex<Tangent> {
    let sign = if concave { -1.0 } else { 1.0 };
    dataset.tangents.iter().map(|own| Tangent { z: sign * own.z, gradient: sign * own.gradient }).collect()
}

pub(super) fn heights_of(tangents: &PerVertex<Tangent>) -> PerVertex<f64> {
    tangents.iter().map(|tangent| tangent.z).collect()
}

/// How far the two triangles on an edge are from convex. It is negative where they are strictly convex.
struct Bulge {
    height: f64,
    /// The end of the edge that is more to blame.
    vertex: VertexId,
}

/// ```text
///         c
///       / | \        How far edge bc stands above the other diagonal, ad. Where the quad is not convex in plan,
///      a  |  d       how far its reflex corner stands above the plane of the other three.
///       \ | /
///         b
/// ```
fn bulge(points: &PerVertex<DVec2>, heights: &PerVertex<f64>, quad: [VertexId; 4]) -> Bulge {
    let [a, b, c, d] = quad.map(|vertex| points[vertex]);
    // These weights cancel every plane through the four points.
    let weights = DVec4::new(-double_area(d, c, b), double_area(a, d, c), double_area(a, b, d), -double_area(a, b, c));
    let rises = DVec4::from(quad.map(|vertex| heights[vertex] - heights[quad[0]]));
    let height = weights.dot(rises) / weights.max(DVec4::ZERO).element_sum();
    let vertex = if weights.y >= weights.z { quad[1] } else { quad[2] };
    Bulge { height, vertex }
}

/// The bulges of more than `tolerance`.
fn bulges(mesh: &Mesh, heights: &PerVertex<f64>, tolerance: f64) -> impl Iterator<Item = Bulge> {
    let at_inner_edges = mesh.edges().filter_map(move |(triangle, edge)| {
        let (other, other_edge) = mesh.beyond(triangle, edge)?;
        let corners = mesh.corners(triangle);
        let quad = [corners[edge], corners[next(edge)], corners[previous(edge)], mesh.corners(other)[other_edge]];
        Some(bulge(&mesh.points, heights, quad))
    });
    at_inner_edges.filter(move |bulge| bulge.height > tolerance)
}

/// The exact test lets a flip only lower the flat triangles through the data, so no edge returns and the flips end.
fn flipped_to_convex(mesh: &Mesh, heights: &PerVertex<f64>, scale: f64) -> Mesh {
    let mut flipper = Flipper::copy_of(mesh);
    flipper.settle_all(|flipper, quad| {
        let [a, b, c, d] = quad.map(|vertex| flipper.points[vertex].extend(heights[vertex]));
        is_under(d, [a, b, c]) && bulge(&flipper.points, heights, quad).height > STRICTLY_LEVEL * scale
    });
    flipper.finish()
}
