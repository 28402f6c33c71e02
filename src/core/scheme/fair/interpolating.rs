//! The equations of the spline that bends least among those through the sites, which are its first vertices.

use std::sync::Arc;

use super::meshing::pinned_mesh;
use super::space::{HeightScale, PER_VERTEX, Space};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::pattern::Factors;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::Site;
use crate::core::mesh::{Mesh, VertexId};

/// It does not depend on the heights, so a drag in height only solves again.
pub(super) struct Interpolator {
    /// The mesh of the sites that it was made for.
    sites: Arc<Mesh>,
    /// The number of vertices that were asked for besides the sites.
    more_vertices: usize,
    pub space: Space,
    pub is_pinned: Vec<bool>,
    factors: Factors,
}

impl Interpolator {
    pub fn new(dataset: &Dataset, more_vertices: usize) -> Result<Self> {
        let space = Space::new(pinned_mesh(&dataset.mesh, more_vertices)?)?;
        let is_pinned = pinned_unknowns(dataset, space.size());
        let mut matrix = space.bending.clone();
        for ((row, column), value) in space.pattern.entries().zip(&mut matrix) {
            if is_pinned[row] || is_pinned[column] {
                *value = f64::from(row == column);
            }
        }
        let Some(factors) = space.pattern.factorised(&matrix) else {
            let message = "the sites lie too unevenly for a fair spline through them";
            return Err(Error::new(ErrorKind::Numerical, message).with_remedy(Remedy::Smooth));
        };
        Ok(Self { sites: dataset.mesh.clone(), more_vertices, space, is_pinned, factors })
    }

    pub fn serves(&self, dataset: &Dataset, more_vertices: usize) -> bool {
        Arc::ptr_eq(&self.sites, &dataset.mesh)
            && self.more_vertices == more_vertices
            && self.is_pinned == pinned_unknowns(dataset, self.space.size())
    }

    /// The unknowns of the spline that keeps no shape.
    pub fn solve(&self, dataset: &Dataset, scale: HeightScale) -> Vec<f64> {
        let mut pins = vec![0.0; self.space.size()];
        for (vertex, site) in pinned_sites(dataset) {
            let tangent = Tangent { z: scale.scaled(site.z), gradient: site.gradient.unwrap_or_default() / scale.unit };
            pins[PER_VERTEX * vertex.index()..][..PER_VERTEX]
                .copy_from_slice(&self.space.own_unknowns(vertex, tangent));
        }
        let mut unknowns = self.space.pattern.times(&self.space.bending, &pins);
        for (unknown, entry) in unknowns.iter_mut().enumerate() {
            *entry = if self.is_pinned[unknown] { pins[unknown] } else { -*entry };
        }
        self.factors.solve(&mut unknowns);
        unknowns
    }
}

/// Each site in the domain, with its vertex in the spline's mesh.
pub(super) fn pinned_sites(dataset: &Dataset) -> impl Iterator<Item = (VertexId, &Site)> {
    let sites = dataset.mesh.used_vertices().map(|vertex| &dataset.sites[dataset.site(vertex)]);
    VertexId::all(dataset.mesh.points.len()).zip(sites)
}

/// A site pins its height, and its gradient if it was given one.
fn pinned_unknowns(dataset: &Dataset, size: usize) -> Vec<bool> {
    let mut is_pinned = Vec::with_capacity(size);
    for (_, site) in pinned_sites(dataset) {
        is_pinned.extend([true, site.gradient.is_some(), site.gradient.is_some()]);
    }
    is_pinned.resize(size, false);
    is_pinned
}
