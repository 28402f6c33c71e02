//! What is derived from a document's content: fits, levels, reports, sweeps and convergence. None of it is saved.

pub(crate) mod box_study;
pub(crate) mod control_triangles;
pub(crate) mod convergence;
pub(crate) mod edit;
mod extent;
mod fitted;
mod kinds;
mod levels;
mod measuring;
mod mirroring;
pub(crate) mod net_models;
pub(crate) mod net_study;
pub(crate) mod net_surface;
mod notes;
#[cfg(feature = "gui")]
mod preview;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod verdicts;

pub(crate) use kinds::Model;
