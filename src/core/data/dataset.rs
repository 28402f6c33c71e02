//! What depends on the data alone: the mesh and the gradients. Sliders and schemes reuse it.

use std::sync::{Arc, Weak};

use rayon::prelude::*;

pub(crate) use super::calibration::Calibration;
use super::gradient::{Estimator, Stencil, hull_tangent, nearest_site};
use super::meshing::{MeshedSites, mesh_sites};
use super::methods::CreaseMethod;
use super::sites::{self, Duplicates, Site};
use crate::core::base::error::{ErrorKind, Result};
use crate::core::base::geometry::{Tangent, height_range};
use crate::core::base::progress::Progress;
use crate::core::mesh::domain::{Domain, Role, Sketch};
use crate::core::mesh::triangulate::without_hairlines;
use crate::core::mesh::{Mesh, PerSite, PerVertex, SiteId, TriangleId, VertexId};

/// Where the progress bar stands while triangulating, the first stage of a fit.
const PROGRESS_TRIANGULATING: f32 = 0.2;
/// Where it stands while estimating gradients, about half way through a fit.
const PROGRESS_ESTIMATING: f32 = 0.5;

pub(crate) struct Dataset {
    pub sites: Arc<Vec<Site>>,
    /// Its vertices are the sites, in an order that depends only on their positions, and then any hull vertices.
    pub mesh: Arc<Mesh>,
    pub site_of_vertex: Arc<PerVertex<SiteId>>,
    pub vertex_of_site: Arc<PerSite<VertexId>>,
    /// With the supplied or estimated gradient, before any γ. A site outside the domain has a stand-in.
    pub tangents: PerVertex<Tangent>,
    pub calibration: Calibration,
    pub vertices: Vertices,
    pub is_on_convex_hull: bool,
    pub sketch: Arc<Sketch>,
    /// The sites that a boundary or a crease added with estimated heights, in increasing order.
    pub(super) estimated: Arc<Vec<SiteId>>,
    pub(super) update: Option<LocalUpdate>,
}

/// Which vertices a scheme wants in its mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vertices {
    Sites,
    /// Sites may repeat, and then share a vertex.
    DistinctSites,
    /// Also those that cut the slivers along the hull.
    SitesAndHull,
}

/// How a dataset differs from the one that it was updated from.
pub(super) struct LocalUpdate {
    /// Weak, so that a chain of edits does not keep every dataset alive.
    pub earlier: Weak<Dataset>,
    /// The vertices near what changed, in increasing order.
    pub touched: Vec<VertexId>,
}

impl Dataset {
    /// Calibrates unless a calibration is given.
    pub fn new(
        sites: Arc<Vec<Site>>,
        domain: &Domain,
        calibration: Option<Calibration>,
        vertices: Vertices,
        progress: &Progress,
    ) -> Result<Self> {
        progress.stage("Triangulating", PROGRESS_TRIANGULATING)?;
        sites::validate(&sites)?;
        domain.validate(sites.len())?;
        if vertices == Vertices::DistinctSites {
            return Self::with_repeats(sites, domain, calibration, progress);
        }
        let early = calibration.unwrap_or_else(|| Calibration::before_meshing(&sites, domain));
        early.validate()?;
        let y_scale = domain.y_scale.or(early.y_scale).unwrap_or(1.0);
        let mut meshed = mesh_sites(&sites, domain, y_scale, early.orders_by_domain)?;
        if vertices == Vertices::SitesAndHull && early.hull_vertices && domain.is_convex_hull() {
            meshed.mesh = without_hairlines(meshed.mesh).with_hull_vertices();
        }

        progress.stage("Estimating gradients", PROGRESS_ESTIMATING)?;
        let heights: PerVertex<f64> = meshed.unlifted_heights(&sites);
        let calibration = calibration.unwrap_or_else(|| early.measured(&sites, &meshed, &heights));
        let mut tangents = tangents(&sites, &meshed, &heights, calibration.estimator);
        let hull_vertices: Vec<VertexId> = meshed.mesh.vertex_ids().skip(sites.len()).collect();
        let on_hull: Vec<Tangent> = hull_vertices
            .par_iter()
            .map_init(Stencil::default, |stencil, &vertex| hull_tangent(&meshed.mesh, &tangents, vertex, stencil))
            .collect();
        for (vertex, tangent) in hull_vertices.into_iter().zip(on_hull) {
            tangents.push(tangent);
            let nearest = meshed.site_of_vertex[nearest_site(&meshed.mesh, sites.len(), vertex)];
            meshed.site_of_vertex.push(nearest);
        }
        level_unused(&meshed.mesh, &mut tangents);
        Ok(Self {
            sites,
            mesh: Arc::new(meshed.mesh),
            site_of_vertex: Arc::new(meshed.site_of_vertex),
            vertex_of_site: Arc::new(meshed.vertex_of_site),
            tangents,
            calibration,
            vertices,
            is_on_convex_hull: domain.is_convex_hull(),
            sketch: Arc::new(domain.sketch.clone()),
            estimated: estimated_sites(domain),
            update: None,
        })
    }

