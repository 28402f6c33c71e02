//! The lower convex hull of points in space, by insertion with exact predicates.
//!
//! It starts from three outer points, far out and immensely high. Each new point that lies under the hull replaces the
//! faces that it can see by a fan. Points on or above the hull are left out.

use std::cmp::Reverse;
use std::collections::HashMap;

use glam::{DVec2, DVec3};

use crate::core::base::geometry::{Bounds, next, orientation, previous};
use crate::core::mesh::triangulate::spatial_order;
use crate::core::mesh::{PerTriangle, PerVertex, VertexId};

/// The outer points in plan, in sizes of the bounding box from its lower left corner. They enclose it with ample room.
const OUTER_POINTS: [[f64; 2]; 3] = [[-10.0, -10.0], [30.0, -10.0], [-10.0, 30.0]];
/// So high that the outer points hide no face of the true hull, yet low enough for the predicates not to overflow.
const OUTER_HEIGHT: f64 = 1e150;
/// Stands for the face beyond an edge of the outer triangle.
const NO_FACE: u32 = u32::MAX;

pub(super) struct LowerHull {
    /// The three outer points come last.
    points: PerVertex<DVec3>,
    /// The corners of each face, or `None` once it is replaced.
    faces: Vec<Option<[VertexId; 3]>>,
    /// For each face, the face beyond the edge opposite each corner.
    across: Vec<[u32; 3]>,
    /// Where the last walk ended, and the next starts.
    current_face: usize,
}

/// An edge between a face that a new point replaces and one that stays.
struct HorizonEdge {
    from: VertexId,
    to: VertexId,
    replaced: u32,
    kept: u32,
}

impl LowerHull {
    /// All numbers must be finite.
    pub fn new(plan: &PerVertex<DVec2>, heights: &PerVertex<f64>) -> Self {
        let bounds = Bounds::of(plan.iter().copied());
        let size = bounds.size().max_element();
        let outer = OUTER_POINTS.map(|at| (bounds.min + DVec2::from(at) * size).extend(OUTER_HEIGHT));
        let points = plan.iter().zip(heights).map(|(point, &z)| point.extend(z)).chain(outer).collect();
        let outer_face = [0, 1, 2].map(|corner| VertexId::new(plan.len() + corner));
        let mut hull = Self { points, faces: vec![Some(outer_face)], across: vec![[NO_FACE; 3]], current_face: 0 };

        // Ever finer rounds along a space-filling curve keep both the walks and the fans short.
        let mut order: Vec<(usize, u32)> = spatial_order(plan).into_iter().enumerate().collect();
        order.sort_by_key(|(rank, _)| Reverse(rank.trailing_zeros()));
        for (_, index) in order {
            hull.insert(VertexId::new(index as usize));
        }
        hull
    }

    /// The faces, anticlockwise from above.
    pub fn faces(&self) -> PerTriangle<[VertexId; 3]> {
        let first_outer = VertexId::new(self.points.len() - OUTER_POINTS.len());
        let standing = self.faces.iter().flatten().copied();
        standing.filter(|corners| corners.iter().all(|&corner| corner < first_outer)).collect()
    }

    /// How far one of the points lies above the hull.
    pub fn height_above(&mut self, point: VertexId) -> f64 {
        let corners = self.walk_to(point);
        let target = self.points[point].truncate();
        let [a, b, c] = corners.map(|corner| self.points[corner].truncate());
        let areas = DVec3::new(double_area(target, b, c), double_area(target, c, a), double_area(target, a, b));
        let above_corners = DVec3::from(corners.map(|corner| self.points[point].z - self.points[corner].z));
        areas.dot(above_corners) / areas.element_sum()
    }

    /// Walks to the face that holds a point in plan. Returns its corners.
    ///
    /// The walk ends: the hull is exactly convex, and a walk towards a point over the faces of a lower hull meets no face
    /// twice (Edelsbrunner's acyclicity theorem). Ties count as if each point lay a little higher than the earlier ones.
    fn walk_to(&mut self, point: VertexId) -> [VertexId; 3] {
        let target = self.points[point].truncate();
        loop {
            let corners = self.faces[self.current_face].unwrap_or_default();
            let [a, b, c] = corners.map(|corner| self.points[corner].truncate());
            let areas = DVec3::new(orientation(b, c, target), orientation(c, a, target), orientation(a, b, target));
            if areas.min_element() >= 0.0 {
                return corners;
            }
            self.current_face = self.across[self.current_face][areas.min_position()] as usize;
        }
    }

