//! A supporting plane at every site, as far inside its choices as is easy to find.
//!
//! The slopes that support the hull at a site form a polygon: its corners are the slopes of the faces around the site,
//! and on the border it is open outwards. Where a site lies in a flat stretch of the hull, every supporting plane there
//! touches other sites too, and a smooth surface must give them all one gradient. If two such stretches meet and no
//! plane holds both, the data force a crease.

use std::collections::BTreeSet;

use glam::DVec2;

use super::data::{ConvexData, LEVEL};
use crate::core::base::error::Result;
use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{PerTriangle, PerVertex, TriangleId, VertexId};

pub(super) struct Support {
    pub gradients: PerVertex<DVec2>,
    /// The groups of vertices that must share their gradient.
    pub flats: Vec<Vec<VertexId>>,
    /// For each vertex, the index of its flat.
    pub flat_of: PerVertex<Option<usize>>,
}

impl Support {
    pub fn of(data: &ConvexData<'_>) -> Result<Self> {
        let mesh = &data.mesh;
        let slope = |triangle: TriangleId| {
            let [a, b, c] = mesh.corners(triangle).map(|vertex| data.tangents[vertex].z);
            mesh.triangle(triangle).gradient(DVec2::new(b - a, c - a))
        };
        let hull = Hull { data, slopes: mesh.triangle_ids().map(slope).collect() };
        let count = mesh.points.len();
        let mut support =
            Self { gradients: vec![DVec2::ZERO; count].into(), flats: Vec::new(), flat_of: vec![None; count].into() };
        for vertex in mesh.vertex_ids() {
            if support.flat_of[vertex].is_none() {
                support.settle(&hull, vertex)?;
            }
        }
        support.flats.iter_mut().for_each(|flat| flat.sort_unstable());
        Ok(support)
    }

    /// Finds the vertex's plane, and takes in all that it touches until it touches no more.
    fn settle(&mut self, hull: &Hull<'_>, vertex: VertexId) -> Result<()> {
        let (mut members, mut meeting) = (vec![vertex], Vec::new());
        let gradient = loop {
            let gradient = hull
                .plane_through(&members)
                .ok_or_else(|| hull.data.crease(if meeting.is_empty() { &members } else { &meeting }))?;
            let mut touched = hull.touched(&members, gradient);
            meeting = touched
                .iter()
                .copied()
                .filter(|&other| self.flat_of[other].is_some() && !members.contains(&other))
                .collect();
            for flat in meeting.iter().filter_map(|&other| self.flat_of[other]) {
                touched.extend(std::mem::take(&mut self.flats[flat]));
            }
            if touched.len() == members.len() {
                break gradient;
            }
            touched.iter().for_each(|&member| self.flat_of[member] = None);
            members = touched.into_iter().collect();
        };
        members.iter().for_each(|&member| self.gradients[member] = gradient);
        if members.len() > 1 {
            members.iter().for_each(|&member| self.flat_of[member] = Some(self.flats.len()));
            self.flats.push(members);
        }
        Ok(())
    }
}

struct Hull<'a> {
    data: &'a ConvexData<'a>,
    /// Of each face.
    slopes: PerTriangle<DVec2>,
}

impl Hull<'_> {
    /// How far `other` lies above the plane through `vertex`.
    fn gap(&self, vertex: VertexId, gradient: DVec2, other: VertexId) -> f64 {
        let (points, tangents) = (&self.data.mesh.points, &self.data.tangents);
        tangents[other].z - tangents[vertex].z - gradient.dot(points[other] - points[vertex])
    }

    fn touched(&self, members: &[VertexId], gradient: DVec2) -> BTreeSet<VertexId> {
        let (mut touched, mut open): (BTreeSet<VertexId>, Vec<VertexId>) =
            (members.iter().copied().collect(), members.to_vec());
        while let Some(vertex) = open.pop() {
            let level = self
                .data
                .mesh
                .neighbours(vertex)
                .filter(|&other| self.gap(vertex, gradient, other) <= LEVEL * self.data.scale);
            open.extend(level.filter(|&other| touched.insert(other)));
        }
        touched
    }

    /// A mean of the supporting planes that touch all the members, if there are any.
    fn plane_through(&self, members: &[VertexId]) -> Option<DVec2> {
        let mesh = &self.data.mesh;
        let area = |triangle: TriangleId| mesh.triangle(triangle).double_area();
        // Large faces have the most accurate slopes.
        let room =
            |vertex: VertexId| mesh.star(vertex).map(|(triangle, _)| area(triangle)).fold(f64::INFINITY, f64::min);
        let anchor = members.iter().copied().max_by(|&a, &b| room(a).total_cmp(&room(b)))?;
        let offsets = || members.iter().map(|&member| mesh.points[member] - mesh.points[anchor]);
        let holds_members = |&(triangle, _): &(TriangleId, usize)| {
            members.iter().zip(offsets()).all(|(&member, offset)| {
                let leverage = 1.0 + mesh.triangle(triangle).direction(offset).abs().element_sum();
                self.gap(anchor, self.slopes[triangle], member) <= 10.0 * LEVEL * self.data.scale * leverage
            })
        };
        let mean_slope = |faces: &mut dyn Iterator<Item = (TriangleId, usize)>| {
            let sum =
                faces.map(|(triangle, _)| self.slopes[triangle].extend(1.0) * area(triangle)).sum::<glam::DVec3>();
            (sum.z > 0.0).then(|| sum.truncate() / sum.z)
        };
        let mean = mean_slope(&mut mesh.star(anchor).filter(holds_members))?;
        let border =
            mesh.star(anchor).flat_map(|(triangle, corner)| [(triangle, next(corner)), (triangle, previous(corner))]);
        let outwards: DVec2 = border
            .filter(|&(triangle, edge)| mesh.beyond(triangle, edge).is_none())
            .map(|(triangle, edge)| -mesh.triangle(triangle).edge(edge).perp().normalize())
            .filter(|normal| {
                offsets().all(|offset| offset.dot(*normal).abs() <= mesh.frame.tolerance + 1e-12 * offset.length())
            })
            .sum();
        // Go as far outwards as slopes differ among the neighbours, so that the plane clears them by a fair margin.
        let nearby = mesh
            .neighbours(anchor)
            .filter(|_| outwards != DVec2::ZERO)
            .filter_map(|other| mean_slope(&mut mesh.star(other)));
        Some(mean + outwards * nearby.map(|slope| slope.distance(mean)).fold(0.0, f64::max) / 2.0)
    }
}
