//! The mathematics. Nothing here touches files, the GUI or the GPU.

pub(crate) mod base;
pub(crate) mod bezier;
pub(crate) mod data;
pub(crate) mod mesh;
pub(crate) mod scheme;
pub(crate) mod surface;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod verdict;
