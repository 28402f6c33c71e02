//! Finds two triangles of a mesh that overlap.
//!
//! Two triangles are apart if the line along an edge of one separates them (the separating axis theorem), which the exact
//! orientation predicate decides. Reaching over that line by no more than the frame's tolerance is excused, since a corner
//! that was computed on another triangle's edge is rounded to either side. A triangle without area overlaps nothing.
//!
//! The pairs come from a binary space partition by the triangles' own edges. Bounding boxes would not do: in a fan or a
//! bundle of slivers, every box meets most of the others.

use glam::DVec2;

use super::ids::TriangleId;
use super::triangle_mesh::Mesh;
use crate::core::base::geometry::{Bounds, Triangle, next, orientation, previous};

/// With this few triangles, testing every pair is cheaper than cutting again.
const FEW: usize = 24;
/// A line is judged on about this many triangles, which tells a good cut from a poor one.
const JUDGES: usize = 16;
/// The triangles that offer their edges before a group is taken to have no useful cut.
const MOST_OFFERS: usize = 32;
/// Neither side of a cut keeps more than this share of the triangles, which bounds the depth of the recursion.
const LARGEST_SHARE: f64 = 0.95;
/// How far a triangle may reach over a cut, as a share of the tolerance. Two of these leave half for the cut's rounding.
const SLACK_IN_TOLERANCE: f64 = 0.25;
/// The golden ratio less one. Steps of this share of a list visit it evenly, and keep time with no pattern in it.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

impl Mesh {
    /// Two triangles that overlap by more than the tolerance, if there are any. The lower comes first.
    pub fn overlap(&self) -> Option<[TriangleId; 2]> {
        overlap_among(self, self.triangle_ids().collect())
    }
}

/// `group` is in increasing order.
fn overlap_among(mesh: &Mesh, group: Vec<TriangleId>) -> Option<[TriangleId; 2]> {
    let Some([left, right]) = divided(mesh, &group) else {
        return first_overlapping_pair(mesh, &group);
    };
    drop(group);
    let (on_left, on_right) = rayon::join(|| overlap_among(mesh, left), || overlap_among(mesh, right));
    on_left.or(on_right)
}

/// Two groups with fewer pairs in all, one of which holds any pair that overlaps.
fn divided(mesh: &Mesh, group: &[TriangleId]) -> Option<[Vec<TriangleId>; 2]> {
    if group.len() <= FEW {
        return None;
    }
    let judges: Vec<Triangle> = spread_over(group, JUDGES).map(|triangle| mesh.triangle(triangle)).collect();
    let slack = SLACK_IN_TOLERANCE * mesh.frame.tolerance;
    for offering in spread_over(group, MOST_OFFERS) {
        let shape = mesh.triangle(offering);
        let cuts = [0, 1, 2].map(|edge| Cut::along(shape, edge, slack));
        let cut = cuts.into_iter().min_by_key(|cut| cut.pairs_left_among(&judges))?;
        if cut.pairs_left_among(&judges) >= judges.len().pow(2) {
            continue;
        }
        let [left, right] = cut.divide(mesh, group);
        let saves_pairs = (left.len() as f64).hypot(right.len() as f64) < group.len() as f64;
        if saves_pairs && left.len().max(right.len()) as f64 <= LARGEST_SHARE * group.len() as f64 {
            return Some([left, right]);
        }
    }
    None
}

fn spread_over(group: &[TriangleId], count: usize) -> impl Iterator<Item = TriangleId> {
    (1..=count).map(|step| group[((step as f64 * GOLDEN_STEP).fract() * group.len() as f64) as usize])
}

/// A line that divides triangles. Those that it passes through belong to both sides.
struct Cut {
    through: DVec2,
    /// The unit vector to its left.
    normal: DVec2,
    slack: f64,
}

impl Cut {
    fn along(shape: Triangle, edge: usize, slack: f64) -> Self {
        Self { through: shape.0[next(edge)], normal: shape.edge(edge).perp().normalize_or(DVec2::X), slack }
    }

    /// Whether a triangle belongs to the left, and to the right. A needle along the line counts as left.
    fn sides(&self, shape: Triangle) -> [bool; 2] {
        let distances = shape.0.map(|corner| self.normal.dot(corner - self.through));
        let reaches_left = distances.iter().any(|&distance| distance > self.slack);
        let reaches_right = distances.iter().any(|&distance| distance < -self.slack);
        [reaches_left || !reaches_right, reaches_right]
    }

    fn pairs_left_among(&self, shapes: &[Triangle]) -> usize {
        let mut counts: [usize; 2] = [0, 0];
        for &shape in shapes {
            let [is_left, is_right] = self.sides(shape);
            counts[0] += usize::from(is_left);
            counts[1] += usize::from(is_right);
        }
        counts[0].pow(2) + counts[1].pow(2)
    }

    fn divide(&self, mesh: &Mesh, group: &[TriangleId]) -> [Vec<TriangleId>; 2] {
        let mut parts = [Vec::new(), Vec::new()];
        for &triangle in group {
            for (part, belongs) in parts.iter_mut().zip(self.sides(mesh.triangle(triangle))) {
                if belongs {
                    part.push(triangle);
                }
            }
        }
        parts
    }
}

