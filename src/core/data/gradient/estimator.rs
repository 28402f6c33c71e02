//! The ways to estimate a gradient. A document saves the one that was chosen for it.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::kernel::Kernel;
use super::least_squares;
use super::limiter::limited_at_site;
use super::plane::exact_gradient;
use super::stencil::Stencil;
use crate::core::mesh::{Mesh, PerVertex, VertexId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// Σ c|x − xⱼ|⁵ plus a quadratic through 24 neighbours: for smooth, sparse data.
    QuinticKernel,
    /// Σ c|x − xⱼ|³ plus a quadratic through 16 neighbours.
    CubicKernel,
    /// A distance-weighted quadratic through the site: for rough data, and fast.
    LeastSquares,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Estimator {
    pub method: Method,
    /// Multiplies every estimate. Under 1, it calms rough data.
    pub damping: f64,
    /// Whether estimates are held to what the heights around them allow. Documents of format 1 were not.
    #[serde(default)]
    pub limited: bool,
}

impl Estimator {
    /// `stencil` is only room to work in.
    pub fn gradient(&self, mesh: &Mesh, heights: &PerVertex<f64>, vertex: VertexId, stencil: &mut Stencil) -> DVec2 {
        stencil.start(vertex, None);
        let estimate = self.method.gradient(mesh, heights, self.limited, stencil) * self.damping;
        if !self.limited {
            return estimate;
        }
        if let Some(of_plane) = exact_gradient(mesh, heights, vertex, estimate, stencil) {
            return of_plane;
        }
        limited_at_site(mesh, heights, vertex, estimate, stencil)
    }
}

impl Method {
    /// The gradient at the stencil's centre. Where a kernel is not determined, least squares stands in.
    /// With `spreads`, a kernel passes over crowded sites, which it does not in documents of format 1.
    pub(super) fn gradient(self, mesh: &Mesh, heights: &PerVertex<f64>, spreads: bool, stencil: &mut Stencil) -> DVec2 {
        let by_kernel = match self {
            Self::QuinticKernel => Kernel::QUINTIC.spreading(spreads).gradient(mesh, heights, stencil),
            Self::CubicKernel => Kernel::CUBIC.spreading(spreads).gradient(mesh, heights, stencil),
            Self::LeastSquares => None,
        };
        let in_measured_space = by_kernel.unwrap_or_else(|| least_squares::gradient(mesh, heights, stencil));
        mesh.frame.measured(in_measured_space)
    }
}
