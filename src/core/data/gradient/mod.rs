//! Gradients at the sites, estimated from their neighbours in the mesh.
//!
//! Every undamped estimate is exact for quadratics. Where the neighbours lie on a conic (grid borders, survey
//! tracks, contours) the stencil widens, and if that does not help the fit takes the least curvature that suits it.

mod choose;
mod kernel;
mod least_squares;
mod stencil;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::mesh::{Mesh, PerVertex, VertexId};
pub(crate) use choose::choose;
pub(crate) use least_squares::WIDEST;
pub(crate) use stencil::{HUB, Stencil};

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
}

impl Estimator {
    pub fn gradient(&self, mesh: &Mesh, heights: &PerVertex<f64>, vertex: VertexId, stencil: &mut Stencil) -> DVec2 {
        stencil.start(vertex, None);
        self.method.gradient(mesh, heights, stencil) * self.damping
    }
}

impl Method {
    fn gradient(self, mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil) -> DVec2 {
        let kernel = match self {
            Self::QuinticKernel => kernel::gradient(mesh, heights, stencil, 5, 24),
            Self::CubicKernel => kernel::gradient(mesh, heights, stencil, 3, 16),
            Self::LeastSquares => None,
        };
        mesh.frame.measured(kernel.unwrap_or_else(|| least_squares::gradient(mesh, heights, stencil)))
    }
}
