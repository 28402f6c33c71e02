//! What is measured at the first fit and then kept, so that editing one site cannot change the whole surface.

use serde::{Deserialize, Serialize};

use super::gradient::{self, Estimator, Method};
use super::meshing::{MeshedSites, mesh_sites};
use super::methods::Methods;
use super::metric::choose_y_scale;
use super::sites::Site;
use crate::core::base::error::{Result, ensure};
use crate::core::mesh::PerVertex;
use crate::core::mesh::domain::Domain;

/// The scale moves by this factor. It is a power of two, which rounds nothing, and large, so that it seldom moves.
const SCALE_STEP: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Calibration {
    pub estimator: Estimator,
    /// The size of the heights, to which tolerances are relative.
    pub scale: f64,
    /// Whether the vertices are ordered within the domain's box, and not that of all the sites. The order decides which
    /// neighbours a kernel takes, so a document that was saved without this keeps its surface only without it.
    #[serde(default)]
    pub orders_by_domain: bool,
    /// How many times distances along y count, unless the domain says. A power of two.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y_scale: Option<f64>,
    /// Whether smooth schemes cut the slivers along the convex hull with vertices of their own.
    #[serde(default)]
    pub hull_vertices: bool,
    /// Older formats lack them, and are given theirs on opening.
    #[serde(default)]
    pub methods: Methods,
}

impl Calibration {
    /// The choices that come before the mesh. [`Self::measured`] adds the rest.
    pub(super) fn before_meshing(sites: &[Site], domain: &Domain) -> Self {
        let y_scale = match (domain.y_scale, domain.uses_every_site()) {
            (Some(_), _) => None,
            (None, true) => choose_y_scale(sites),
            (None, false) => choose_y_scale(&sites_within(sites, domain)),
        };
        let estimator = Estimator { method: Method::LeastSquares, damping: 1.0, limited: true };
        let orders_by_domain = !domain.uses_every_site();
        Self { estimator, scale: 1.0, orders_by_domain, y_scale, hull_vertices: true, methods: Methods::default() }
    }

    /// The choices that documents of format 1 made before the mesh.
    pub(super) fn of_format_1() -> Self {
        let estimator = Estimator { method: Method::LeastSquares, damping: 1.0, limited: false };
        Self {
            estimator,
            scale: 1.0,
            orders_by_domain: false,
            y_scale: None,
            hull_vertices: false,
            methods: Methods::default(),
        }
    }

    /// `heights` are those from which slopes are estimated.
    pub(super) fn measured(self, sites: &[Site], meshed: &MeshedSites, heights: &PerVertex<f64>) -> Self {
        let mut largest: f64 = 0.0;
        for (site, &vertex) in sites.iter().zip(&meshed.vertex_of_site) {
            if site.z.abs() > largest && meshed.mesh.uses(vertex) {
                largest = site.z.abs();
            }
        }
        let estimator = gradient::choose(&meshed.mesh, heights, self.estimator.limited);
        Self { estimator, scale: if largest > 0.0 { largest } else { 1.0 }, ..self }
    }

    /// Whether measuring again may give a calmer surface. It words advice, and chooses no method.
    pub fn has_older_slopes(&self) -> bool {
        !self.estimator.limited
    }

    /// A calibration from a document can hold anything.
    pub(super) fn validate(&self) -> Result<()> {
        let is_in_range = (0.0..=1.0).contains(&self.estimator.damping) && self.scale > 0.0;
        ensure!(is_in_range, BadOption, "the damping must be from 0 to 1, and the scale positive");
        Domain { y_scale: self.y_scale, ..Domain::default() }.validate(0)
    }

    /// The kept scale, moved by factors of four to within a factor of two of the `largest` height.
    pub fn scale_for(&self, largest: f64) -> f64 {
        let steps = (largest / self.scale).log(SCALE_STEP).round();
        let stepped = self.scale * SCALE_STEP.powf(steps);
        if stepped.is_finite() { stepped } else { largest }
    }
}

/// The sites that the domain uses, or none if it has a fault, which meshing reports later.
fn sites_within(sites: &[Site], domain: &Domain) -> Vec<Site> {
    let Ok(meshed) = mesh_sites(sites, domain, 1.0, true) else { return Vec::new() };
    meshed.mesh.used_vertices().map(|vertex| sites[meshed.site_of_vertex[vertex]]).collect()
}
