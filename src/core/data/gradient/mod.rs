//! Gradients at the sites, estimated from their neighbours in the mesh.
//!
//! Every undamped estimate is exact for quadratics. Where the neighbours lie on a conic (grid borders, survey
//! tracks, contours) the stencil widens, and if that does not help the fit takes the least curvature that suits it.

mod choose;
mod estimator;
mod hull;
mod kernel;
mod least_squares;
mod limiter;
mod plane;
mod stencil;
mod trial;

pub(crate) use choose::{MOST_SITES_FOR_KERNELS, choose};
pub(crate) use estimator::{Estimator, Method};
pub(crate) use hull::{HULL_STENCIL, hull_tangent, nearest_site};
pub(crate) use stencil::{HUB_VALENCE, Stencil, WIDEST_STENCIL};
