//! The equations of the spline that bends least among those through the sites and along the curves.

use std::sync::Arc;

use glam::DVec2;

use super::heights::Height;
use super::meshing::{Sites, layout};
use super::space::{HeightScale, PER_VERTEX, Space};
use super::table::Table;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::pattern::Factors;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::domain::Sketch;
use crate::core::mesh::{Mesh, SiteId, VertexId};

/// Where a spline has vertices besides the pinned ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FreeVertices {
    /// About this many, on a lattice.
    Lattice(usize),
    /// On the lines of a table, whose cells are cut into this many parts each way.
    TableCells(usize),
}

/// How much a spline is left free.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Freedom {
    pub vertices: FreeVertices,
    /// Whether curves are followed only at their points.
    pub frees_curves: bool,
}

/// It does not depend on the heights, so a drag in height only solves again.
pub(super) struct Interpolator {
    /// The mesh of the sites that it was made for.
    sites: Arc<Mesh>,
    sketch: Arc<Sketch>,
    freedom: Freedom,
    pub space: Space,
    pub is_pinned: Vec<bool>,
    factors: Factors,
}

impl Interpolator {
    pub fn new(dataset: &Dataset, freedom: Freedom) -> Result<Self> {
        let space = Space::new(match freedom.vertices {
            FreeVertices::Lattice(count) => layout(dataset, Sites::Pinned, count)?,
            FreeVertices::TableCells(parts) => Table::of(dataset)
                .ok_or_else(|| Error::new(ErrorKind::BadData, "the sites fill no table"))?
                .layout(parts),
        })?;
        let is_pinned = pinned_unknowns(dataset, &space, freedom);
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
        Ok(Self { sites: dataset.mesh.clone(), sketch: dataset.sketch.clone(), freedom, space, is_pinned, factors })
    }

    pub fn serves(&self, dataset: &Dataset, freedom: Freedom) -> bool {
        Arc::ptr_eq(&self.sites, &dataset.mesh)
            && self.sketch == dataset.sketch
            && self.freedom == freedom
            && self.is_pinned == pinned_unknowns(dataset, &self.space, freedom)
    }

    /// Each vertex that is a site or the mirror image of one.
    pub fn pinned_sites(&self) -> impl Iterator<Item = (VertexId, SiteId)> {
        self.space.layout.pins.iter().filter_map(|&(vertex, height)| match height {
            Height::Site(site) => Some((vertex, site)),
            Height::OnTrack { .. } => None,
        })
    }

    /// The unknowns of the spline that keeps no shape.
    pub fn solve(&self, dataset: &Dataset, scale: HeightScale) -> Result<Vec<f64>> {
        let layout = &self.space.layout;
        let heights = layout.heights(&dataset.sites, 2.0 * scale.unit)?;
        let mut pins = vec![0.0; self.space.size()];
        for &(vertex, height) in &layout.pins {
            let mut gradient = given_gradient(dataset, height).unwrap_or_default() / scale.unit;
            if let Some(image) = layout.images.get(vertex) {
                gradient *= image.flip;
            }
            let own = self.space.own_unknowns(vertex, Tangent { z: scale.scaled(heights.of(height)), gradient });
            if self.is_pinned[PER_VERTEX * vertex.index()] {
                pins[PER_VERTEX * vertex.index()..][..PER_VERTEX].copy_from_slice(&own);
            }
        }
        let mut unknowns = self.space.pattern.times(&self.space.bending, &pins);
        for (unknown, entry) in unknowns.iter_mut().enumerate() {
            *entry = if self.is_pinned[unknown] { pins[unknown] } else { -*entry };
        }
        self.factors.solve(&mut unknowns);
        Ok(unknowns)
    }
}

/// That of a site, on the side of the mirrors where the surface is worked out.
fn given_gradient(dataset: &Dataset, height: Height) -> Option<DVec2> {
    let Height::Site(site) = height else { return None };
    let site = &dataset.sites[site];
    Some(site.gradient? * dataset.sketch.mirror.folding(site.position()))
}

fn pinned_unknowns(dataset: &Dataset, space: &Space, freedom: Freedom) -> Vec<bool> {
    let mut is_pinned = vec![false; space.size()];
    for &(vertex, height) in &space.layout.pins {
        let has_gradient = given_gradient(dataset, height).is_some();
        let has_height = matches!(height, Height::Site(_)) || !freedom.frees_curves;
        is_pinned[PER_VERTEX * vertex.index()..][..PER_VERTEX].copy_from_slice(&[
            has_height,
            has_gradient,
            has_gradient,
        ]);
    }
    is_pinned
}
