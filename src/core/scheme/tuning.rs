//! What a document adds to the options: slider values for single sites and triangles, and what was chosen and solved.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::options::{FitOptions, Smoothing, check_gamma, check_weight};
use super::solved::Remembered;
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{PerVertex, SiteId, TriangleId};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tuning {
    pub gammas: BTreeMap<SiteId, f64>,
    pub weights: Vec<TriangleWeight>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smoothing: Option<Chosen>,
    #[serde(skip_serializing_if = "Remembered::is_empty")]
    pub solved: Remembered,
}

/// What was chosen for a smoothed surface. It is kept, so that neither an edit nor a later release chooses otherwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chosen {
    /// The options and the number of sites that it was chosen for.
    pub options: FitOptions,
    pub sites: usize,
    /// The number of vertices that the mesh is made for.
    pub vertices: usize,
    pub stiffness: f64,
    /// The stiffness that cross-validation chose, whether or not that is the one used.
    pub automatic: f64,
    /// A preview keeps no shape, and leaves its degrees of freedom uncounted, which is most of the solver's work.
    #[serde(skip)]
    pub is_preview: bool,
}

/// The weight of the triangle between three sites. If an edit removes that triangle, the weight is kept but has no
/// effect until the sites form a triangle again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TriangleWeight {
    /// In increasing order.
    pub sites: [SiteId; 3],
    pub weight: f64,
}

impl Tuning {
    pub fn validate(&self, site_count: usize) -> Result<()> {
        let weighted_sites = self.weights.iter().flat_map(|own| &own.sites);
        for site in self.gammas.keys().chain(weighted_sites) {
            ensure!(site.index() < site_count, BadOption, "a γ or a weight is set for a site that does not exist");
        }
        for &gamma in self.gammas.values() {
            check_gamma(gamma)?;
        }
        for own in &self.weights {
            check_weight(own.weight)?;
        }
        if let Some(chosen) = &self.smoothing {
            let is_in_range = (1..=limits::FAIR_VERTICES).contains(&chosen.vertices);
            ensure!(is_in_range, BadOption, "the size of the smoothing mesh is out of range");
            Smoothing::Stiffness(chosen.stiffness).validate()?;
            Smoothing::Stiffness(chosen.automatic).validate()?;
        }
        Ok(())
    }

    /// The γ asked for at each vertex: its own, or else `elsewhere`.
    pub fn vertex_gammas(&self, dataset: &Dataset, elsewhere: f64) -> PerVertex<f64> {
        let mut gammas = PerVertex::filled(elsewhere, dataset.tangents.len());
        for (&site, &gamma) in &self.gammas {
            gammas[dataset.vertex(site)] = gamma;
        }
        gammas
    }

    /// The weight asked for in each triangle: its own, or else `elsewhere`.
    pub fn triangle_weights<'a>(
        &self,
        dataset: &'a Dataset,
        elsewhere: f64,
    ) -> impl Fn(TriangleId) -> f64 + Sync + use<'a> {
        let by_sites: HashMap<[SiteId; 3], f64> = self.weights.iter().map(|own| (own.sites, own.weight)).collect();
        move |triangle| {
            // The usual case, which needs no look at the triangle's sites.
            if by_sites.is_empty() {
                return elsewhere;
            }
            by_sites.get(&dataset.sites_of(triangle)).copied().unwrap_or(elsewhere)
        }
    }

    /// Follows the sites to their new indices, and forgets those that have none.
    pub fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        let old = std::mem::take(self);
        for (site, gamma) in old.gammas {
            if let Some(site) = new_index(site) {
                self.gammas.insert(site, gamma);
            }
        }
        for TriangleWeight { sites, weight } in old.weights {
            if let [Some(a), Some(b), Some(c)] = sites.map(&new_index) {
                self.weights.push(TriangleWeight { sites: [a, b, c], weight });
            }
        }
    }

    /// Gives these triangles a weight of their own, in place of any that they had.
    pub fn set_weights(&mut self, triangles: &[[SiteId; 3]], weight: f64) {
        let mut by_sites: BTreeMap<[SiteId; 3], f64> = self.weights.iter().map(|own| (own.sites, own.weight)).collect();
        for &sites in triangles {
            by_sites.insert(sites, weight);
        }
        self.weights = by_sites.into_iter().map(|(sites, weight)| TriangleWeight { sites, weight }).collect();
    }
}