    /// Each vertex stands for the first of the sites at its position.
    fn with_repeats(
        sites: Arc<Vec<Site>>,
        domain: &Domain,
        calibration: Option<Calibration>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut distinct: Vec<Site> = sites.to_vec();
        let footprint = domain.footprint(sites.len(), |site| sites[site].position());
        let merged_into = sites::merge_repeats(&mut distinct, Duplicates::Mean, &footprint)?;
        let mut merged_domain = domain.clone();
        merged_domain.renumber(|site| Some(merged_into[site]));
        let merged = Self::new(Arc::new(distinct), &merged_domain, calibration, Vertices::Sites, progress)?;

        let vertex_of_site: PerSite<VertexId> = merged_into.iter().map(|&site| merged.vertex(site)).collect();
        let mut site_of_vertex = PerVertex::clone(&merged.site_of_vertex);
        for site in SiteId::all(sites.len()).rev() {
            site_of_vertex[vertex_of_site[site]] = site;
        }
        Ok(Self {
            sites,
            site_of_vertex: Arc::new(site_of_vertex),
            vertex_of_site: Arc::new(vertex_of_site),
            vertices: Vertices::DistinctSites,
            sketch: Arc::new(domain.sketch.clone()),
            estimated: estimated_sites(domain),
            ..merged
        })
    }

    /// Whether a site is a point that a boundary or a crease added, whose height nobody measured.
    pub fn is_estimated(&self, site: SiteId) -> bool {
        self.estimated.binary_search(&site).is_ok()
    }

    /// The calibration that a document of format 1 would have got, if it was saved without one.
    pub fn calibration_of_format_1(sites: &[Site], domain: &Domain) -> Result<Calibration> {
        sites::validate(sites)?;
        domain.validate(sites.len())?;
        let meshed = mesh_sites(sites, domain, domain.y_scale.unwrap_or(1.0), false)?;
        Ok(Calibration::of_format_1().measured(sites, &meshed, &meshed.unlifted_heights(sites)))
    }

    /// Whether a vertex is a site, and not one that the hull or a subdivision added.
    pub fn is_site(&self, vertex: VertexId) -> bool {
        vertex.index() < self.sites.len()
    }

    /// The same data with the heights of the hull vertices, which are only estimates, held to a range.
    /// `None` if they are in it already.
    pub fn held_within(&self, [min, max]: [f64; 2]) -> Option<Self> {
        let on_hull = self.sites.len().min(self.tangents.len())..self.tangents.len();
        if self.tangents.as_slice()[on_hull.clone()].iter().all(|tangent| (min..=max).contains(&tangent.z)) {
            return None;
        }
        let mut tangents = self.tangents.clone();
        for tangent in &mut tangents.as_mut_slice()[on_hull] {
            tangent.z = tangent.z.clamp(min, max);
        }
        Some(self.with_tangents(tangents))
    }

    /// The same data with their creases rounded over a width.
    pub fn with_crease_width(&self, width: f64) -> Self {
        let sketch = Arc::new(Sketch { crease_width: Some(width), ..Sketch::clone(&self.sketch) });
        Self { sketch, ..self.with_tangents(self.tangents.clone()) }
    }

    pub fn has_sharp_creases(&self) -> bool {
        let may_be_sharp = self.calibration.methods.creases == CreaseMethod::SharpOrNarrowing;
        may_be_sharp && self.sketch.crease_width.is_none() && self.sketch.has(Role::Crease)
    }

