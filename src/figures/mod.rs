//! Plots, maps and exports: what the window and the commands both make of a model, with no GPU.

pub(crate) mod charts;
pub(crate) mod export;
mod plan;
pub(crate) mod theme;
