//! One data point.

use std::ops::{Index, IndexMut};

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::geometry::Tangent;
use crate::core::base::limits;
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
