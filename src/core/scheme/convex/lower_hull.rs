//! The lower convex hull of points in space, by insertion with exact predicates.
//!
//! It starts from three points far out and immensely high. Each new point that lies under the hull replaces the faces
//! that it can see by a fan. Points on or above the hull are left out.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use crate::core::base::geometry::{Bounds, next, orientation, previous};
use crate::core::mesh::triangulate::spatial_order;

const NONE: u32 = u32::MAX;

pub(super) struct LowerHull {
    /// The three outer points come last.
    points: Vec<DVec3>,
    /// `None` once replaced.
    faces: Vec<Option<[u32; 3]>>,
    across: Vec<[u32; 3]>,
    /// Where the last walk ended.
    last: usize,
}

impl LowerHull {
    pub fn new(plan: &[DVec2], heights: &[f64]) -> Self {
        let (bounds, count) = (Bounds::of(plan.iter().copied()), plan.len() as u32);
        let outer = [(-10.0, -10.0), (30.0, -10.0), (-10.0, 30.0)]
            .map(|at| (bounds.min + DVec2::from(at) * bounds.size().max_element()).extend(1e150));
        let points = plan.iter().zip(heights).map(|(point, &z)| point.extend(z)).chain(outer).collect();
        let mut hull =
            Self { points, faces: vec![Some([count, count + 1, count + 2])], across: vec![[NONE; 3]], last: 0 };
        // Ever finer rounds along a space-filling curve keep both the walks and the fans short.
        let mut order: Vec<(usize, u32)> = spatial_order(plan).into_iter().enumerate().collect();
        order.sort_by_key(|(rank, _)| std::cmp::Reverse(rank.trailing_zeros()));
        order.into_iter().for_each(|(_, point)| hull.insert(point));
        hull
    }

    /// The faces, anticlockwise from above.
    pub fn faces(&self) -> Vec<[u32; 3]> {
        let first_outer = self.points.len() as u32 - 3;
        self.faces
            .iter()
            .flatten()
            .copied()
            .filter(|corners| corners.iter().all(|&corner| corner < first_outer))
            .collect()
    }

    pub fn height_above(&mut self, point: usize) -> f64 {
        let (areas, corners) = self.walk_to(point);
        areas.dot(corners.map(|corner| self.points[point].z - self.points[corner as usize].z).into())
            / areas.element_sum()
    }

    /// The face over a point, with the point's unnormalised barycentric coordinates in it.
    fn walk_to(&mut self, point: usize) -> (DVec3, [u32; 3]) {
        loop {
            let corners = self.faces[self.last].unwrap_or_default();
            let plan = |corner: usize| self.points[corners[corner] as usize].truncate();
            let areas = DVec3::from(
                [0, 1, 2]
                    .map(|edge| orientation(plan(next(edge)), plan(previous(edge)), self.points[point].truncate())),
            );
            if areas.min_element() >= 0.0 {
                return (areas, corners);
            }
            self.last = self.across[self.last][areas.min_position()] as usize;
        }
    }

    fn is_under(&self, point: u32, [a, b, c]: [u32; 3]) -> bool {
        let [a, b, c, d] = [a, b, c, point].map(|index| self.points[index as usize]).map(|p| robust::Coord3D {
            x: p.x,
            y: p.y,
            z: p.z,
        });
        robust::orient3d(a, b, c, d) > 0.0
    }

    fn insert(&mut self, point: u32) {
        let (_, corners) = self.walk_to(point as usize);
        if !self.is_under(point, corners) {
            return;
        }
        self.faces[self.last] = None;
        let (mut seen, mut horizon) = (vec![(self.last, corners)], Vec::new());
        while let Some((face, corners)) = seen.pop() {
            for (edge, other) in self.across[face].into_iter().enumerate() {
                match self.faces.get(other as usize).copied() {
                    Some(None) => {}
                    Some(Some(beyond)) if self.is_under(point, beyond) => {
                        self.faces[other as usize] = None;
                        seen.push((other as usize, beyond));
                    }
                    _ => horizon.push((corners[next(edge)], corners[previous(edge)], other, face as u32)),
                }
            }
        }
        self.last = self.faces.len();
        let starting_at: HashMap<u32, u32> = horizon.iter().map(|edge| edge.0).zip(self.last as u32..).collect();
        self.across.resize(self.last + horizon.len(), [NONE; 3]);
        for (from, to, other, replaced) in horizon {
            let (face, following) = (self.faces.len(), starting_at[&to]);
            self.faces.push(Some([point, from, to]));
            (self.across[face][0], self.across[face][1]) = (other, following);
            self.across[following as usize][2] = face as u32;
            let links = self.across.get_mut(other as usize).into_iter().flatten();
            links.filter(|link| **link == replaced).for_each(|link| *link = face as u32);
        }
    }
}
