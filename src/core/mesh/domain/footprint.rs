//! The part of the plane that a domain covers, found from its corners alone, so that no site outside has a say in it.

use glam::DVec2;

use super::boundary::triangulate_with_walls;
use super::regions;
use super::segments::crossing;
use crate::core::base::geometry::{Bounds, lexicographic};
use crate::core::mesh::{Frame, Mesh, PerVertex, VertexId};

pub(crate) struct Footprint {
    /// In the user's coordinates.
    pub bounds: Bounds,
    /// The area inside a boundary. Without it the whole box counts as covered.
    area: Option<Mesh>,
}

impl Footprint {
    /// The box around some points.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        Self { bounds: Bounds::of(points), area: None }
    }

    /// `None` if the rings cross or enclose nothing.
    pub fn of_rings(rings: &[Vec<DVec2>]) -> Option<Self> {
        let mut lines: Vec<[DVec2; 2]> = Vec::new();
        for ring in rings {
            for (position, &corner) in ring.iter().enumerate() {
                lines.push([corner, ring[(position + 1) % ring.len()]]);
            }
        }
        Self::of_lines(&lines, None)
    }

    /// `None` if the lines cross or enclose nothing but holes. Without a list of `holes`, they form rings.
    pub(super) fn of_lines(lines: &[[DVec2; 2]], holes: Option<&[DVec2]>) -> Option<Self> {
        if lines.is_empty() || crossing(lines).is_some() {
            return None;
        }
        let mut corners: Vec<DVec2> = lines.as_flattened().to_vec();
        corners.sort_unstable_by(|&a, &b| lexicographic(a, b));
        corners.dedup();
        let vertex_at = |end: DVec2| VertexId::new(corners.partition_point(|&other| lexicographic(other, end).is_lt()));
        let segments: Vec<[VertexId; 2]> = lines.iter().map(|ends| ends.map(vertex_at)).collect();

        let frame = Frame::around(Bounds::of(corners.iter().copied()));
        let points: PerVertex<DVec2> = corners.iter().map(|&corner| frame.to_mesh(corner)).collect();
        let (whole, walls) = triangulate_with_walls(frame, points, &segments, |_| true).ok()?;
        let inside = match holes {
            Some(holes) => regions::enclosed_outside_holes(&whole, &walls, holes),
            None => {
                let placed: Vec<[DVec2; 2]> = lines.iter().map(|ends| ends.map(|end| frame.to_mesh(end))).collect();
                regions::inside_rings(&whole, &walls, &placed)
            }
        };
        if inside.is_empty() {
            return None;
        }
        let triangles: Vec<[VertexId; 3]> = inside.into_iter().map(|triangle| whole.corners(triangle)).collect();
        let bounds = Bounds::of(triangles.as_flattened().iter().map(|vertex| corners[vertex.index()]));
        Some(Self { bounds, area: Some(Mesh::new(frame, whole.points, triangles.into())) })
    }

    /// How far a point is from the box.
    pub fn distance_to_box(&self, point: DVec2) -> f64 {
        let beyond: DVec2 = (self.bounds.min - point).max(point - self.bounds.max);
        beyond.max(DVec2::ZERO).length()
    }

    /// Whether a point is in the box, up to the tolerance.
    pub fn box_holds(&self, point: DVec2) -> bool {
        let is_inside: bool = self.bounds.min.cmple(point).all() && point.cmple(self.bounds.max).all();
        is_inside || self.distance_to_box(point) <= Frame::around(self.bounds).tolerance
    }

    /// Whether a point is inside or on the border, up to the tolerance.
    pub fn covers(&self, point: DVec2) -> bool {
        self.box_holds(point) && self.area.as_ref().is_none_or(|area| area.locate(area.frame.to_mesh(point)).is_some())
    }
}
