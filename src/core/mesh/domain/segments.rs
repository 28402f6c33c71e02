//! The plane geometry of a boundary's segments. Which side of a segment a point lies on is decided exactly.

use glam::DVec2;

use crate::core::base::geometry::{Bounds, nearest_on_segment, orientation};
use crate::core::mesh::{PerVertex, VertexId};

/// The even-odd rule: whether a ray from the point towards +x crosses an odd number of lines.
pub(super) fn is_in_rings(point: DVec2, lines: &[[DVec2; 2]]) -> bool {
    let mut is_inside = false;
    for &[from, to] in lines {
        let spans_ray = (from.y > point.y) != (to.y > point.y);
        let rises = to.y > from.y;
        // The ray meets a rising line if the point is on its left, and a falling line if it is on its right.
        if spans_ray && (orientation(from, to, point) > 0.0) == rises {
            is_inside = !is_inside;
        }
    }
    is_inside
}

/// The indices of two segments that cross, if there are any, the lower first. Touching is no crossing.
pub(crate) fn crossing(lines: &[[DVec2; 2]]) -> Option<[usize; 2]> {
    // A sweep from left to right compares only the segments that overlap in x.
    let mut from_left: Vec<(usize, Bounds)> = lines.iter().map(|&ends| Bounds::of(ends)).enumerate().collect();
    from_left.sort_by(|(_, a), (_, b)| a.min.x.total_cmp(&b.min.x));
    for (rank, &(line, bounds)) in from_left.iter().enumerate() {
        let overlapping = from_left[rank + 1..].iter().take_while(|(_, later)| later.min.x <= bounds.max.x);
        for &(other, _) in overlapping {
            if crosses(lines[line], lines[other]) {
                return Some([line.min(other), line.max(other)]);
            }
        }
    }
    None
}

/// Touching is no crossing.
pub(crate) fn crosses(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
    separates(first, second) && separates(second, first)
}

/// Whether c and d lie strictly on opposite sides of the line through a and b.
fn separates([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let side_of_c = orientation(a, b, c);
    let side_of_d = orientation(a, b, d);
    side_of_c.min(side_of_d) < 0.0 && side_of_c.max(side_of_d) > 0.0
}

/// Leads each segment through the points within `reach` of it, which lie on it but for rounding, so that none of them
/// falls outside. Returns each stretch from one point to the next once.
pub(super) fn through_near_points(
    segments: &[[VertexId; 2]],
    points: &PerVertex<DVec2>,
    reach: f64,
) -> Vec<[VertexId; 2]> {
    let mut by_x: Vec<VertexId> = VertexId::all(points.len()).collect();
    by_x.sort_unstable_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
    let mut stretches = Vec::new();
    for &segment in segments {
        for pair in stops_along(segment, points, &by_x, reach).windows(2) {
            let (from, to) = (pair[0], pair[1]);
            if from != to {
                stretches.push([from.min(to), from.max(to)]);
            }
        }
    }
    stretches.sort_unstable();
    stretches.dedup();
    stretches
}

/// The ends of a segment and the vertices within `reach` of it, in order along it. `by_x` is all vertices, sorted by x.
fn stops_along([from, to]: [VertexId; 2], points: &PerVertex<DVec2>, by_x: &[VertexId], reach: f64) -> Vec<VertexId> {
    let (start, end) = (points[from], points[to]);
    let left = start.x.min(end.x) - reach;
    let right = start.x.max(end.x) + reach;
    let first_in_range = by_x.partition_point(|&vertex| points[vertex].x < left);

    let mut stops: Vec<(f64, VertexId)> = Vec::new();
    for &vertex in by_x[first_in_range..].iter().take_while(|&&vertex| points[vertex].x <= right) {
        let share = nearest_on_segment(start, end, points[vertex]);
        let is_between_ends = share > 0.0 && share < 1.0 && vertex != to;
        let foot = start + (end - start) * share;
        if is_between_ends && foot.distance(points[vertex]) <= reach {
            stops.push((share, vertex));
        }
    }
    stops.extend([(0.0, from), (1.0, to)]);
    stops.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    stops.into_iter().map(|(_, vertex)| vertex).collect()
}
