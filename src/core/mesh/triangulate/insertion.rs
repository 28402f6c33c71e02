//! A quick Delaunay triangulation for points in general position, by Lawson's insertion into a far larger triangle.
//!
//! It gives up where four points lie on a circle, as on a grid or with repeated points. So what it returns is
//! the only Delaunay triangulation, and spade, which takes over twice as long, would find the same faces. Slivers along
//! the hull may be missing: their circles can hold an outer corner.

use glam::DVec2;

use super::delaunay::Indexed;
use crate::core::base::geometry::{Bounds, next, previous};
use crate::core::mesh::flip::{is_in_circle, is_right_of};

/// The outer corners stand this many widths away, so that they lie in hardly any circle through three of the points.
const OUTER_DISTANCE: f64 = 1e12;
/// Each round of insertion is this many times as dense as the last.
const GROWTH: usize = 8;
/// The face beyond the outer triangle.
const OUTSIDE: usize = 0;

/// One edge of one face. The edge's number is in the low two bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Side(u32);

impl Side {
    fn new(face: usize, edge: usize) -> Self {
        Self((face << 2 | edge) as u32)
    }

    pub fn face(self) -> usize {
        (self.0 >> 2) as usize
    }

    fn edge(self) -> usize {
        (self.0 & 3) as usize
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Face {
    /// Places in the list of points, anticlockwise. The outer corners come after the list.
    pub corners: [u32; 3],
    /// The other side of the edge opposite each corner.
    pub across: [Side; 3],
}

/// The faces, with those that reach an outer corner. Points must come in spatial order.
pub(super) fn faces(points: &[Indexed]) -> Option<Vec<Face>> {
    let mut growing = Growing::around(points)?;
    let mut stride = GROWTH.pow(points.len().ilog(GROWTH));
    while stride > 0 {
        // Counting from one, these are the multiples of the stride that no earlier round took.
        for multiple in (1..=points.len() / stride).filter(|multiple| !multiple.is_multiple_of(GROWTH)) {
            growing.insert(multiple * stride - 1)?;
        }
        stride /= GROWTH;
    }
    Some(growing.faces)
}

struct Growing {
    points: Vec<DVec2>,
    faces: Vec<Face>,
    /// Faces at the newest point, which is their corner 0, whose edge 0 may need a flip.
    suspects: Vec<usize>,
}

impl Growing {
    /// `None` if the points have no extent.
    fn around(sites: &[Indexed]) -> Option<Self> {
        let bounds = Bounds::of(sites.iter().map(Indexed::point));
        let distance = OUTER_DISTANCE * bounds.size().max_element();
        if sites.is_empty() || distance <= 0.0 {
            return None;
        }
        let outer = [DVec2::new(-1.0, -1.0), DVec2::new(2.0, -1.0), DVec2::new(-1.0, 2.0)];
        let outer = outer.map(|direction| bounds.min + direction * distance);
        let points = sites.iter().map(Indexed::point).chain(outer).collect();
        let whole = Face { corners: [0, 1, 2].map(|corner| sites.len() as u32 + corner), ..Face::default() };
        let mut faces = Vec::with_capacity(2 * sites.len() + 2);
        faces.extend([whole, whole]);
        Some(Self { points, faces, suspects: Vec::new() })
    }

    fn insert(&mut self, vertex: usize) -> Option<()> {
        let point = self.points[vertex];
        self.split(self.face_under(point), vertex as u32);
        while let Some(near) = self.suspects.pop() {
            let Face { corners: [apex, b, c], across: [far_side, beyond_c, beyond_b] } = self.faces[near];
            let (far, edge) = (far_side.face(), far_side.edge());
            if far == OUTSIDE {
                continue;
            }
            let Face { corners, across } = &self.faces[far];
            let d = corners[edge];
            if is_in_circle(self.places([d, c, b]), point)? {
                let (beyond_bd, beyond_dc) = (across[next(edge)], across[previous(edge)]);
                self.set(near, Face { corners: [apex, b, d], across: [beyond_bd, Side::new(far, 2), beyond_b] });
                self.set(far, Face { corners: [apex, d, c], across: [beyond_dc, beyond_c, Side::new(near, 1)] });
                self.faces[beyond_c.face()].across[beyond_c.edge()] = Side::new(far, 1);
            }
        }
        Some(())
    }

    /// Walks from the newest face, which is close by. In a Delaunay triangulation such a walk cannot go in a circle.
    fn face_under(&self, point: DVec2) -> usize {
        let mut face = self.faces.len() - 1;
        loop {
            let Face { corners, across } = &self.faces[face];
            let [a, b, c] = corners.map(|corner| self.points[corner as usize]);
            let exit = if is_right_of(b, c, point) {
                0
            } else if is_right_of(c, a, point) {
                1
            } else if is_right_of(a, b, point) {
                2
            } else {
                return face;
            };
            face = across[exit].face();
        }
    }

    /// A point on an edge leaves one flat face, which the next flip removes.
    fn split(&mut self, face: usize, vertex: u32) {
        let Face { corners, across } = self.faces[face];
        let parts = [face, self.faces.len(), self.faces.len() + 1];
        self.faces.extend([Face::default(); 2]);
        for edge in 0..3 {
            let part = Face {
                corners: [vertex, corners[next(edge)], corners[previous(edge)]],
                across: [across[edge], Side::new(parts[next(edge)], 2), Side::new(parts[previous(edge)], 1)],
            };
            self.set(parts[edge], part);
        }
    }

    /// Stores a face at the newest point, tells the face beyond its edge 0, and suspects that edge.
    #[inline(always)]
    fn set(&mut self, index: usize, face: Face) {
        self.faces[index] = face;
        self.faces[face.across[0].face()].across[face.across[0].edge()] = Side::new(index, 0);
        self.suspects.push(index);
    }

    #[inline(always)]
    fn places(&self, [a, b, c]: [u32; 3]) -> [DVec2; 3] {
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }
}

#[cfg(test)]
mod tests {
    use spade::{DelaunayTriangulation, Triangulation};

    use super::*;
    use crate::core::mesh::VertexId;
    use crate::core::mesh::triangulate::{corners, indexed, sorted, spatial_order};

    /// Places point k, given a random point of the unit square.
    type Layout = fn(f64, DVec2) -> DVec2;

    fn laid_out(layout: Layout, count: u32, seed: u64) -> Vec<Indexed> {
        let mut random = fastrand::Rng::with_seed(seed);
        let points: Vec<DVec2> =
            (0..count).map(|k| layout(f64::from(k), DVec2::new(random.f64(), random.f64()))).collect();
        indexed(spatial_order(&points).into_iter().map(|index| points[index as usize]))
    }

    fn inner_triangles(points: &[Indexed]) -> Option<Vec<[VertexId; 3]>> {
        let mut triangles = Vec::new();
        for face in faces(points)? {
            if face.corners.iter().all(|&corner| (corner as usize) < points.len()) {
                triangles.push(face.corners.map(|corner| points[corner as usize].index));
            }
        }
        Some(sorted(triangles).into_vec())
    }

    #[test]
    fn insertion_finds_the_triangles_that_spade_does() {
        let layouts: [(&str, Layout); 8] = [
            ("scatter", |_, random| random),
            ("far from zero", |_, random| random + 1e7),
            ("strip", |_, random| random * DVec2::new(1.0, 1e-3)),
            ("lines", |k, random| DVec2::new(random.x, k % 5.0)),
            ("rings", |k, random| DVec2::from_angle(k) * (1.0 + k % 3.0 + 1e-6 * random.x)),
            ("clusters", |k, random| DVec2::from_angle(k % 7.0) + random * 0.1f64.powf(k % 7.0)),
            ("track", |k, random| DVec2::new((0.011 * k).sin(), (0.017 * k).cos()) + 1e-5 * random),
            ("shaken grid", |k, random| DVec2::new(k % 23.0, (k / 23.0).floor()) + 1e-6 * random),
        ];
        for (name, layout) in layouts {
            for (seed, count) in (0..).zip([3, 8, 65, 512, 2000]) {
                let points = laid_out(layout, count, seed);
                let by_spade = DelaunayTriangulation::<Indexed>::bulk_load(points.clone()).unwrap();
                let expected = sorted(by_spade.inner_faces().map(corners).collect()).into_vec();
                assert!(inner_triangles(&points).expect(name) == expected, "{name}, {count} points");
            }
        }
    }

    #[test]
    fn insertion_gives_up_at_ties_and_repeats() {
        let grid = laid_out(|k, _| DVec2::new(k % 23.0, (k / 23.0).floor()), 500, 0);
        let repeated = laid_out(|k, random| if k < 2.0 { DVec2::splat(0.5) } else { random }, 500, 0);
        let one_place = laid_out(|_, _| DVec2::ONE, 5, 0);
        for points in [grid, repeated, one_place, Vec::new()] {
            assert!(faces(&points).is_none());
        }
    }
}
