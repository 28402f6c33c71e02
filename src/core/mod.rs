//! The mathematics. Nothing here touches files, the GUI or the GPU.

pub(crate) mod bezier;
pub(crate) mod error;
pub(crate) mod facets;
pub(crate) mod formula;
pub(crate) mod geometry;
pub(crate) mod gradient;
pub(crate) mod grid;
pub(crate) mod groundwork;
pub(crate) mod limits;
pub(crate) mod mesh;
pub(crate) mod number;
pub(crate) mod pieces;
pub(crate) mod progress;
pub(crate) mod scheme;
pub(crate) mod shared;
pub(crate) mod simplex;
pub(crate) mod sites;
pub(crate) mod sparse;
pub(crate) mod surface;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod verdict;