    /// Whether a point lies strictly under the plane of a face.
    fn is_under(&self, point: VertexId, face: [VertexId; 3]) -> bool {
        is_under(self.points[point], face.map(|corner| self.points[corner]))
    }

    fn insert(&mut self, point: VertexId) {
        let corners = self.walk_to(point);
        if self.is_under(point, corners) {
            let horizon = self.remove_visible_faces(point, corners);
            self.add_fan(point, horizon);
        }
    }

    /// Removes the faces that a point lies under, starting from the current one, which has these corners.
    /// Returns the edges around the hole. A face is queued only as it is removed, so the search ends.
    fn remove_visible_faces(&mut self, point: VertexId, corners: [VertexId; 3]) -> Vec<HorizonEdge> {
        self.faces[self.current_face] = None;
        let mut to_visit = vec![(self.current_face as u32, corners)];
        let mut horizon = Vec::new();
        while let Some((face, corners)) = to_visit.pop() {
            for (edge, other) in self.across[face as usize].into_iter().enumerate() {
                if other != NO_FACE {
                    let Some(other_corners) = self.faces[other as usize] else { continue };
                    if self.is_under(point, other_corners) {
                        self.faces[other as usize] = None;
                        to_visit.push((other, other_corners));
                        continue;
                    }
                }
                let [from, to] = [corners[next(edge)], corners[previous(edge)]];
                horizon.push(HorizonEdge { from, to, replaced: face, kept: other });
            }
        }
        horizon
    }

    /// Fills the hole with a face from the point to each edge of the horizon.
    fn add_fan(&mut self, point: VertexId, horizon: Vec<HorizonEdge>) {
        let first_new = self.faces.len();
        let face_starting_at: HashMap<VertexId, u32> =
            horizon.iter().map(|edge| edge.from).zip(first_new as u32..).collect();
        self.across.resize(first_new + horizon.len(), [NO_FACE; 3]);
        for HorizonEdge { from, to, replaced, kept } in horizon {
            let face = self.faces.len();
            let following = face_starting_at[&to];
            self.faces.push(Some([point, from, to]));
            self.across[face][0] = kept;
            self.across[face][1] = following;
            self.across[following as usize][2] = face as u32;
            if kept == NO_FACE {
                continue;
            }
            for link in &mut self.across[kept as usize] {
                if *link == replaced {
                    *link = face as u32;
                }
            }
        }
        self.current_face = first_new;
    }
}

/// A difference of two products that keeps this share of their size has lost at most one digit.
const LEAST_KEPT_SHARE: f64 = 0.1;

/// Whether a point lies strictly under the plane of a triangle that is anticlockwise from above. The test is exact.
pub(super) fn is_under(point: DVec3, [a, b, c]: [DVec3; 3]) -> bool {
    let exact = |DVec3 { x, y, z }| robust::Coord3D { x, y, z };
    robust::orient3d(exact(a), exact(b), exact(c), exact(point)) > 0.0
}

/// Twice the signed area of a triangle, fit to serve as a weight. An exact predicate promises only the sign.
pub(super) fn double_area(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let first = b - a;
    let second = c - a;
    let left = first.x * second.y;
    let right = first.y * second.x;
    let area = left - right;
    if area.abs() >= LEAST_KEPT_SHARE * left.abs() {
        return area;
    }
    let lost_in_products = first.x.mul_add(second.y, -left) - first.y.mul_add(second.x, -right);
    let lost_in_sides = lost_in_difference(b, a).perp_dot(second) + first.perp_dot(lost_in_difference(c, a));
    area + (lost_in_products + lost_in_sides)
}

/// What rounding drops from a − b, by Knuth's two-sum.
fn lost_in_difference(a: DVec2, b: DVec2) -> DVec2 {
    let difference = a - b;
    let rounded_b = a - difference;
    let rounded_a = difference + rounded_b;
    (a - rounded_a) + (rounded_b - b)
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;

    #[test]
    fn the_area_of_a_needle_has_nearly_all_its_digits() {
        let mut random = fastrand::Rng::with_seed(1);
        let exact = |number: f64| BigRational::from_float(number).unwrap();
        for _ in 0..200 {
            let [a, b] = [0, 1].map(|_| DVec2::new(random.f64() - 0.3, 0.1 * random.f64()));
            let c = a.lerp(b, random.f64());
            let area = (exact(b.x) - exact(a.x)) * (exact(c.y) - exact(a.y))
                - (exact(b.y) - exact(a.y)) * (exact(c.x) - exact(a.x));
            let error = exact(double_area(a, b, c)) - &area;
            assert!(&error * &error <= exact(1e-20) * &area * &area, "{a} {b} {c}");
        }
    }
}
