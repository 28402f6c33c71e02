//! Orders for points and triangles that depend only on where they lie, and keep neighbours close in memory.

use glam::DVec2;
use rayon::prelude::*;

use crate::core::base::geometry::{Bounds, lexicographic};
use crate::core::mesh::{PerTriangle, VertexId};

/// The indices of the points along a Z-order (Morton) curve. Points in one cell of the curve go by their coordinates.
pub(crate) fn spatial_order(points: &[DVec2]) -> Vec<u32> {
    spatial_order_in(Bounds::of(points.iter().copied()), points)
}

/// The same along the curve that fills `bounds`. Points beyond them do not change the order of the others.
pub(crate) fn spatial_order_in(bounds: Bounds, points: &[DVec2]) -> Vec<u32> {
    let cells_per_unit = f64::from(u32::MAX) / bounds.size().max_element();
    let key_of = |point: DVec2| z_order_key((point - bounds.min) * cells_per_unit);
    let mut keyed: Vec<(u64, u32)> =
        points.par_iter().enumerate().map(|(index, &point)| (key_of(point), index as u32)).collect();
    keyed.par_sort_unstable_by(|&(key_a, a), &(key_b, b)| {
        key_a.cmp(&key_b).then_with(|| lexicographic(points[a as usize], points[b as usize]))
    });
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// Interleaves the bits of a cell's column and row.
#[inline]
fn z_order_key(cell: DVec2) -> u64 {
    spread_bits(cell.x as u32) | (spread_bits(cell.y as u32) << 1)
}

/// Moves bit k to place 2k. Each line halves the runs of bits and pulls the halves apart.
#[inline]
fn spread_bits(value: u32) -> u64 {
    let mut bits = u64::from(value);
    bits = (bits | (bits << 16)) & 0x0000_ffff_0000_ffff;
    bits = (bits | (bits << 8)) & 0x00ff_00ff_00ff_00ff;
    bits = (bits | (bits << 4)) & 0x0f0f_0f0f_0f0f_0f0f;
    bits = (bits | (bits << 2)) & 0x3333_3333_3333_3333;
    (bits | (bits << 1)) & 0x5555_5555_5555_5555
}

/// Turns each triangle so that its lowest vertex comes first, and orders the triangles as their vertices are ordered.
pub(crate) fn sorted(mut triangles: Vec<[VertexId; 3]>) -> PerTriangle<[VertexId; 3]> {
    triangles.par_iter_mut().for_each(|corners| {
        let lowest = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
        corners.rotate_left(lowest);
    });
    // No two triangles share a directed edge, so two vertices decide. As one integer they compare fastest.
    triangles.par_sort_unstable_by_key(|[a, b, _]| ((a.index() as u64) << u32::BITS) | b.index() as u64);
    triangles.into()
}
