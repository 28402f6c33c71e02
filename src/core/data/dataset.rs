//! What depends on the data alone: the mesh and the gradients. Sliders and schemes reuse it.

use std::collections::BTreeSet;
use std::sync::{Arc, Weak};

use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::gradient;
use super::gradient::{Estimator, HUB, Method, Stencil, WIDEST};
use super::sites;
use super::sites::Site;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::{Bounds, Tangent};
use crate::core::base::progress::Progress;
use crate::core::mesh::domain::Domain;
use crate::core::mesh::triangulate::spatial_order;
use crate::core::mesh::{Frame, Mesh, PerSite, PerVertex, SiteId, TriangleId, VertexId};

/// What is measured at the first fit and then kept, so that editing one site cannot change the whole surface.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Calibration {
    pub estimator: Estimator,
    /// The size of the heights, to which tolerances are relative.
    pub scale: f64,
}

impl Calibration {
    /// The kept scale, moved by factors of four to within a factor of two of the `largest` height.
    pub fn scale_for(&self, largest: f64) -> f64 {
        let steady = self.scale * 4f64.powf((largest / self.scale).log(4.0).round());
        if steady.is_finite() { steady } else { largest }
    }
}

pub(crate) struct Dataset {
    pub sites: Arc<Vec<Site>>,
    /// Its vertices are the sites in an order that depends only on their positions.
    pub mesh: Arc<Mesh>,
    pub site_of_vertex: Arc<PerVertex<SiteId>>,
    pub vertex_of_site: Arc<PerSite<VertexId>>,
    /// Per vertex, with the supplied or estimated gradient, before any γ.
    pub tangents: PerVertex<Tangent>,
    pub calibration: Calibration,
    /// The dataset that this is a local update of, and the vertices near what changed.
    update: Option<(Weak<Dataset>, Vec<VertexId>)>,
    pub is_on_convex_hull: bool,
}

impl Dataset {
    /// Calibrates unless a calibration is given.
    pub fn new(
        sites: Arc<Vec<Site>>,
        domain: &Domain,
        calibration: Option<Calibration>,
        progress: &Progress,
    ) -> Result<Self> {
        progress.stage("Triangulating", 0.2)?;
        sites::validate(&sites)?;
        domain.validate(sites.len())?;
        let (mesh, site_of_vertex, vertex_of_site) = triangulate(&sites, domain)?;

        progress.stage("Estimating gradients", 0.5)?;
        let heights: PerVertex<f64> = site_of_vertex.par_iter().map(|&site| sites[site].unlifted()).collect();
        let Calibration { estimator, scale } = calibration.unwrap_or_else(|| {
            let largest = sites.iter().fold(0.0, |largest, site| site.z.abs().max(largest));
            Calibration {
                estimator: gradient::choose(&mesh, &heights),
                scale: if largest > 0.0 { largest } else { 1.0 },
            }
        });
        ensure!(
            (0.0..=1.0).contains(&estimator.damping) && scale > 0.0,
            BadOption,
            "the damping must be from 0 to 1, and the scale positive"
        );
        // Sites lie in the user's order, so they are slow to visit in the mesh's.
        let any_set = sites.iter().any(|site| site.gradient.is_some() || site.lift != 0.0);
        let tangent = |stencil: &mut Stencil, vertex: VertexId| {
            let site = any_set.then(|| &sites[site_of_vertex[vertex]]);
            let (z, supplied) = site.map_or((heights[vertex], None), |site| (site.z, site.gradient));
            Tangent { z, gradient: supplied.unwrap_or_else(|| estimator.gradient(&mesh, &heights, vertex, stencil)) }
        };
        let tangents = VertexId::par_all(sites.len()).map_init(Stencil::default, tangent).collect();
        let (site_of_vertex, vertex_of_site) = (Arc::new(site_of_vertex), Arc::new(vertex_of_site));
        Ok(Self {
            sites,
            mesh: Arc::new(mesh),
            site_of_vertex,
            vertex_of_site,
            tangents,
            calibration: Calibration { estimator, scale },
            update: None,
            is_on_convex_hull: domain.is_convex_hull(),
        })
    }

