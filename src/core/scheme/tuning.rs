//! Slider values for single sites and triangles, in place of the whole surface's.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::options::{check_gamma, check_weight};
use crate::core::base::error::{Result, ensure};
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{PerVertex, SiteId, TriangleId};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tuning {
    /// By the index of the site.
    pub gammas: BTreeMap<SiteId, f64>,
    pub weights: Vec<TriangleWeight>,
}

/// It waits unused while these sites form no triangle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TriangleWeight {
    /// In increasing order.
    pub sites: [SiteId; 3],
    pub weight: f64,
}

impl Tuning {
    pub fn validate(&self, site_count: usize) -> Result<()> {
        let mut sites = self.gammas.keys().chain(self.weights.iter().flat_map(|own| &own.sites));
        ensure!(
            sites.all(|&site| site.index() < site_count),
            BadOption,
            "a γ or a weight is set for a site that does not exist"
        );
        self.gammas.values().try_for_each(|&gamma| check_gamma(gamma))?;
        self.weights.iter().try_for_each(|own| check_weight(own.weight))
    }

    /// The γ asked for at each vertex.
    pub fn vertex_gammas(&self, dataset: &Dataset, elsewhere: f64) -> PerVertex<f64> {
        let mut gammas = PerVertex::filled(elsewhere, dataset.tangents.len());
        self.gammas.iter().for_each(|(&site, &gamma)| gammas[dataset.vertex(site)] = gamma);
        gammas
    }

    /// The weight asked for in each triangle.
    pub fn triangle_weights<'a>(
        &self,
        dataset: &'a Dataset,
        elsewhere: f64,
    ) -> impl Fn(TriangleId) -> f64 + Sync + use<'a> {
        let own: HashMap<[SiteId; 3], f64> = self.weights.iter().map(|own| (own.sites, own.weight)).collect();
        move |triangle| {
            if own.is_empty() { elsewhere } else { own.get(&dataset.sites_of(triangle)).copied().unwrap_or(elsewhere) }
        }
    }

    /// Follows the sites to their new indices, and forgets those that have none.
    pub fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        self.gammas = self.gammas.iter().filter_map(|(&site, &gamma)| Some((new_index(site)?, gamma))).collect();
        let renumbered = |&TriangleWeight { sites: [a, b, c], weight }: &TriangleWeight| {
            Some(TriangleWeight { sites: [new_index(a)?, new_index(b)?, new_index(c)?], weight })
        };
        self.weights = self.weights.iter().filter_map(renumbered).collect();
    }

    pub fn set_weights(&mut self, triangles: &[[SiteId; 3]], weight: f64) {
        let mut own: BTreeMap<[SiteId; 3], f64> = self.weights.iter().map(|own| (own.sites, own.weight)).collect();
        own.extend(triangles.iter().map(|&sites| (sites, weight)));
        self.weights = own.into_iter().map(|(sites, weight)| TriangleWeight { sites, weight }).collect();
    }
}
