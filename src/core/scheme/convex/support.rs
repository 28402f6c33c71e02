//! A supporting plane at every site, as far inside its choices as is easy to find.
//!
//! The slopes that support the hull at a site form a polygon: its corners are the slopes of the faces around the site,
//! and on the border it is open outwards. Where a site lies in a flat stretch of the hull, every supporting plane there
//! touches other sites too, and a smooth surface must give them all one gradient. If two such stretches meet and no
//! plane holds both, the data force a crease.

use std::collections::BTreeSet;

use glam::DVec2;

use super::data::{ConvexData, LEVEL, LOOSELY_LEVEL};
use crate::core::base::error::Result;
use crate::core::base::geometry::{next, previous};
use crate::core::mesh::{PerTriangle, PerVertex, TriangleId, VertexId};

/// A site off the line of a border edge by this share of its distance is on it but for the rounding of the normal.
const ON_LINE: f64 = 1e-12;

pub(super) struct Support {
    /// The slope of each vertex's supporting plane.
    pub gradients: PerVertex<DVec2>,
    /// The groups of vertices that must share their gradient. A flat that was merged into another is left empty.
    pub flats: Vec<Vec<VertexId>>,
    /// For each vertex, the index of its flat.
    pub flat_of: PerVertex<Option<usize>>,
}

impl Support {
    /// Fails if the data force a crease.
    pub fn of(data: &ConvexData<'_>) -> Result<Self> {
        let hull = Hull::new(data);
        let count = data.mesh.points.len();
        let mut support = Self {
            gradients: PerVertex::filled(DVec2::ZERO, count),
            flats: Vec::new(),
            flat_of: PerVertex::filled(None, count),
        };
        for vertex in data.mesh.vertex_ids() {
            if support.flat_of[vertex].is_none() {
                support.settle(&hull, vertex)?;
            }
        }
        for flat in &mut support.flats {
            flat.sort_unstable();
        }
        Ok(support)
    }

    pub fn share_a_flat(&self, a: VertexId, b: VertexId) -> bool {
        self.flat_of[a].is_some() && self.flat_of[a] == self.flat_of[b]
    }

    /// Finds the vertex's plane, and takes in all that it touches until it touches no more.
    /// Each round but the last adds a vertex to the members, which stay in order, so the rounds end.
    fn settle(&mut self, hull: &Hull<'_>, vertex: VertexId) -> Result<()> {
        let mut members = vec![vertex];
        // The vertices at which the last plane met earlier flats.
        let mut meeting: Vec<VertexId> = Vec::new();
        loop {
            let Some(gradient) = hull.plane_through(&members) else {
                let on_crease = if meeting.is_empty() { &members } else { &meeting };
                return Err(hull.data.crease_error(on_crease));
            };
            let mut touched = hull.touched(&members, gradient);
            let is_in_earlier_flat =
                |other: &VertexId| self.flat_of[*other].is_some() && members.binary_search(other).is_err();
            meeting = touched.iter().copied().filter(is_in_earlier_flat).collect();
            for flat in meeting.iter().filter_map(|&other| self.flat_of[other]) {
                touched.extend(std::mem::take(&mut self.flats[flat]));
            }
            if touched.len() == members.len() {
                self.record(members, gradient);
                return Ok(());
            }
            for &member in &touched {
                self.flat_of[member] = None;
            }
            members = touched.into_iter().collect();
        }
    }

    /// Gives the members their gradient, and makes them a flat if there are several.
    fn record(&mut self, members: Vec<VertexId>, gradient: DVec2) {
        for &member in &members {
            self.gradients[member] = gradient;
        }
        if members.len() > 1 {
            for &member in &members {
                self.flat_of[member] = Some(self.flats.len());
            }
            self.flats.push(members);
        }
    }
}

/// The data's lower hull, with the slope of each face.
struct Hull<'a> {
    data: &'a ConvexData<'a>,
    slopes: PerTriangle<DVec2>,
}

impl<'a> Hull<'a> {
    fn new(data: &'a ConvexData<'a>) -> Self {
        let slope = |face: TriangleId| {
            let [a, b, c] = data.mesh.corners(face).map(|vertex| data.tangents[vertex].z);
            data.mesh.triangle(face).gradient(DVec2::new(b - a, c - a))
        };
        Self { data, slopes: data.mesh.triangle_ids().map(slope).collect() }
    }

    fn offset(&self, from: VertexId, to: VertexId) -> DVec2 {
        self.data.mesh.points[to] - self.data.mesh.points[from]
    }

    fn faces_around(&self, vertex: VertexId) -> impl Iterator<Item = TriangleId> {
        self.data.mesh.star(vertex).map(|(face, _)| face)
    }

