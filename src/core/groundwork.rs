//! What depends on the data alone: the mesh and the gradients. Sliders and schemes reuse it.

use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use super::error::{Error, Result, ensure};
use super::geometry::{Bounds, Tangent};
use super::gradient::{self, Estimator, Stencil};
use super::mesh::domain::Domain;
use super::mesh::triangulate::spatial_order;
use super::mesh::{Frame, Mesh};
use super::progress::Progress;
use super::sites::{self, Site};

pub(crate) struct Groundwork {
    pub sites: Arc<Vec<Site>>,
    /// Its vertices are the sites in an order that depends only on their positions.
    pub mesh: Arc<Mesh>,
    pub site_of_vertex: Arc<Vec<u32>>,
    pub vertex_of_site: Arc<Vec<u32>>,
    /// Per vertex, with the supplied or estimated gradient, before any γ.
    pub tangents: Vec<Tangent>,
    pub estimator: Estimator,
    pub is_on_convex_hull: bool,
}

impl Groundwork {
    /// Chooses an estimator unless one is given.
    pub fn new(
        sites: Arc<Vec<Site>>,
        domain: &Domain,
        estimator: Option<Estimator>,
        progress: &Progress,
    ) -> Result<Self> {
        progress.stage("Triangulating", 0.2)?;
        sites::validate(&sites)?;
        domain.validate(sites.len())?;
        let (mesh, site_of_vertex, vertex_of_site) = triangulate(&sites, domain)?;

        progress.stage("Estimating gradients", 0.5)?;
        let heights: Vec<f64> = site_of_vertex.par_iter().map(|&site| sites[site as usize].z).collect();
        let estimator = estimator.unwrap_or_else(|| gradient::choose(&mesh, &heights));
        let any_supplied = sites.iter().any(|site| site.gradient.is_some());
        let tangent = |stencil: &mut Stencil, vertex: usize| {
            let supplied = if any_supplied { sites[site_of_vertex[vertex] as usize].gradient } else { None };
            let gradient = supplied.unwrap_or_else(|| estimator.gradient(&mesh, &heights, vertex, stencil));
            Tangent { z: heights[vertex], gradient }
        };
        let tangents = (0..sites.len()).into_par_iter().map_init(Stencil::default, tangent).collect();
        let (site_of_vertex, vertex_of_site) = (Arc::new(site_of_vertex), Arc::new(vertex_of_site));
        Ok(Self {
            sites,
            mesh: Arc::new(mesh),
            site_of_vertex,
            vertex_of_site,
            tangents,
            estimator,
            is_on_convex_hull: domain.is_convex_hull(),
        })
    }

    pub fn site(&self, vertex: usize) -> usize {
        self.site_of_vertex[vertex] as usize
    }

    /// The sites at a triangle's corners, in increasing order.
    pub fn sites_of(&self, triangle: usize) -> [usize; 3] {
        let mut sites = self.mesh.corners(triangle).map(|vertex| self.site(vertex));
        sites.sort_unstable();
        sites
    }

    pub fn vertex(&self, site: usize) -> usize {
        self.vertex_of_site[site] as usize
    }
}

/// The mesh, the site of each vertex, and the vertex of each site.
fn triangulate(sites: &[Site], domain: &Domain) -> Result<(Mesh, Vec<u32>, Vec<u32>)> {
    let positions: Vec<DVec2> = sites.iter().map(Site::position).collect();
    let bounds = Bounds::of(positions.iter().copied());
    let frame = Frame { y_scale: domain.y_scale.unwrap_or(1.0), ..Frame::around(bounds) };
    let order = spatial_order(&positions);
    let points = order.par_iter().map(|&site| positions[site as usize] - frame.origin).collect();
    drop(positions);
    let mut vertex_of_site = vec![0; sites.len()];
    (0..).zip(&order).for_each(|(vertex, &site)| vertex_of_site[site as usize] = vertex);
    let mesh = domain.mesh(frame, points, sites, &vertex_of_site)?;
    // Without a boundary, only a site that fell on another is left out of every triangle.
    let uses_all = domain.boundary.is_none() && domain.triangles.is_none();
    let too_close = |vertex: &usize| {
        let near =
            |other: usize| mesh.points[other].distance_squared(mesh.points[*vertex]) <= bounds.resolution().powi(2);
        (uses_all && mesh.star(*vertex).len() == 0) || mesh.neighbours(*vertex).any(near)
    };
    ensure!(
        !mesh.triangles.is_empty(),
        "all {} sites lie on one straight line ({}); a surface needs a site off that line",
        sites.len(),
        sites::names(sites, &(0..sites.len()).collect::<Vec<_>>())
    );
    let mut crowded: Vec<usize> =
        (0..sites.len()).into_par_iter().filter(too_close).map(|v| order[v] as usize).collect();
    if !crowded.is_empty() {
        crowded.sort_unstable();
        let named = sites::names(sites, &crowded);
        return Err(Error::new(format!("sites repeat, or are too close to tell apart: {named}; move or remove them"))
            .with_sites(crowded));
    }
    Ok((domain.trim(mesh), order, vertex_of_site))
}
