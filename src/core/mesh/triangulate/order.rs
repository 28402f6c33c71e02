//! Orders for points and triangles that depend only on where they lie, and keep neighbours close in memory.

use glam::DVec2;
use rayon::prelude::*;

use crate::core::base::geometry::{Bounds, lexicographic};
use crate::core::base::sorting::indices_in_order;
use crate::core::mesh::{PerTriangle, TriangleId, VertexId};

/// The indices of the points along a Z-order (Morton) curve. Points in one cell of the curve go by their coordinates.
pub(crate) fn spatial_order(points: &[DVec2]) -> Vec<u32> {
    spatial_order_in(Bounds::of(points.iter().copied()), points)
}

/// The same along the curve that fills `bounds`. Points beyond them do not change the order of the others.
pub(crate) fn spatial_order_in(bounds: Bounds, points: &[DVec2]) -> Vec<u32> {
    let cells_per_unit = f64::from(u32::MAX) / bounds.size().max_element();
    let key = |index: usize| z_order_key((points[index] - bounds.min) * cells_per_unit);
    indices_in_order(points.len(), key, |a, b| key(a).cmp(&key(b)).then_with(|| lexicographic(points[a], points[b])))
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
    let mut vertex_count: usize = 0;
    for corners in &mut triangles {
        let [a, b, c] = *corners;
        let turns: [[VertexId; 3]; 3] = [[a, b, c], [b, c, a], [c, a, b]];
        // Which corner is lowest cannot be predicted, so it is worked out without a branch.
        *corners = turns[usize::from((b < a) & (b <= c)) + 2 * usize::from((c < a) & (c < b))];
        vertex_count = vertex_count.max(corners[0].index() + 1);
    }

    // A counting sort by the first vertex leaves about two triangles in each run.
    let mut cursors: Vec<u32> = vec![0; vertex_count + 1];
    for [first, ..] in &triangles {
        cursors[first.index() + 1] += 1;
    }
    for vertex in 1..cursors.len() {
        cursors[vertex] += cursors[vertex - 1];
    }
    let mut ordered = PerTriangle::with_room_to_grow(rayon::iter::repeat_n([VertexId::default(); 3], triangles.len()));
    for corners in triangles {
        let cursor: &mut u32 = &mut cursors[corners[0].index()];
        ordered[TriangleId::new(*cursor as usize)] = corners;
        *cursor += 1;
    }
    // No two triangles share a directed edge, so the second vertex decides.
    ordered.par_chunk_by_mut(|a, b| a[0] == b[0]).for_each(|run| run.sort_unstable_by_key(|corners| corners[1]));
    ordered
}
