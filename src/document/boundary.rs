//! Giving data a boundary. Its corners become sites, so that the surface is defined right up to it.

use std::collections::BTreeSet;

use glam::DVec2;

use super::Scattered;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::Result;
use crate::core::base::geometry::{nearest_on_segment, next, previous};
use crate::core::data::sites::{Site, coincident_groups};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Boundary;
use crate::core::scheme::FitOptions;
use crate::core::surface::Surface;

impl Scattered {
    /// Replaces any boundary by these rings. Returns how many corners were not sites already.
    pub fn set_boundary(&mut self, rings: &[Vec<DVec2>]) -> Result<usize> {
        self.remove_boundary();
        let (count, corners) = (self.sites.len(), rings.concat());
        let mut same_as: Vec<usize> = (0..count + corners.len()).collect();
        for group in
            coincident_groups(&self.sites.iter().map(Site::position).chain(corners.iter().copied()).collect::<Vec<_>>())
        {
            group.iter().for_each(|&member| same_as[member] = group[0]);
        }
        let new: Vec<usize> = (count..same_as.len()).filter(|&corner| same_as[corner] == corner).collect();
        let heights = self.estimated_heights(&new.iter().map(|&corner| corners[corner - count]).collect::<Vec<_>>())?;
        self.sites_mut().extend(
            new.iter()
                .zip(heights)
                .map(|(&corner, z)| Site::new(corners[corner - count].x, corners[corner - count].y, z)),
        );
        let mut sites =
            same_as[count..].iter().map(|&first| new.binary_search(&first).map_or(first, |rank| count + rank));
        let segments = rings.iter().flat_map(|ring| {
            let ring: Vec<SiteId> = sites.by_ref().take(ring.len()).map(SiteId::new).collect();
            (0..ring.len()).map(move |at| [ring[at], ring[(at + 1) % ring.len()]])
        });
        let segments = segments.filter(|[a, b]| a != b).collect();
        self.domain.boundary = Some(CopyOnWrite::from(Boundary {
            segments,
            holes: None,
            added: (count..self.sites.len()).map(SiteId::new).collect(),
        }));
        Ok(new.len())
    }

    pub fn remove_boundary(&mut self) {
        if let Some(boundary) = self.domain.boundary.take() {
            self.remove_sites(&boundary.added.iter().copied().collect::<BTreeSet<SiteId>>());
        }
    }

    /// From the unbounded spline; beyond the hull, from its tangent plane at the nearest point of the hull.
    fn estimated_heights(&self, points: &[DVec2]) -> Result<Vec<f64>> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let surface = Surface::fit(&self.sites, &FitOptions::default())?;
        let mesh = surface.mesh();
        let border = mesh.edges().filter(|&(triangle, edge)| mesh.beyond(triangle, edge).is_none());
        let sides: Vec<[DVec2; 2]> = border
            .map(|(triangle, edge)| {
                [next(edge), previous(edge)].map(|end| mesh.frame.to_user(mesh.triangle(triangle).0[end]))
            })
            .collect();
        let height = |&point: &DVec2| {
            let feet = sides.iter().map(|&[a, b]| a.lerp(b, nearest_on_segment(a, b, point)));
            let foot = if surface.sample(point).is_some() {
                Some(point)
            } else {
                feet.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
            };
            foot.and_then(|foot| surface.sample(foot).map(|sample| sample.z + sample.gradient.dot(point - foot)))
                .unwrap_or(f64::NAN)
        };
        // An estimate must not be what stops the surface from keeping its sign or its bounds.
        let [min, max] = self.options.range();
        let floor = if self.sites.iter().all(|site| site.z >= 0.0) { min.max(0.0) } else { min };
        Ok(points.iter().map(height).map(|z| z.max(floor).min(max)).collect())
    }
}
