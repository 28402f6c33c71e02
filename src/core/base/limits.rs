//! Sizes past which work is refused before anything is allocated for it.

pub(crate) const SITES: usize = 10_000_000;
/// The quartic's joins are one global system.
pub(crate) const QUARTIC_SITES: usize = 100_000;
pub(crate) const CONE_PROGRAMME_SITES: usize = 5_000;
/// The envelope has about twelve pieces to a site.
pub(crate) const CONVEX_SITES: usize = 500_000;
pub(crate) const REFINED_TRIANGLES: usize = 5_000_000;
pub(crate) const DEGREE: usize = 60;
pub(crate) const DIMENSION: usize = 16;
pub(crate) const PATCHES: usize = 2_000_000;
pub(crate) const ORDINATES: usize = 30_000_000;
pub(crate) const ORDINATES_IN_ONE_NET: usize = 50_000;
pub(crate) const UNIFORM_PARTS: usize = 1_000;
pub(crate) const BOX_SIDE: usize = 200;
pub(crate) const BOX_POINTS: usize = 500_000;
pub(crate) const BOUNDARY_POINTS: usize = 100_000;
pub(crate) const FACETS: usize = 80_000_000;
pub(crate) const FILE_BYTES: u64 = 2 << 30;
pub(crate) const GRID_CELLS: usize = 400_000_000;
pub(crate) const IMAGE_PIXELS: usize = 400_000_000;
/// Leaves room for the products in exact geometric predicates.
pub(crate) const MAGNITUDE: f64 = 1e40;
