//! Scattered data as a document, and adding and removing its sites.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::subdivision::Subdivision;
use super::units::Units;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::Result;
use crate::core::base::geometry::{Triangle, next, previous};
use crate::core::base::note::Note;
use crate::core::data::dataset::Calibration;
use crate::core::data::sites::{self, Duplicates, Site, coincident_groups_in};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Domain, Footprint, Mirror};
use crate::core::scheme::{FitOptions, Tuning};

/// A barycentric coordinate this near zero is rounding, and its point lies on the edge.
const ON_EDGE: f64 = 1e-12;

/// Data to interpolate, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scattered {
    pub options: FitOptions,
    #[serde(default)]
    pub tuning: Tuning,
    /// Applies to Powell-Sabin splines. Other schemes keep it but ignore it.
    #[serde(default)]
    pub subdivision: Subdivision,
    pub calibration: Option<Calibration>,
    #[serde(default)]
    pub domain: Domain,
    /// Data from a file have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub units: Option<Units>,
    /// What the file called x, y and z.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<[String; 3]>,
    /// Which of x, y and z are dates, as days since 1970-01-01.
    #[serde(default, skip_serializing_if = "has_no_dates")]
    pub dates: [bool; 3],
    /// The member `crs` of the GeoJSON that the data came from. It is only passed on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crs: Option<Box<serde_json::Value>>,
    pub sites: CopyOnWrite<Vec<Site>>,
}

fn has_no_dates(dates: &[bool; 3]) -> bool {
    !dates.contains(&true)
}

/// A site's image on the side of the greater x and y.
pub(super) fn folded(site: Site, mirror: Mirror) -> Site {
    let flip = mirror.folding(site.position());
    let DVec2 { x, y } = mirror.image(site.position(), flip);
    Site { x, y, gradient: site.gradient.map(|gradient| gradient * flip), ..site }
}

impl Scattered {
    pub fn new(sites: Vec<Site>) -> Self {
        Self { sites: sites.into(), ..Self::default() }
    }

    /// Checks rows of data and merges those that repeat. The domain names sites by their rows.
    /// If `rings` are about to become the boundary, rows outside them may repeat.
    pub fn of_rows(
        mut sites: Vec<Site>,
        mut domain: Domain,
        rings: &[Vec<DVec2>],
        duplicates: Duplicates,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let rows: usize = sites.len();
        sites::validate(&sites)?;
        domain.validate(rows)?;
        let footprint =
            Footprint::of_rings(rings).unwrap_or_else(|| domain.footprint(rows, |site| sites[site].position()));
        let merged_into = sites::merge_repeats(&mut sites, duplicates, &footprint)?;
        if sites.len() < rows {
            domain.renumber(|site| Some(merged_into[site]));
            notes.push(Note::new(format!("{rows} rows were merged into {} distinct sites", sites.len())));
        }
        if domain.triangles.as_ref().is_some_and(|triangles| triangles.is_empty()) {
            domain.triangles = None;
        }
        Ok(Self { domain, ..Self::new(sites) })
    }

    /// Where the domain lies. A domain that names sites which do not exist counts as the hull until a fit refuses it.
    pub fn footprint(&self) -> Footprint {
        if self.domain.validate(self.sites.len()).is_err() {
            return Footprint::around(self.sites.iter().map(Site::position));
        }
        self.domain.footprint(self.sites.len(), |site| self.sites[site].position())
    }

    pub fn sites_mut(&mut self) -> &mut Vec<Site> {
        self.sites.make_mut()
    }

