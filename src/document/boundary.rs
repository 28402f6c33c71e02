//! Giving data a boundary. Its corners become sites, so that the surface is defined right up to it.

use std::collections::BTreeSet;

use glam::DVec2;

use super::scattered::Scattered;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::Result;
use crate::core::base::geometry::{nearest_on_segment, next, previous};
use crate::core::data::sites::{Site, coincident_groups};
use crate::core::mesh::domain::Boundary;
use crate::core::mesh::{Mesh, SiteId};
use crate::core::scheme::FitOptions;
use crate::core::surface::Surface;

impl Scattered {
    /// Replaces any boundary by these rings. Returns how many corners were not sites already.
    pub fn set_boundary(&mut self, rings: &[Vec<DVec2>]) -> Result<usize> {
        self.remove_boundary();
        let (corner_sites, new_points) = match_corners(&self.sites, &rings.concat());
        let heights: Vec<f64> = self.estimated_heights(&new_points)?;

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
        if let Some(boundary) = self.domain.boundary.take() {
            let added: BTreeSet<SiteId> = boundary.added.iter().copied().collect();
            self.remove_sites(&added);
        }
    }

    /// Heights for new corners, read off the default surface through the sites.
    fn estimated_heights(&self, points: &[DVec2]) -> Result<Vec<f64>> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let surface = Surface::fit(&self.sites, &FitOptions::default())?;
        let hull: Vec<[DVec2; 2]> = border_sides(surface.mesh());

        // An estimate must not be what stops the surface from keeping its sign or its bounds.
        let [min, max] = self.options.range();
        let is_nonnegative = self.sites.iter().all(|site| site.z >= 0.0);
        let floor = if is_nonnegative { min.max(0.0) } else { min };

        let mut heights = Vec::with_capacity(points.len());
        for &point in points {
            let z = extended_height(&surface, &hull, point).unwrap_or(f64::NAN);
            heights.push(z.max(floor).min(max));
        }
        Ok(heights)
    }
}

/// Returns the site of each corner, and the points that must be appended to `sites` for all of those to exist.
fn match_corners(sites: &[Site], corners: &[DVec2]) -> (Vec<SiteId>, Vec<DVec2>) {
    let points: Vec<DVec2> = sites.iter().map(Site::position).chain(corners.iter().copied()).collect();
    let mut first_alike: Vec<usize> = (0..points.len()).collect();
    for group in coincident_groups(&points) {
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

/// The ends of every edge on the border, in the user's coordinates.
fn border_sides(mesh: &Mesh) -> Vec<[DVec2; 2]> {
    let mut sides = Vec::new();
    for (triangle, edge) in mesh.edges() {
        if mesh.beyond(triangle, edge).is_none() {
            let corners: [DVec2; 3] = mesh.triangle(triangle).0;
            sides.push([next(edge), previous(edge)].map(|end| mesh.frame.to_user(corners[end])));
        }
    }
    sides
}

/// The surface's height; beyond the hull, that of its tangent plane at the nearest point of the hull.
fn extended_height(surface: &Surface, hull: &[[DVec2; 2]], point: DVec2) -> Option<f64> {
    let foot = if surface.sample(point).is_some() { point } else { nearest_on_sides(hull, point)? };
    let sample = surface.sample(foot)?;
    Some(sample.z + sample.gradient.dot(point - foot))
}

fn nearest_on_sides(sides: &[[DVec2; 2]], point: DVec2) -> Option<DVec2> {
    let feet = sides.iter().map(|&[a, b]| a.lerp(b, nearest_on_segment(a, b, point)));
    feet.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
}
