//! The sites, the mesh on them, and the gradients estimated from them.

pub(crate) mod dataset;
pub(crate) mod gradient;
pub(crate) mod sites;