    /// Appends sites. One that falls on an existing site gives it its height instead, unless they are smoothed.
    /// Returns the existing sites that changed, followed by the new ones.
    pub fn add_sites(&mut self, new: Vec<Site>) -> Vec<SiteId> {
        let old_count = self.sites.len();
        let mirror = self.domain.sketch.mirror;
        self.sites_mut().extend(new.into_iter().map(|site| Site { line: None, ..folded(site, mirror) }));

        let may_repeat = self.options.smooth.is_some();
        let mut touched: Vec<SiteId> = if may_repeat { Vec::new() } else { self.merge_coincident_sites(old_count) };
        touched.retain(|site| site.index() < old_count);
        for site in (old_count..self.sites.len()).map(SiteId::new) {
            self.split_supplied_triangles(site);
            touched.push(site);
        }
        touched
    }

    /// Removes sites, and renumbers everything that refers to the others.
    pub fn remove_sites(&mut self, removed: &BTreeSet<SiteId>) {
        let mut index = 0;
        self.sites_mut().retain(|_| {
            let is_kept = !removed.contains(&SiteId::new(index));
            index += 1;
            is_kept
        });

        let sorted: Vec<SiteId> = removed.iter().copied().collect();
        let renumbered = |site: SiteId| match sorted.binary_search(&site) {
            Ok(_) => None,
            Err(removed_before) => Some(SiteId::new(site.index() - removed_before)),
        };
        self.tuning.renumber(renumbered);
        self.domain.renumber(renumbered);
    }

    /// Raises a site by a hand edit of its tangent plane, and gives it a gradient of its own.
    pub fn set_tangent(&mut self, site: SiteId, lift: f64, gradient: DVec2) {
        let edited: &mut Site = &mut self.sites_mut()[site];
        edited.z += lift;
        edited.lift += lift;
        edited.gradient = Some(gradient);

        // γ would damp the gradient, and the surface would not follow the edit.
        let gamma = self.tuning.gammas.get(&site).copied().unwrap_or(self.options.gamma);
        if gamma != 1.0 {
            self.tuning.gammas.insert(site, 1.0);
        }
    }

    /// Of each group of coincident sites that has a new one, keeps the first with the values of the last.
    /// Returns those first sites, numbered as before the merge.
    fn merge_coincident_sites(&mut self, old_count: usize) -> Vec<SiteId> {
        let footprint = self.footprint();
        let sites = self.sites_mut();
        let positions: Vec<DVec2> = sites.iter().map(Site::position).collect();
        let mut kept: Vec<SiteId> = Vec::new();
        let mut repeats: BTreeSet<SiteId> = BTreeSet::new();
        for group in coincident_groups_in(&footprint, &positions) {
            // Old sites may repeat outside a boundary.
            if group[group.len() - 1] < old_count {
                continue;
            }
            let last: Site = sites[group[group.len() - 1]];
            let first: &mut Site = &mut sites[group[0]];
            first.z = last.z;
            first.gradient = last.gradient;
            first.lift = last.lift;
            kept.push(SiteId::new(group[0]));
            repeats.extend(group[1..].iter().copied().map(SiteId::new));
        }
        self.remove_sites(&repeats);
        kept
    }

    /// If the triangles were supplied, splits those that hold a new site at that site.
    fn split_supplied_triangles(&mut self, site: SiteId) {
        let Some(triangles) = &mut self.domain.triangles else {
            return;
        };
        let triangles: &mut Vec<[SiteId; 3]> = triangles.make_mut();
        let sites: &[Site] = &self.sites;
        let barycentric = |corners: &[SiteId; 3]| -> DVec3 {
            let triangle = Triangle(corners.map(|corner| sites[corner].position()));
            triangle.barycentric(sites[site].position())
        };
        let holds_site = |corners: &mut [SiteId; 3]| barycentric(corners).cmpge(DVec3::splat(-ON_EDGE)).all();

        let holders: Vec<[SiteId; 3]> = triangles.extract_if(.., holds_site).collect();
        for corners in holders {
            let shares = barycentric(&corners);
            for corner in 0..3 {
                // A site on an edge makes no triangle with that edge.
                if shares[corner] > ON_EDGE {
                    triangles.push([site, corners[next(corner)], corners[previous(corner)]]);
                }
            }
        }
    }
}
