//! Finds the sites at the points of a boundary or a curve, and gives them its heights.

use std::collections::BTreeSet;

use glam::DVec2;

use super::scattered::Scattered;
use crate::core::base::limits;
use crate::core::data::sites::{Site, coincident_groups_in};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Footprint;
use crate::core::scheme::{Keep, Scheme};

impl Scattered {
    /// Returns how many of the first `old_count` sites get other heights than they had.
    pub(super) fn give_heights(&mut self, ids: &[SiteId], heights: &[f64], old_count: usize) -> usize {
        let sites = self.sites_mut();
        let mut changed: BTreeSet<SiteId> = BTreeSet::new();
        for (&id, &z) in ids.iter().zip(heights) {
            if id.index() < old_count && sites[id].z != z {
                changed.insert(id);
            }
            sites[id].z = z;
        }
        changed.len()
    }

    /// Why the fair spline cannot take over unasked, in words that can follow "since".
    pub(super) fn obstacle_to_curves(&self) -> Option<String> {
        let options = &self.options;
        let is_spline = matches!(options.scheme, None | Some(Scheme::PowellSabin | Scheme::Fair));
        if !is_spline || options.gamma != 1.0 || options.keep == Keep::CornerBound {
            return Some("only the fair spline follows curves, and the options rule it out".to_owned());
        }
        let limit = limits::fair_sites(options.is_constrained());
        if options.smooth.is_none() && self.sites.len() > limit {
            return Some(format!("the fair spline passes through at most {limit} sites, unless it smooths"));
        }
        None
    }
}

pub(super) fn note_on_changed_heights(count: usize, source: &str) -> Option<String> {
    match count {
        0 => None,
        1 => Some(format!("1 site lies at a point of {source}, and took its height")),
        _ => Some(format!("{count} sites lie at points of {source}, and took their heights")),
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