fn first_overlapping_pair(mesh: &Mesh, group: &[TriangleId]) -> Option<[TriangleId; 2]> {
    let boxes: Vec<Bounds> = group.iter().map(|&triangle| Bounds::of(mesh.triangle(triangle).0)).collect();
    for later in 0..group.len() {
        for earlier in 0..later {
            let (a, b) = (boxes[earlier], boxes[later]);
            let boxes_overlap = a.min.cmplt(b.max).all() && b.min.cmplt(a.max).all();
            let pair = [group[earlier], group[later]];
            if boxes_overlap && do_overlap(mesh, pair) {
                return Some(pair);
            }
        }
    }
    None
}

fn do_overlap(mesh: &Mesh, pair: [TriangleId; 2]) -> bool {
    let [first, second] = pair.map(|triangle| mesh.triangle(triangle));
    let tolerance = mesh.frame.tolerance;
    !keeps_out(first, second, tolerance) && !keeps_out(second, first, tolerance)
}

/// Whether `other` comes no further than `tolerance` over one of the edges of `shape`.
fn keeps_out(shape: Triangle, other: Triangle, tolerance: f64) -> bool {
    let Triangle(corners) = shape;
    // Rounding can turn a needle clockwise.
    let area = orientation(corners[0], corners[1], corners[2]);
    if area == 0.0 {
        return true;
    }
    (0..3).any(|edge| {
        let (from, to) = (corners[next(edge)], corners[previous(edge)]);
        let excused_area = tolerance * from.distance(to);
        let stays_out = |&point: &DVec2| {
            point == from || point == to || area.signum() * orientation(from, to, point) <= excused_area
        };
        other.0.iter().all(stays_out)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::mesh::{Frame, VertexId};

    /// Triangles that share no vertices.
    fn loose(triangles: &[[DVec2; 3]]) -> Mesh {
        let corners: &[DVec2] = triangles.as_flattened();
        let frame = Frame::around(Bounds::of(corners.iter().copied()));
        let points = corners.iter().map(|&corner| frame.to_mesh(corner)).collect();
        let ids: Vec<VertexId> = VertexId::all(corners.len()).collect();
        Mesh::new(frame, points, ids.as_chunks().0.to_vec().into())
    }

    fn triangle(corners: [[f64; 2]; 3]) -> [DVec2; 3] {
        corners.map(DVec2::from)
    }

    fn fan(count: usize) -> Vec<[DVec2; 3]> {
        let rim = |step: usize| DVec2::new(1.0, 1.0 + step as f64 / count as f64);
        (0..count).map(|step| [DVec2::ZERO, rim(step), rim(step + 1)]).collect()
    }

    fn slivers(count: usize) -> Vec<[DVec2; 3]> {
        let foot = |step: usize| DVec2::new(step as f64 / count as f64, 0.0);
        (0..count).map(|step| [foot(step), foot(step + 1), foot(step) + 5.0]).collect()
    }

    #[test]
    fn tips_crossings_and_duplicates_overlap() {
        let base = triangle([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]);
        let tip = triangle([[2.0 - 1e-8, 2.0], [6.0, 2.0], [2.0, 6.0]]);
        let crossing = triangle([[-9.0, 3.0], [30.0, 3.0], [30.0, 3.1]]);
        for other in [base, tip, crossing] {
            assert_eq!(loose(&[base, other]).overlap(), Some([0, 1].map(TriangleId::new)));
        }
    }

    #[test]
    fn a_rounded_corner_on_an_edge_is_excused() {
        for offset in [DVec2::ZERO, DVec2::new(5e5, 6e6)] {
            let [a, b, c, d] = [[0.1, 0.2], [3.3, 1.7], [0.0, 4.0], [3.0, -2.0]].map(|at| DVec2::from(at) + offset);
            for step in 1..100 {
                let junction = a.lerp(b, f64::from(step) / 100.0);
                assert_eq!(loose(&[[a, b, c], [a, d, junction], [junction, d, b]]).overlap(), None);
            }
        }
    }

    #[test]
    fn the_partition_loses_no_overlap() {
        let mut rng = fastrand::Rng::with_seed(3);
        for round in 0..200 {
            let mut triangles = if round % 2 == 0 { fan(300) } else { slivers(300) };
            let moved = rng.usize(1..299);
            triangles[moved][rng.usize(..3)] += DVec2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 1e-6;
            let mesh = loose(&triangles);
            let all: Vec<TriangleId> = mesh.triangle_ids().collect();
            assert_eq!(mesh.overlap().is_some(), first_overlapping_pair(&mesh, &all).is_some());
        }
    }

    fn pairs_tested(mesh: &Mesh, group: &[TriangleId]) -> usize {
        match divided(mesh, group) {
            Some(parts) => parts.iter().map(|part| pairs_tested(mesh, part)).sum(),
            None => group.len().pow(2) / 2,
        }
    }

    #[test]
    fn fans_and_slivers_take_few_tests_for_each_triangle() {
        for triangles in [fan(20_000), slivers(20_000)] {
            let mesh = loose(&triangles);
            let all: Vec<TriangleId> = mesh.triangle_ids().collect();
            assert!(pairs_tested(&mesh, &all) < FEW * all.len());
            assert_eq!(mesh.overlap(), None);
        }
    }
}
