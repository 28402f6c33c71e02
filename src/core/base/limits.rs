//! Sizes past which work is refused before anything is allocated for it.

/// Sites in one data set. Their mesh and surface take some gigabytes.
pub(crate) const SITES: usize = 10_000_000;
/// Sites in a quartic fit, whose joins are one global system.
pub(crate) const QUARTIC_SITES: usize = 100_000;
/// Sites in a fit that solves a cone programme, whose time grows much faster than its size.
pub(crate) const CONE_PROGRAMME_SITES: usize = 5_000;
/// Sites in a convex fit, whose envelope has about twelve pieces to a site.
pub(crate) const CONVEX_SITES: usize = 500_000;
/// Vertices of a fair spline, whose factorised equations then take about a gigabyte.
pub(crate) const FAIR_VERTICES: usize = 150_000;
/// Sites that a fair spline passes through. With a shape it solves a cone programme, and without one a global system.
pub(crate) const fn fair_sites(has_shape: bool) -> usize {
    if has_shape { CONE_PROGRAMME_SITES } else { QUARTIC_SITES }
}
/// Triangles after subdivision, which multiplies them at each level.
pub(crate) const REFINED_TRIANGLES: usize = 5_000_000;
/// The degree of a net. The factorials in a product of two such nets still fit an `f64`.
pub(crate) const DEGREE: usize = 60;
/// The dimension of a simplex. Halving its edges makes 2ᵐ parts.
pub(crate) const DIMENSION: usize = 16;
/// Bézier patches in one document, each of which is stored on its own.
pub(crate) const PATCHES: usize = 2_000_000;
/// Ordinates in all nets together: 240 MB.
pub(crate) const ORDINATES: usize = 30_000_000;
/// Ordinates in one net. Each evaluation passes over all of them.
pub(crate) const ORDINATES_IN_ONE_NET: usize = 50_000;
/// Parts to an edge in uniform subdivision. This many cut a triangle into a million.
pub(crate) const UNIFORM_PARTS: usize = 1_000;
/// Points along a side of a box spline's control net, which is edited point by point.
pub(crate) const BOX_SIDE: usize = 200;
/// Points in a box spline's refined net, all of which are drawn.
pub(crate) const BOX_POINTS: usize = 500_000;
/// Points of a boundary, each of which constrains the triangulation.
pub(crate) const BOUNDARY_POINTS: usize = 100_000;
/// Flat triangles in an exported mesh: 4 GB as STL.
pub(crate) const FACETS: usize = 80_000_000;
/// Levels of exported contours, each of which passes over the whole mesh.
pub(crate) const CONTOUR_LEVELS: usize = 2_000;
/// Pieces that are exported as exact faces: about a gigabyte as STEP.
pub(crate) const FACES: usize = 500_000;
/// The degree of such a piece. Each degree can triple the rounding where it is continued beyond its triangle.
pub(crate) const FACE_DEGREE: usize = 16;
/// The size of an input file, which is read into memory whole: 2 GiB.
pub(crate) const FILE_BYTES: u64 = 2 << 30;
/// Nodes of a grid: 3.2 GB of heights.
pub(crate) const GRID_CELLS: usize = 400_000_000;
/// Pixels of an image: 1.6 GB of colours.
pub(crate) const IMAGE_PIXELS: usize = 400_000_000;
/// The size of any number. It leaves room for the products in exact geometric predicates.
pub(crate) const MAGNITUDE: f64 = 1e40;
