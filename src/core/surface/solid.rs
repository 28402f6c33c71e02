//! Closes a surface into a solid, with upright walls from its border down to an underside.

use glam::DVec3;

use super::flat_mesh::FlatMesh;
use super::sheet::Sheet;
use crate::core::bezier::{Form, Net, Piece};

/// Halving a piece this often brings its net within about a hundred-millionth of its relief from it.
const MOST_BISECTIONS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Underside {
    /// A flat base at this height.
    Base(f64),
    /// The surface itself, this much lower.
    Lowered(f64),
}

impl Underside {
    /// The point of the underside below a point of the surface. It serves for control points too.
    pub fn below(self, point: DVec3) -> DVec3 {
        match self {
            Self::Base(height) => point.with_z(height),
            Self::Lowered(thickness) => point.with_z(point.z - thickness),
        }
    }
}

impl FlatMesh {
    /// Adds the underside and the walls. Each new facet has the parent of the facet above it.
    pub fn close(&mut self, underside: Underside) {
        let mut border: Vec<[u32; 2]> = self.border();
        border.sort_unstable();

        // The underside is a copy of the top, so the point under point `i` is `i + below`.
        let below = self.points.len() as u32;
        for point in 0..self.points.len() {
            self.points.push(underside.below(self.points[point]));
            self.normals.push(match underside {
                Underside::Base(_) => DVec3::NEG_Z,
                Underside::Lowered(_) => -self.normals[point],
            });
        }

        for facet in 0..self.triangles.len() {
            let [a, b, c] = self.triangles[facet];
            self.triangles.push([a + below, c + below, b + below]);
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if border.binary_search(&[from, to]).is_ok() {
                    self.triangles.push([from, from + below, to + below]);
                    self.triangles.push([from, to + below, to]);
                }
            }
            self.parents.resize(self.triangles.len(), self.parents[facet]);
        }
    }
}

impl Sheet {
    /// The least height: exact up to degree 2, and otherwise the result of a search.
    pub fn lowest(&self) -> f64 {
        let mut lowest = f64::INFINITY;
        for face in &self.faces {
            let piece = Piece { triangle: face.triangle, form: Form::Polynomial(face.net.clone()) };
            lowest = lowest.min(piece.lowest().1);
        }
        lowest
    }

    /// Whether the nets of the faces, or of their parts, show that all of it lies above a height.
    pub fn is_above(&self, height: f64) -> bool {
        self.faces.iter().all(|face| is_above(&face.net, height, 0))
    }
}

fn is_above(net: &Net, height: f64, depth: usize) -> bool {
    if net.least_ordinate() > height {
        return true;
    }
    if depth == MOST_BISECTIONS || (0..3).any(|corner| net.corner(corner) <= height) {
        return false;
    }
    net.bisect(depth % 3).iter().all(|half| is_above(half, height, depth + 1))
}
