//! Meshes the sites on their domain. Refuses sites that all lie on one line, or that are too close to tell apart.

use glam::DVec2;
use rayon::prelude::*;

use super::sites::{self, Site};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::mesh::domain::{Domain, PlacedSites};
use crate::core::mesh::triangulate::{spatial_order, spatial_order_in};
use crate::core::mesh::{Frame, Mesh, PerSite, PerVertex, SiteId, VertexId};

/// A mesh whose vertices are the sites, in an order that depends only on their positions.
pub(super) struct MeshedSites {
    pub mesh: Mesh,
    pub site_of_vertex: PerVertex<SiteId>,
    pub vertex_of_site: PerSite<VertexId>,
}

impl MeshedSites {
    /// The heights from which slopes are estimated.
    pub fn unlifted_heights(&self, sites: &[Site]) -> PerVertex<f64> {
        self.site_of_vertex.par_iter().map(|&site| sites[site].unlifted()).collect()
    }
}

/// With `orders_by_domain`, sites outside the domain have no say in the order of the others.
pub(super) fn mesh_sites(sites: &[Site], domain: &Domain, y_scale: f64, orders_by_domain: bool) -> Result<MeshedSites> {
    let positions: Vec<DVec2> = sites.par_iter().map(Site::position).collect();
    let footprint = domain.footprint(sites.len(), |site| positions[site.index()]);
    let bounds = footprint.bounds;
    let frame = Frame::around(bounds).with_y_scale(y_scale);
    let order = if orders_by_domain { spatial_order_in(bounds, &positions) } else { spatial_order(&positions) };
    let site_of_vertex: PerVertex<SiteId> = order.into_iter().map(|index| SiteId::new(index as usize)).collect();
    let points =
        PerVertex::with_room_to_grow(site_of_vertex.par_iter().map(|site| frame.to_mesh(positions[site.index()])));
    // Triangulating is where memory peaks.
    drop(positions);
    let vertex_of_site = inverse(&site_of_vertex);

    let name = |site: SiteId| sites::name(sites, site);
    let is_near = |point: DVec2| footprint.box_holds(frame.to_user(point));
    let placed = PlacedSites { frame, points, vertex_of_site: &vertex_of_site, is_near: &is_near, name: &name };
    let mesh = domain.mesh(placed)?;
    if mesh.triangles.is_empty() {
        return Err(collinear_error(sites));
    }
    let crowded = crowded_vertices(&mesh, domain, bounds.resolution());
    if !crowded.is_empty() {
        return Err(crowded_error(sites, crowded.into_iter().map(|vertex| site_of_vertex[vertex]).collect()));
    }
    Ok(MeshedSites { mesh: domain.trim(mesh), site_of_vertex, vertex_of_site })
}

fn inverse(site_of_vertex: &PerVertex<SiteId>) -> PerSite<VertexId> {
    let mut vertex_of_site = PerSite::filled(VertexId::default(), site_of_vertex.len());
    for vertex in VertexId::all(site_of_vertex.len()) {
        vertex_of_site[site_of_vertex[vertex]] = vertex;
    }
    vertex_of_site
}

/// The vertices that lie within `resolution` of another.
fn crowded_vertices(mesh: &Mesh, domain: &Domain, resolution: f64) -> Vec<VertexId> {
    let uses_every_site = domain.uses_every_site();
    let is_crowded = |&vertex: &VertexId| {
        // Where every site is used, only one that fell on another is left out of every triangle.
        if uses_every_site && mesh.star(vertex).len() == 0 {
            return true;
        }
        if domain.boundary.is_some() && repeats_inside(mesh, vertex) {
            return true;
        }
        let point = mesh.points[vertex];
        let is_close = |other: VertexId| mesh.points[other].distance_squared(point) <= resolution.powi(2);
        match mesh.inner_neighbours(vertex) {
            Some(neighbours) => neighbours.iter().copied().any(is_close),
            None => mesh.neighbours(vertex).any(is_close),
        }
    };
    VertexId::par_all(mesh.points.len()).filter(is_crowded).collect()
}

/// Whether the vertex before or after lies at the same point, and one of the two is used. Equal points are ordered together.
fn repeats_inside(mesh: &Mesh, vertex: VertexId) -> bool {
    let beside = [vertex.index().wrapping_sub(1), vertex.index() + 1].map(VertexId::new);
    let is_repeat = |other: VertexId| mesh.points.get(other) == Some(&mesh.points[vertex]);
    beside.into_iter().any(|other| is_repeat(other) && (mesh.uses(vertex) || mesh.uses(other)))
}

fn collinear_error(sites: &[Site]) -> Error {
    let count = sites.len();
    let all: Vec<SiteId> = SiteId::all(count).collect();
    let named = sites::names(sites, &all);
    let message = format!("all {count} sites lie on one straight line ({named}); a surface needs a site off that line");
    Error::new(ErrorKind::BadData, message)
}

fn crowded_error(sites: &[Site], mut crowded: Vec<SiteId>) -> Error {
    crowded.sort_unstable();
    let named = sites::names(sites, &crowded);
    let message = format!("sites repeat, or are too close to tell apart: {named}; move or remove them");
    Error::new(ErrorKind::RepeatedSites, message).with_sites(crowded)
}