    pub(super) fn with_tangents(&self, tangents: PerVertex<Tangent>) -> Self {
        Self {
            sites: self.sites.clone(),
            mesh: self.mesh.clone(),
            site_of_vertex: self.site_of_vertex.clone(),
            vertex_of_site: self.vertex_of_site.clone(),
            tangents,
            sketch: self.sketch.clone(),
            estimated: self.estimated.clone(),
            update: None,
            ..*self
        }
    }

    /// For a hull vertex, the nearest site.
    pub fn site(&self, vertex: VertexId) -> SiteId {
        self.site_of_vertex[vertex]
    }

    pub fn vertex(&self, site: SiteId) -> VertexId {
        self.vertex_of_site[site]
    }

    /// Whether some sites share a vertex.
    pub fn has_repeats(&self) -> bool {
        self.mesh.points.len() < self.sites.len()
    }

    /// The lowest and highest heights of the sites in the domain.
    pub fn height_range(&self) -> [f64; 2] {
        if self.has_repeats() {
            return height_range(self.used_sites().map(|site| self.sites[site].z));
        }
        // The tangents are quicker to visit than the sites. Those outside have a height from inside.
        height_range(self.tangents.as_slice()[..self.sites.len()].iter().map(|tangent| tangent.z))
    }

    /// Whether a site is in the domain.
    pub fn uses(&self, site: SiteId) -> bool {
        self.is_on_convex_hull || self.mesh.uses(self.vertex(site))
    }

    pub fn used_sites(&self) -> impl Iterator<Item = SiteId> {
        SiteId::all(self.sites.len()).filter(|&site| self.uses(site))
    }

    /// Refuses the data if any site in the domain is `faulty`, naming those sites between `cause` and `advice`.
    pub fn refuse_any(&self, faulty: impl Fn(&Site) -> bool, kind: ErrorKind, cause: &str, advice: &str) -> Result<()> {
        let found: Vec<SiteId> = self.used_sites().filter(|&site| faulty(&self.sites[site])).collect();
        sites::refuse(&self.sites, found, kind, cause, advice)
    }

    /// The sites at a triangle's corners, in increasing order.
    pub fn sites_of(&self, triangle: TriangleId) -> [SiteId; 3] {
        let mut sites = self.mesh.corners(triangle).map(|vertex| self.site(vertex));
        sites.sort_unstable();
        sites
    }
}

fn estimated_sites(domain: &Domain) -> Arc<Vec<SiteId>> {
    let mut estimated = domain.sketch.estimated_sites();
    if let Some(boundary) = &domain.boundary
        && !domain.sketch.holds_boundary
    {
        estimated.extend(&boundary.added);
    }
    Arc::new(estimated.into_iter().collect())
}

/// Gives each vertex outside the domain a level plane at a height from inside, so that it widens no range of heights.
pub(super) fn level_unused(mesh: &Mesh, tangents: &mut PerVertex<Tangent>) {
    let Some(inside) = mesh.used_vertices().next() else { return };
    let stand_in = Tangent { z: tangents[inside].z, ..Tangent::default() };
    for vertex in mesh.vertex_ids() {
        if !mesh.uses(vertex) {
            tangents[vertex] = stand_in;
        }
    }
}

/// The tangent plane at every vertex. `heights` are the unlifted ones, from which slopes are estimated.
fn tangents(
    sites: &[Site],
    meshed: &MeshedSites,
    heights: &PerVertex<f64>,
    estimator: Estimator,
) -> PerVertex<Tangent> {
    // Sites lie in the user's order, so they are slow to visit in the mesh's. Usually `heights` says all that they do.
    let heights_suffice = sites.iter().all(|site| site.gradient.is_none() && site.lift == 0.0);
    let tangent_at = |stencil: &mut Stencil, vertex: VertexId| {
        let mut estimate = || estimator.gradient(&meshed.mesh, heights, vertex, stencil);
        if heights_suffice {
            Tangent { z: heights[vertex], gradient: estimate() }
        } else {
            sites[meshed.site_of_vertex[vertex]].tangent(estimate)
        }
    };
    PerVertex::with_room_to_grow(VertexId::par_all(sites.len()).map_init(Stencil::default, tangent_at))
}
