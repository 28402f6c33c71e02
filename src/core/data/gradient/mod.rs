//! Gradients at the sites, estimated from their neighbours in the mesh.
//!
//! Every undamped estimate is exact for quadratics. Where the neighbours lie on a conic (grid borders, survey
//! tracks, contours) the stencil widens, and if that does not help the fit takes the least curvature that suits it.

mod choose;
mod estimator;
mod kernel;
mod least_squares;
mod stencil;
mod trial;

pub(crate) use choose::choose;
pub(crate) use estimator::{Estimator, Method};
pub(crate) use stencil::{HUB_VALENCE, Stencil, WIDEST_STENCIL};
