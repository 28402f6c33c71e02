//! A surface is a mesh whose triangles hold Bézier pieces. Points, grids, flat meshes, contours and solids are read off it.

pub(crate) mod beyond;
pub(crate) mod box_pieces;
pub(crate) mod flat_mesh;
mod gap;
pub(crate) mod grid;
mod height_field;
mod height_index;
pub(crate) mod loose;
pub(crate) mod measure;
mod meshing;
pub(crate) mod nodes;
mod outline;
mod overshoot;
mod polynomial;
mod scan;
mod shading;
pub(crate) mod sheet;
mod snap;
pub(crate) mod solid;
#[cfg(test)]
mod tests;

pub use height_field::Surface;
pub(crate) use height_field::{Patches, Provenance};
