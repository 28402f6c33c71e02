//! A domain as the user defines it and a document saves it.

use std::ops::RangeInclusive;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::boundary::Boundary;
use super::footprint::Footprint;
use super::placed::PlacedSites;
use super::sketch::Sketch;
use super::{supplied, trim};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::mesh::triangulate::delaunay;
use crate::core::mesh::{Mesh, SiteId};

/// In degrees. No triangle's least angle is greater than an equilateral one's.
const LEAST_ANGLES: RangeInclusive<f64> = 0.0..=60.0;
/// A balancing scale is at most two to this power, either way, so that scaled coordinates cannot overflow.
const MOST_DOUBLINGS: f64 = 100.0;
/// Just holds every balancing scale.
const Y_SCALES: RangeInclusive<f64> = 1e-31..=1e31;

/// By default, the convex hull of the sites.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Domain {
    /// Border triangles with a longer border edge are trimmed.
    pub max_edge: Option<f64>,
    /// Border triangles with a smaller angle, in degrees, are trimmed.
    pub min_angle: Option<f64>,
    /// Distances along y count this many times. A power of two, so that scaling rounds nothing.
    pub y_scale: Option<f64>,
    pub boundary: Option<CopyOnWrite<Boundary>>,
    /// Kept as they are, in place of a Delaunay triangulation.
    pub triangles: Option<CopyOnWrite<Vec<[SiteId; 3]>>>,
    #[serde(skip_serializing_if = "Sketch::is_default")]
    pub sketch: Sketch,
}

/// The scale of y that makes the bounds about square.
pub(crate) fn balancing_scale(bounds: Bounds) -> f64 {
    let aspect = bounds.size().x / bounds.size().y;
    let doublings = aspect.log2().round().clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS);
    doublings.exp2()
}

impl Domain {
    pub fn is_convex_hull(&self) -> bool {
        !self.is_trimmed() && self.uses_every_site()
    }

    /// Whether every site is meant to be a corner. A boundary or a supplied triangulation can leave some out.
    pub fn uses_every_site(&self) -> bool {
        self.boundary.is_none() && self.triangles.is_none()
    }

    fn is_trimmed(&self) -> bool {
        self.max_edge.is_some() || self.min_angle.is_some()
    }

    pub fn validate(&self, site_count: usize) -> Result<()> {
        if let Some(length) = self.max_edge {
            ensure!(length > 0.0 && length.is_finite(), BadOption, "the longest edge must be a positive length");
        }
        if let Some(angle) = self.min_angle {
            ensure!(LEAST_ANGLES.contains(&angle), BadOption, "the least angle must be from 0 to 60 degrees");
        }
        if let Some(scale) = self.y_scale {
            ensure!(Y_SCALES.contains(&scale), BadOption, "the scale of y is out of range");
        }
        if self.boundary.is_some() && self.triangles.is_some() {
            let error = Error::new(ErrorKind::BadDomain, "a supplied triangulation has its own boundary");
            return Err(error.with_remedy(Remedy::Retriangulate));
        }

        let ensure_all_exist = |sites: &[SiteId]| -> Result<()> {
            let all_exist = sites.iter().all(|site| site.index() < site_count);
            ensure!(all_exist, BadDomain, "the domain names a site that does not exist");
            Ok(())
        };
        if let Some(triangles) = &self.triangles {
            ensure_all_exist(triangles.as_flattened())?;
        }
        if let Some(boundary) = &self.boundary {
            ensure_all_exist(boundary.segments.as_flattened())?;
            ensure_all_exist(&boundary.added)?;
        }
        self.sketch.validate(site_count)
    }

    /// Follows the sites to their new indices, where `None` means that a site is gone. A boundary closes over a lost
    /// corner, and a triangle that loses a corner is dropped.
    pub fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        self.sketch.renumber(&new_index);
        if let Some(triangles) = &mut self.triangles {
            let renumbered = |&[a, b, c]: &[SiteId; 3]| Some([new_index(a)?, new_index(b)?, new_index(c)?]);
            let kept: Vec<[SiteId; 3]> = triangles.iter().filter_map(renumbered).collect();
            *triangles = CopyOnWrite::from(kept);
        }
        if let Some(boundary) = &mut self.boundary {
            CopyOnWrite::make_mut(boundary).renumber(new_index);
        }
    }

    /// Where the domain lies. It must be valid for `site_count` sites.
    pub fn footprint(&self, site_count: usize, position: impl Fn(SiteId) -> DVec2) -> Footprint {
        if let Some(triangles) = &self.triangles
            && !triangles.is_empty()
        {
            return Footprint::around(triangles.as_flattened().iter().map(|&corner| position(corner)));
        }
        if let Some(boundary) = &self.boundary {
            let lines: Vec<[DVec2; 2]> = boundary.segments.iter().map(|ends| ends.map(&position)).collect();
            if let Some(footprint) = Footprint::of_lines(&lines, boundary.holes.as_deref()) {
                return footprint;
            }
        }
        Footprint::around(SiteId::all(site_count).map(position))
    }

    /// The mesh before it is trimmed.
    pub fn mesh(&self, sites: PlacedSites<'_>) -> Result<Mesh> {
        if let Some(triangles) = &self.triangles {
            return supplied::mesh(triangles, sites);
        }
        if let Some(boundary) = &self.boundary {
            return boundary.mesh(sites);
        }
        delaunay(sites.frame, sites.points)
    }

    /// Removes the border triangles that are too long or too thin.
    pub fn trim(&self, mesh: Mesh) -> Mesh {
        if self.is_trimmed() { trim::trimmed(mesh, self.max_edge, self.min_angle) } else { mesh }
    }
}
