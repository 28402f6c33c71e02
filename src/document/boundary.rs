//! Giving data a boundary. Its corners become sites, so that the surface is defined right up to it.

use std::collections::BTreeSet;

use glam::DVec2;

use super::corner_heights;
use super::scattered::Scattered;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::Result;
use crate::core::data::sites::{Site, coincident_groups_in};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Boundary, Footprint};

impl Scattered {
    /// Replaces any boundary by these rings. Returns how many corners were not sites already.
    pub fn set_boundary(&mut self, rings: &[Vec<DVec2>]) -> Result<usize> {
        self.remove_boundary();
        let corners: Vec<DVec2> = rings.concat();
        // Rings that enclose nothing are refused when they are meshed.
        let footprint = Footprint::of_rings(rings).unwrap_or_else(|| Footprint::around(corners.iter().copied()));
        let (corner_sites, new_points) = match_corners(&self.sites, &corners, &footprint);
        let heights: Vec<f64> = corner_heights::estimate(&self.sites, &footprint, &new_points, self.options.range())?;
        // It may have been measured on sites that this boundary leaves out.
        self.calibration = None;

        let sites = self.sites_mut();
        let mut added: Vec<SiteId> = Vec::new();
        for (point, z) in new_points.iter().zip(heights) {
            added.push(SiteId::new(sites.len()));
            sites.push(Site::new(point.x, point.y, z));
        }

        let segments = ring_segments(rings, &corner_sites);
        self.domain.boundary = Some(CopyOnWrite::from(Boundary { segments, holes: None, added }));
        Ok(new_points.len())
    }

    /// Removes the boundary, and the sites that were added for it.
    pub fn remove_boundary(&mut self) {
        self.domain.sketch.holds_boundary = false;
        if let Some(boundary) = self.domain.boundary.take() {
            let added: BTreeSet<SiteId> = boundary.added.iter().copied().collect();
            self.remove_sites(&added);
        }
    }
}

/// Returns the site of each corner, and the points that must be appended to `sites` for all of those to exist.
pub(super) fn match_corners(sites: &[Site], corners: &[DVec2], footprint: &Footprint) -> (Vec<SiteId>, Vec<DVec2>) {
    let points: Vec<DVec2> = sites.iter().map(Site::position).chain(corners.iter().copied()).collect();
    let mut first_alike: Vec<usize> = (0..points.len()).collect();
    for group in coincident_groups_in(footprint, &points) {
        for &member in &group {
            first_alike[member] = group[0];
        }
    }

    let mut site_of_point: Vec<SiteId> = SiteId::all(sites.len()).collect();
    let mut new_points: Vec<DVec2> = Vec::new();
    for index in sites.len()..points.len() {
        if first_alike[index] == index {
            site_of_point.push(SiteId::new(sites.len() + new_points.len()));
            new_points.push(points[index]);
        } else {
            site_of_point.push(site_of_point[first_alike[index]]);
        }
    }
    (site_of_point.split_off(sites.len()), new_points)
}

/// The sides of the rings, without those of no length. `corner_sites` runs through all the rings in turn.
fn ring_segments(rings: &[Vec<DVec2>], corner_sites: &[SiteId]) -> Vec<[SiteId; 2]> {
    let mut segments = Vec::new();
    let mut start = 0;
    for ring in rings {
        let ring_sites = &corner_sites[start..start + ring.len()];
        start += ring.len();
        for (position, &from) in ring_sites.iter().enumerate() {
            let to = ring_sites[(position + 1) % ring_sites.len()];
            if from != to {
                segments.push([from, to]);
            }
        }
    }
    segments
}
