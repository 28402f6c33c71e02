//! What depends on the data alone: the mesh and the gradients. Sliders and schemes reuse it.

use std::sync::{Arc, Weak};

use rayon::prelude::*;

pub(crate) use super::calibration::Calibration;
use super::gradient::{Estimator, Stencil};
use super::meshing::{MeshedSites, mesh_sites};
use super::sites::{self, Site};
use crate::core::base::error::{ErrorKind, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::mesh::domain::Domain;
use crate::core::mesh::{Mesh, PerSite, PerVertex, SiteId, TriangleId, VertexId};

/// Where the progress bar stands while triangulating, the first stage of a fit.
const PROGRESS_TRIANGULATING: f32 = 0.2;
/// Where it stands while estimating gradients, about half way through a fit.
const PROGRESS_ESTIMATING: f32 = 0.5;

pub(crate) struct Dataset {
    pub sites: Arc<Vec<Site>>,
    /// Its vertices are the sites in an order that depends only on their positions.
    pub mesh: Arc<Mesh>,
    pub site_of_vertex: Arc<PerVertex<SiteId>>,
    pub vertex_of_site: Arc<PerSite<VertexId>>,
    /// With the supplied or estimated gradient, before any γ. A site outside the domain has a stand-in.
    pub tangents: PerVertex<Tangent>,
    pub calibration: Calibration,
    pub is_on_convex_hull: bool,
    pub(super) update: Option<LocalUpdate>,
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
        progress: &Progress,
    ) -> Result<Self> {
        progress.stage("Triangulating", PROGRESS_TRIANGULATING)?;
        sites::validate(&sites)?;
        domain.validate(sites.len())?;
        let orders_by_domain = calibration.map_or(!domain.uses_every_site(), |kept| kept.orders_by_domain);
        let meshed = mesh_sites(&sites, domain, orders_by_domain)?;

        progress.stage("Estimating gradients", PROGRESS_ESTIMATING)?;
        let heights: PerVertex<f64> = meshed.site_of_vertex.par_iter().map(|&site| sites[site].unlifted()).collect();
        let calibration = calibration.unwrap_or_else(|| {
            Calibration::measure(&sites, &meshed.mesh, &heights, &meshed.site_of_vertex, orders_by_domain)
        });
        calibration.validate()?;
        let mut tangents = tangents(&sites, &meshed, &heights, calibration.estimator);
        level_unused(&meshed.mesh, &mut tangents);
        Ok(Self {
            sites,
            mesh: Arc::new(meshed.mesh),
            site_of_vertex: Arc::new(meshed.site_of_vertex),
            vertex_of_site: Arc::new(meshed.vertex_of_site),
            tangents,
            calibration,
            is_on_convex_hull: domain.is_convex_hull(),
            update: None,
        })
    }

    pub fn site(&self, vertex: VertexId) -> SiteId {
        self.site_of_vertex[vertex]
    }

    pub fn vertex(&self, site: SiteId) -> VertexId {
        self.vertex_of_site[site]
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
    VertexId::par_all(sites.len()).map_init(Stencil::default, tangent_at).collect()
}
