//! What counts as zero.

/// Second derivatives along a piece's own edges count as zero down to this share of the largest height.
pub(crate) const CONVEXITY_TOLERANCE: f64 = 1e-10;

/// A certificate may use this share of a tolerance, and a witness must exceed [`WITNESS_SHARE`] of it. The gap keeps
/// rounding from making one point serve as both.
pub(super) const CERTIFICATE_SHARE: f64 = 0.9;
pub(super) const WITNESS_SHARE: f64 = 1.1;

/// A rational piece is judged as a polynomial if it is within this share of the tolerance of one. Derivatives magnify
/// the difference, so it is far under 1.
pub(super) const POLYNOMIAL_SHARE: f64 = 1e-3;
