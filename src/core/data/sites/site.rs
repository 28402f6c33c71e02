//! One data point, and the refusal of sites that no surface can be laid over.

use std::ops::{Index, IndexMut};

use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::geometry::Tangent;
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::mesh::SiteId;

/// One data point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Site {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) z: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) gradient: Option<DVec2>,
    /// How much of z came from moving the site's control points. Slopes are estimated without it, so that such a move
    /// changes only the triangles around the site.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) lift: f64,
    /// The standard error of z, or zero if none was given.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) error: f64,
    /// The line of the file that the site came from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) line: Option<u32>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Site {
    /// A site whose gradient will be estimated from its neighbours.
    pub fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z, gradient: None, lift: 0.0, error: 0.0, line: None }
    }

    /// The same site with known slopes dz/dx and dz/dy.
    pub fn with_gradient(self, gradient: [f64; 2]) -> Self {
        Self { gradient: Some(gradient.into()), ..self }
    }

    /// The same site with the standard error of its height. Smoothing weighs it by the inverse square of that.
    pub fn with_standard_error(self, error: f64) -> Self {
        Self { error, ..self }
    }

    /// The standard error of its height, if it has one.
    pub fn standard_error(&self) -> Option<f64> {
        if self.error > 0.0 { Some(self.error) } else { None }
    }

    /// Whether every number is finite and small enough to compute with.
    pub(crate) fn is_usable(&self) -> bool {
        let gradient = self.gradient.unwrap_or_default();
        let numbers = [self.x, self.y, self.z, self.unlifted(), self.error, gradient.x, gradient.y];
        numbers.iter().all(|value| value.abs() <= limits::MAGNITUDE)
    }

    /// The height from which slopes are estimated.
    pub(crate) fn unlifted(&self) -> f64 {
        self.z - self.lift
    }

    pub(crate) fn position(&self) -> DVec2 {
        DVec2::new(self.x, self.y)
    }

    /// The tangent plane with the supplied gradient, or else with the estimated one.
    #[inline]
    pub(crate) fn tangent(&self, estimate: impl FnOnce() -> DVec2) -> Tangent {
        Tangent { z: self.z, gradient: self.gradient.unwrap_or_else(estimate) }
    }
}

/// Lets a [`SiteId`] index a list of sites.
macro_rules! indexed_by_site_id {
    ($list:ty) => {
        impl Index<SiteId> for $list {
            type Output = Site;

            #[inline]
            fn index(&self, site: SiteId) -> &Site {
                &self[site.index()]
            }
        }

        impl IndexMut<SiteId> for $list {
            #[inline]
            fn index_mut(&mut self, site: SiteId) -> &mut Site {
                &mut self[site.index()]
            }
        }
    };
}

indexed_by_site_id!([Site]);
indexed_by_site_id!(Vec<Site>);

/// The corners of one triangle.
pub(crate) const FEWEST_SITES: usize = 3;

/// A site's line in its file, or else its number counting from one.
pub(crate) fn name(sites: &[Site], site: SiteId) -> String {
    match sites[site].line {
        Some(line) => format!("line {line}"),
        None => format!("site {}", site.index() + 1),
    }
}

/// The names of the `listed` sites, or of the first few if they are many.
pub(crate) fn names(sites: &[Site], listed: &[SiteId]) -> String {
    abridged_list(listed.iter().map(|&site| name(sites, site)))
}

/// Refuses the data if any sites were `found` at fault, naming them between `cause` and `advice`.
pub(crate) fn refuse(sites: &[Site], found: Vec<SiteId>, kind: ErrorKind, cause: &str, advice: &str) -> Result<()> {
    if found.is_empty() {
        return Ok(());
    }
    let name_with_height = |&site: &SiteId| format!("{} (z = {})", name(sites, site), Exact(sites[site].z));
    let listed = abridged_list(found.iter().map(name_with_height));
    Err(Error::new(kind, format!("{cause}: {listed}; {advice}")).with_sites(found))
}

/// Checks the number of sites and the size of their numbers. Where they lie is checked when they are meshed.
pub(crate) fn validate(sites: &[Site]) -> Result<()> {
    let count = sites.len();
    ensure!(count <= limits::SITES, TooLarge, "{count} sites are over the limit of {}", limits::SITES);
    ensure!(count > 0, BadData, "there are no sites; a surface needs at least three");
    if count < FEWEST_SITES {
        let all: Vec<SiteId> = SiteId::all(count).collect();
        let message = format!("a surface needs at least three sites, but there is only {}", names(sites, &all));
        return Err(Error::new(ErrorKind::BadData, message));
    }
    if sites.par_iter().all(|site| site.is_usable() && site.error >= 0.0) {
        return Ok(());
    }
    let cause = "numbers must be finite and at most 1e40 in size";
    let unusable: Vec<SiteId> = SiteId::all(count).filter(|&site| !sites[site].is_usable()).collect();
    refuse(sites, unusable, ErrorKind::BadData, cause, "correct or rescale them")?;
    let negative: Vec<SiteId> = SiteId::all(count).filter(|&site| sites[site].error < 0.0).collect();
    refuse(sites, negative, ErrorKind::BadData, "a standard error cannot be negative", "correct them")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::testing::rows;

    #[test]
    fn too_few_sites_and_non_numbers_are_named() {
        let few = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, 1.0)])).unwrap_err().to_string();
        assert!(few.contains("at least three") && few.contains("line 3"), "{few}");
        let infinite = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, f64::INFINITY), (0.0, 1.0, 1.0)])).unwrap_err();
        assert_eq!(infinite.sites(), [1]);
    }
}
