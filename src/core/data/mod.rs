//! The sites, the mesh on them, and the gradients estimated from them.

mod calibration;
pub(crate) mod dataset;
pub(crate) mod gradient;
mod meshing;
pub(crate) mod methods;
pub(crate) mod metric;
pub(crate) mod sites;
pub(crate) mod track;
mod update;
