//! The plane geometry of a boundary's segments. Which side of a segment a point lies on is decided exactly.

use glam::DVec2;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::core::base::geometry::{Bounds, nearest_on_segment, orientation};
use crate::core::mesh::{PerVertex, VertexId};

/// A ring with more sides than this is quicker to search than to walk round.
const SMALL_RING: usize = 64;

/// Numbered boxes, in which those that touch another box are quickly found.
struct Boxes(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl Boxes {
    /// A box that is not finite touches nothing.
    fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let finite = boxes.enumerate().filter(|(_, bounds)| bounds.size().is_finite());
        let entry =
            |(number, Bounds { min, max })| GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), number);
        Self(RTree::bulk_load(finite.map(entry).collect()))
    }

    fn touching(&self, Bounds { min, max }: Bounds) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into())).map(|entry| entry.data)
    }
}

/// Lines that form rings, made ready to be asked about many points.
///
/// A ring that does not surround a point is crossed an even number of times, so small rings count only where their
/// boxes hold the point. A row of holes then costs nothing to those beside it.
pub(super) struct Rings<'a> {
    small_rings: Vec<&'a [[DVec2; 2]]>,
    around_small_rings: Boxes,
    other_lines: Vec<[DVec2; 2]>,
    around_other_lines: Boxes,
}

impl<'a> Rings<'a> {
    pub fn new(mut lines: &'a [[DVec2; 2]]) -> Self {
        let mut small_rings = Vec::new();
        let mut other_lines = Vec::new();
        while let Some(&first) = lines.first() {
            if let Some(length) = sides_of_leading_ring(lines) {
                small_rings.push(&lines[..length]);
                lines = &lines[length..];
            } else {
                other_lines.push(first);
                lines = &lines[1..];
            }
        }
        Self {
            around_small_rings: Boxes::new(small_rings.iter().map(|ring| Bounds::of(ring.iter().map(|side| side[0])))),
            around_other_lines: Boxes::new(other_lines.iter().map(|&ends| Bounds::of(ends))),
            small_rings,
            other_lines,
        }
    }

    /// The even-odd rule: whether a ray from the point towards +x crosses an odd number of lines.
    pub fn hold(&self, point: DVec2) -> bool {
        let ray = Bounds { min: point, max: point.with_x(f64::MAX) };
        let of_rings = self.around_small_rings.touching(Bounds::of([point])).flat_map(|ring| self.small_rings[ring]);
        let others = self.around_other_lines.touching(ray).map(|line| &self.other_lines[line]);
        of_rings.chain(others).filter(|&&line| meets_ray(line, point)).count() % 2 == 1
    }
}

/// How many of the first lines follow each other round a small ring, if they do.
fn sides_of_leading_ring(lines: &[[DVec2; 2]]) -> Option<usize> {
    let start: DVec2 = lines[0][0];
    let mut reached: DVec2 = start;
    for (index, &[from, to]) in lines.iter().take(SMALL_RING).enumerate() {
        if from != reached {
            return None;
        }
        if to == start {
            return Some(index + 1);
        }
        reached = to;
    }
    None
}

fn meets_ray([from, to]: [DVec2; 2], point: DVec2) -> bool {
    let spans_ray = (from.y > point.y) != (to.y > point.y);
    let rises = to.y > from.y;
    // The ray meets a rising line if the point is on its left, and a falling line if it is on its right.
    spans_ray && (orientation(from, to, point) > 0.0) == rises
}

/// The indices of the first two segments that cross, if there are any, the lower first. Touching is no crossing.
pub(crate) fn crossing(lines: &[[DVec2; 2]]) -> Option<[usize; 2]> {
    let boxes = Boxes::new(lines.iter().map(|&ends| Bounds::of(ends)));
    for (line, &ends) in lines.iter().enumerate() {
        let later = boxes.touching(Bounds::of(ends)).filter(|&other| other > line);
        if let Some(other) = later.filter(|&other| crosses(ends, lines[other])).min() {
            return Some([line, other]);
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
    let mut stretches = Vec::new();
    for (&[from, to], mut stops) in segments.iter().zip(stops_on_segments(segments, points, reach)) {
        stops.extend([(0.0, from), (1.0, to)]);
        stops.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        for pair in stops.windows(2) {
            let (from, to) = (pair[0].1, pair[1].1);
            if from != to {
                stretches.push([from.min(to), from.max(to)]);
            }
        }
    }
    stretches.sort_unstable();
    stretches.dedup();
    stretches
}

/// A vertex, and how far along a segment it lies.
type Stop = (f64, VertexId);

/// For each segment, the vertices between its ends that are within `reach` of it.
fn stops_on_segments(segments: &[[VertexId; 2]], points: &PerVertex<DVec2>, reach: f64) -> Vec<Vec<Stop>> {
    let boxes = Boxes::new(segments.iter().map(|ends| Bounds::of(ends.map(|end| points[end]))));
    let stop = |segment: usize, vertex: VertexId| -> Option<(usize, Stop)> {
        let [start, end] = segments[segment].map(|end| points[end]);
        let share = nearest_on_segment(start, end, points[vertex]);
        let is_between_ends = share > 0.0 && share < 1.0 && vertex != segments[segment][1];
        let foot = start + (end - start) * share;
        if is_between_ends && foot.distance(points[vertex]) <= reach { Some((segment, (share, vertex))) } else { None }
    };
    let stops_at = |vertex: VertexId| {
        let around = Bounds { min: points[vertex] - reach, max: points[vertex] + reach };
        boxes.touching(around).filter_map(move |segment| stop(segment, vertex))
    };
    let found: Vec<(usize, Stop)> = VertexId::par_all(points.len()).flat_map_iter(stops_at).collect();

    let mut stops: Vec<Vec<Stop>> = vec![Vec::new(); segments.len()];
    for (segment, stop) in found {
        stops[segment].push(stop);
    }
    stops
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_agree_with_trying_every_line() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..40 {
            let mut lines: Vec<[DVec2; 2]> = Vec::new();
            for sides in [3, 100, 4, 7, SMALL_RING, SMALL_RING + 1] {
                let centre = DVec2::new(random.f64(), random.f64()) * f64::from(1 + round);
                let corner = |side: usize| centre + DVec2::from_angle((side % sides) as f64 / sides as f64 * 6.0);
                lines.extend((0..sides).map(|side| [corner(side), corner(side + 1)]));
            }
            if round % 2 == 1 {
                lines.swap_remove(random.usize(..lines.len()));
            }
            let rings = Rings::new(&lines);
            for _ in 0..50 {
                let point = lines[random.usize(..lines.len())][0] + DVec2::new(random.f64(), random.f64()) - 0.5;
                assert_eq!(rings.hold(point), lines.iter().filter(|&&line| meets_ray(line, point)).count() % 2 == 1);
            }
            let mut pairs = (0..lines.len()).flat_map(|a| (a + 1..lines.len()).map(move |b| [a, b]));
            assert_eq!(crossing(&lines), pairs.find(|&[a, b]| crosses(lines[a], lines[b])));
        }
    }
}