    fn double_area(&self, face: TriangleId) -> f64 {
        self.data.mesh.triangle(face).double_area()
    }

    /// How far `other` lies above the plane through `vertex`.
    fn gap(&self, vertex: VertexId, gradient: DVec2, other: VertexId) -> f64 {
        let rise = self.data.tangents[other].z - self.data.tangents[vertex].z;
        rise - gradient.dot(self.offset(vertex, other))
    }

    /// The members, and all vertices that their plane touches. Each is visited once.
    fn touched(&self, members: &[VertexId], gradient: DVec2) -> BTreeSet<VertexId> {
        let mut touched: BTreeSet<VertexId> = members.iter().copied().collect();
        let mut to_visit = members.to_vec();
        while let Some(vertex) = to_visit.pop() {
            for other in self.data.mesh.neighbours(vertex) {
                let is_on_plane = self.gap(vertex, gradient, other) <= LEVEL * self.data.scale;
                if is_on_plane && touched.insert(other) {
                    to_visit.push(other);
                }
            }
        }
        touched
    }

    /// The slope of a mean of the supporting planes that touch all the members, if there are any.
    fn plane_through(&self, members: &[VertexId]) -> Option<DVec2> {
        let anchor = self.anchor(members)?;
        let holding_faces = self.faces_around(anchor).filter(|&face| self.holds_all(face, anchor, members));
        let mean = self.mean_slope(holding_faces)?;

        // On the border, go outwards by half as much as slopes differ among the neighbours, so that the plane clears
        // them by a fair margin.
        let outwards = self.outwards(anchor, members);
        let spread = if outwards == DVec2::ZERO { 0.0 } else { self.spread_of_slopes(anchor, mean) };
        Some(mean + outwards * spread / 2.0)
    }

    /// The member whose smallest face is largest, since large faces have the most accurate slopes.
    fn anchor(&self, members: &[VertexId]) -> Option<VertexId> {
        let smallest_face = |vertex: VertexId| {
            self.faces_around(vertex).map(|face| self.double_area(face)).fold(f64::INFINITY, f64::min)
        };
        members.iter().copied().max_by(|&a, &b| smallest_face(a).total_cmp(&smallest_face(b)))
    }

    /// Whether the plane of a face at the anchor touches every member.
    fn holds_all(&self, face: TriangleId, anchor: VertexId, members: &[VertexId]) -> bool {
        let shape = self.data.mesh.triangle(face);
        members.iter().all(|&member| {
            // Rounding in the face's heights grows with the distance from it, in its own size.
            let leverage = 1.0 + shape.direction(self.offset(anchor, member)).abs().element_sum();
            self.gap(anchor, self.slopes[face], member) <= LOOSELY_LEVEL * self.data.scale * leverage
        })
    }

    /// Weighted by area. `None` if there are no faces.
    fn mean_slope(&self, faces: impl Iterator<Item = TriangleId>) -> Option<DVec2> {
        let mut weighted_sum = DVec2::ZERO;
        let mut total_area = 0.0;
        for face in faces {
            let area = self.double_area(face);
            weighted_sum += self.slopes[face] * area;
            total_area += area;
        }
        if total_area > 0.0 { Some(weighted_sum / total_area) } else { None }
    }

    /// A direction in which the plane can steepen and still touch all the members: the sum of the outward normals of
    /// the border edges at the anchor along which they all lie. Zero if there are none.
    fn outwards(&self, anchor: VertexId, members: &[VertexId]) -> DVec2 {
        let mesh = &self.data.mesh;
        let mut outwards = DVec2::ZERO;
        for (face, corner) in mesh.star(anchor) {
            for edge in [next(corner), previous(corner)] {
                if mesh.beyond(face, edge).is_some() {
                    continue;
                }
                let normal = -mesh.triangle(face).edge(edge).perp().normalize();
                let is_on_line = |&member: &VertexId| {
                    let offset = self.offset(anchor, member);
                    offset.dot(normal).abs() <= mesh.frame.tolerance + ON_LINE * offset.length()
                };
                if members.iter().all(is_on_line) {
                    outwards += normal;
                }
            }
        }
        outwards
    }

    /// How far the mean slopes at the anchor's neighbours lie from `mean`, at most.
    fn spread_of_slopes(&self, anchor: VertexId, mean: DVec2) -> f64 {
        let mut spread: f64 = 0.0;
        for neighbour in self.data.mesh.neighbours(anchor) {
            if let Some(slope) = self.mean_slope(self.faces_around(neighbour)) {
                spread = spread.max(slope.distance(mean));
            }
        }
        spread
    }
}
