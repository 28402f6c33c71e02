//! The plots under the viewport, and the plot that stands in for it when the document is a curve.

mod convergence;
mod curve;
mod draw;
mod refinement;
mod section;
mod sliders;
mod smoothing;
mod tabs;

pub(super) use curve::Curve;
pub(super) use tabs::Plots;
