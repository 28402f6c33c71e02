//! What depends on the data alone: the mesh and the gradients. Sliders and schemes reuse it.

use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use super::error::{Error, Result, ensure};
use super::geometry::{Bounds, Tangent};
use super::gradient::{self, Estimator, Stencil};
use super::mesh::triangulate::{delaunay, spatial_order};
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
}

impl Groundwork {
    /// Chooses an estimator unless one is given.
    pub fn new(sites: Arc<Vec<Site>>, estimator: Option<Estimator>, progress: &Progress) -> Result<Self> {
        progress.stage("Triangulating", 0.2)?;
        sites::validate(&sites)?;
        let (mesh, site_of_vertex) = triangulate(&sites)?;
        let mut vertex_of_site = vec![0; sites.len()];
        (0..).zip(&site_of_vertex).for_each(|(vertex, &site)| vertex_of_site[site as usize] = vertex);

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
        Ok(Self { sites, mesh: Arc::new(mesh), site_of_vertex, vertex_of_site, tangents, estimator })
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

fn triangulate(sites: &[Site]) -> Result<(Mesh, Vec<u32>)> {
    let positions: Vec<DVec2> = sites.iter().map(Site::position).collect();
    let bounds = Bounds::of(positions.iter().copied());
    let frame = Frame::around(bounds);
    let order = spatial_order(&positions);
    let points = order.par_iter().map(|&site| positions[site as usize] - frame.origin).collect();
    drop(positions);
    let mesh = delaunay(frame, points)?;
    let too_close = |vertex: &usize| {
        let near =
            |other: usize| mesh.points[other].distance_squared(mesh.points[*vertex]) <= bounds.resolution().powi(2);
        mesh.star(*vertex).len() == 0 || mesh.neighbours(*vertex).any(near)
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
    Ok((mesh, order))
}
