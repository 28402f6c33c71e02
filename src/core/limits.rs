//! Sizes past which work is refused before anything is allocated for it.

pub(crate) const SITES: usize = 10_000_000;
pub(crate) const FILE_BYTES: u64 = 2 << 30;
pub(crate) const GRID_CELLS: usize = 400_000_000;
pub(crate) const IMAGE_PIXELS: usize = 400_000_000;
/// Leaves room for the products in exact geometric predicates.
pub(crate) const MAGNITUDE: f64 = 1e40;
