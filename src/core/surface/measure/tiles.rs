//! Covers a cell with polynomials. A polynomial piece is its own tile. A rational one is interpolated, on ever smaller
//! tiles until they agree with it between the points that they pass through.

use std::sync::LazyLock;

use glam::DVec3;

use super::overlay::Part;
use super::quadrature::Region;
use crate::core::base::dense;
use crate::core::base::geometry::{CORNERS, height_range};
use crate::core::bezier::{Net, abscissa, indices};

/// Of the interpolants. A higher degree would need fewer tiles, but would magnify rounding.
const DEGREE: usize = 8;
/// A tile's largest error times its share of the cell may be this share of the function's range over the cell.
const CLOSENESS: f64 = 1e-8;
/// As a share of the heights: what interpolation may make of their rounding.
const MAGNIFIED_ROUNDING: f64 = 64.0 * f64::EPSILON;
/// As a share of the heights' range: what the rounding of a cell's corners may add to the gap between two pieces.
const MISPLACEMENT: f64 = 1e-11;
/// Where a tile is tested. Interpolation on a lattice errs most near the corners and the edges.
const TEST_POINTS: [[usize; 3]; 7] =
    [[22, 1, 1], [1, 22, 1], [1, 1, 22], [1, 10, 13], [13, 1, 10], [10, 13, 1], [1, 1, 1]];

/// For each point of the lattice, the ordinates of the polynomial that is 1 there and 0 at the others.
static LAGRANGE_NETS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
    let basis: Vec<Net> = indices(DEGREE).map(|own| Net::from_fn(DEGREE, |at| f64::from(at == own))).collect();
    let mut matrix: Vec<f64> = Vec::new();
    for point in indices(DEGREE).map(abscissa) {
        matrix.extend(basis.iter().map(|net| net.value(point)));
    }
    let solution = |unit: &Net| {
        let mut ordinates: Vec<f64> = unit.ordinates.to_vec();
        let is_solved: bool = dense::solve(basis.len(), &matrix, &mut ordinates);
        debug_assert!(is_solved, "interpolation on a lattice has one solution");
        ordinates
    };
    basis.iter().map(solution).collect()
});

pub(super) struct Tile {
    /// In barycentric coordinates of the cell.
    pub region: Region,
    pub net: Net,
}

impl Part<'_> {
    /// The height at barycentric coordinates of the part.
    pub fn value(&self, at: DVec3) -> f64 {
        self.piece.form.value(Region::new(self.corners).point(at))
    }

    fn polynomial(&self) -> Option<Net> {
        let net: Net = self.piece.form.as_polynomial(0.0)?.at_least_linear();
        Some(if self.corners == CORNERS { net } else { net.restricted(self.corners) })
    }

    /// Differences of height up to this are rounding.
    fn rounding(&self) -> f64 {
        MAGNIFIED_ROUNDING * self.piece.form.magnitude()
    }

    fn relief(&self) -> f64 {
        let [low, high] = height_range(self.piece.form.control_net().ordinates);
        high - low
    }
}

pub(super) fn of_heights(part: Part<'_>) -> Vec<Tile> {
    match part.polynomial() {
        Some(net) => vec![Tile { region: Region::WHOLE, net }],
        None => interpolated(|at| part.value(at), part.rounding()),
    }
}

/// Tiles for the height of one part above another. There are none if the two differ only by rounding.
pub(super) fn of_gap(top: Part<'_>, floor: Part<'_>) -> Vec<Tile> {
    let noise: f64 = top.rounding() + floor.rounding() + MISPLACEMENT * (top.relief() + floor.relief());
    let gap = |at: DVec3| top.value(at) - floor.value(at);
    let (Some(mut upper), Some(mut lower)) = (top.polynomial(), floor.polynomial()) else {
        if indices(DEGREE).all(|at| gap(abscissa(at)).abs() <= noise) {
            return Vec::new();
        }
        return interpolated(gap, noise);
    };
    while upper.degree < lower.degree {
        upper = upper.elevated();
    }
    while lower.degree < upper.degree {
        lower = lower.elevated();
    }
    let net = Net::from_fn(upper.degree, |at| upper.get(at) - lower.get(at));
    if net.ordinates.iter().all(|ordinate| ordinate.abs() <= noise) {
        return Vec::new();
    }
    vec![Tile { region: Region::WHOLE, net }]
}

fn interpolated(function: impl Fn(DVec3) -> f64, noise: f64) -> Vec<Tile> {
    let [low, high] = height_range(indices(DEGREE).map(|at| function(abscissa(at))));
    let tolerance: f64 = CLOSENESS * (high - low) + noise;
    let mut tiles = Vec::new();
    let mut waiting = vec![Region::WHOLE];
    while let Some(region) = waiting.pop() {
        let on_region = |at: DVec3| function(region.point(at));
        let net: Net = interpolant(on_region);
        let is_far_at = |at: DVec3| (net.value(at) - on_region(at)).abs() * region.share() > tolerance;
        if TEST_POINTS.into_iter().map(abscissa).any(is_far_at) && region.can_be_halved() {
            waiting.extend(region.halves());
        } else {
            tiles.push(Tile { region, net });
        }
    }
    tiles
}

fn interpolant(function: impl Fn(DVec3) -> f64) -> Net {
    // Only the heights over one corner's are interpolated, so that a large offset costs no digits.
    let level: f64 = function(CORNERS[0]);
    let mut net = Net::from_fn(DEGREE, |_| 0.0);
    for (at, lagrange) in indices(DEGREE).zip(LAGRANGE_NETS.iter()) {
        let rise: f64 = function(abscissa(at)) - level;
        for (ordinate, weight) in net.ordinates.iter_mut().zip(lagrange) {
            *ordinate += rise * weight;
        }
    }
    for ordinate in &mut net.ordinates {
        *ordinate += level;
    }
    net
}