    /// What [`Self::new`] would give for slightly different sites, from their neighbourhood alone. `None` if too many
    /// differ, or one that moved in plan is on the border.
    pub fn updated(self: &Arc<Self>, sites: &Arc<Vec<Site>>) -> Option<Self> {
        const MOST_CHANGED: usize = 200;
        let differs = |&site: &SiteId| sites[site] != self.sites[site];
        let changed: Vec<SiteId> = SiteId::all(Some(sites.len()).filter(|&count| count == self.sites.len())?)
            .filter(differs)
            .take(MOST_CHANGED + 1)
            .collect();
        (changed.len() <= MOST_CHANGED && changed.iter().all(|&site| sites[site].is_usable())).then_some(())?;
        let moved = changed.iter().filter(|&&site| sites[site].position() != self.sites[site].position());
        let moves: Vec<(VertexId, DVec2)> =
            moved.map(|&site| (self.vertex(site), self.mesh.frame.to_mesh(sites[site].position()))).collect();
        let mut near: BTreeSet<VertexId> = changed.iter().map(|&site| self.vertex(site)).collect();
        let mut mesh = self.mesh.clone();
        if !moves.is_empty() {
            // The kernels' stencils, and any through a hub, depend on the order of the triangles, which sliding changes.
            (self.is_on_convex_hull && self.calibration.estimator.method == Method::LeastSquares).then_some(())?;
            let (slid, reshaped) = self.mesh.slid(&moves)?;
            near.extend(reshaped.into_iter().flat_map(|triangle| slid.corners(triangle)));
            mesh = Arc::new(slid);
        }
        let grow = |near: &mut BTreeSet<VertexId>| {
            near.extend(near.iter().flat_map(|&vertex| mesh.neighbours(vertex)).collect::<Vec<_>>())
        };
        (0..WIDEST).for_each(|_| grow(&mut near));
        near.iter().all(|&vertex| moves.is_empty() || mesh.star(vertex).len() < HUB).then_some(())?;

        let mut heights: PerVertex<f64> = self.tangents.iter().map(|tangent| tangent.z).collect();
        let lifted = SiteId::all(sites.len()).filter(|&site| sites[site].lift != 0.0);
        changed.iter().copied().chain(lifted).for_each(|site| heights[self.vertex(site)] = sites[site].unlifted());
        let (mut tangents, mut stencil) = (self.tangents.clone(), Stencil::default());
        for &vertex in &near {
            let estimate = || self.calibration.estimator.gradient(&mesh, &heights, vertex, &mut stencil);
            let site = &sites[self.site(vertex)];
            tangents[vertex] = Tangent { z: site.z, gradient: site.gradient.unwrap_or_else(estimate) };
        }
        // A vertex's safe γ depends on its neighbours.
        grow(&mut near);
        let (site_of_vertex, vertex_of_site) = (self.site_of_vertex.clone(), self.vertex_of_site.clone());
        let update = Some((Arc::downgrade(self), near.into_iter().collect()));
        Some(Self { sites: sites.clone(), mesh, site_of_vertex, vertex_of_site, tangents, update, ..**self })
    }

    /// If this is a local update of `earlier`, the vertices whose part of a fit can differ from its.
    pub fn touched_since(&self, earlier: &Arc<Self>) -> Option<&[VertexId]> {
        self.update
            .as_ref()
            .filter(|(from, _)| from.as_ptr() == Arc::as_ptr(earlier))
            .map(|(_, vertices)| &vertices[..])
    }

    pub fn site(&self, vertex: VertexId) -> SiteId {
        self.site_of_vertex[vertex]
    }

    /// The sites at a triangle's corners, in increasing order.
    pub fn sites_of(&self, triangle: TriangleId) -> [SiteId; 3] {
        let mut sites = self.mesh.corners(triangle).map(|vertex| self.site(vertex));
        sites.sort_unstable();
        sites
    }

    pub fn vertex(&self, site: SiteId) -> VertexId {
        self.vertex_of_site[site]
    }
}

/// The mesh, the site of each vertex, and the vertex of each site.
fn triangulate(sites: &[Site], domain: &Domain) -> Result<(Mesh, PerVertex<SiteId>, PerSite<VertexId>)> {
    let positions: Vec<DVec2> = sites.iter().map(Site::position).collect();
    let bounds = Bounds::of(positions.iter().copied());
    let frame = Frame::around(bounds).with_y_scale(domain.y_scale.unwrap_or(1.0));
    let order: PerVertex<SiteId> =
        spatial_order(&positions).into_iter().map(|site| SiteId::new(site as usize)).collect();
    let points = order.par_iter().map(|&site| frame.to_mesh(positions[site.index()])).collect();
    drop(positions);
    let mut vertex_of_site = PerSite::filled(VertexId::default(), sites.len());
    VertexId::all(order.len()).zip(&order).for_each(|(vertex, &site)| vertex_of_site[site] = vertex);
    let mesh = domain.mesh(frame, points, sites, &vertex_of_site)?;
    // Without a boundary, only a site that fell on another is left out of every triangle.
    let uses_all = domain.boundary.is_none() && domain.triangles.is_none();
    let too_close = |vertex: &VertexId| {
        let near =
            |other: VertexId| mesh.points[other].distance_squared(mesh.points[*vertex]) <= bounds.resolution().powi(2);
        (uses_all && mesh.star(*vertex).len() == 0) || mesh.neighbours(*vertex).any(near)
    };
    ensure!(
        !mesh.triangles.is_empty(),
        BadData,
        "all {} sites lie on one straight line ({}); a surface needs a site off that line",
        sites.len(),
        sites::names(sites, &SiteId::all(sites.len()).collect::<Vec<_>>())
    );
    let mut crowded: Vec<SiteId> = VertexId::par_all(sites.len()).filter(too_close).map(|v| order[v]).collect();
    if !crowded.is_empty() {
        crowded.sort_unstable();
        let named = sites::names(sites, &crowded);
        return Err(Error::new(
            ErrorKind::RepeatedSites,
            format!("sites repeat, or are too close to tell apart: {named}; move or remove them"),
        )
        .with_sites(crowded));
    }
    Ok((domain.trim(mesh), order, vertex_of_site))
}
