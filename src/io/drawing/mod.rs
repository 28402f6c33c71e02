//! Reads DXF drawings: as data, as a boundary or as creases.

mod census;
mod figures;
mod reader;

pub(super) use census::is_dxf;
pub(super) use reader::{read_points, read_shapes};
