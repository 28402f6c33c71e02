//! Closes a surface into a solid, with upright walls from its border down to an underside.
//!
//! Where the border touches itself, four walls would meet in one edge and the solid would have no thickness. That is
//! refused.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::flat_mesh::FlatMesh;
use super::shading::SharpCorner;
use super::sheet::{Sheet, place};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::next;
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

/// The refusal of a border that touches itself at a point in the user's coordinates.
pub(crate) fn pinched(point: DVec2) -> Error {
    let message = format!(
        "the border touches itself at {}, where a solid would have no thickness; \
         move the outline or the hole there, or export a sheet",
        place(point)
    );
    Error::new(ErrorKind::BadDomain, message)
}

impl FlatMesh {
    /// Adds the underside and the walls. Each new facet has the parent of the facet above it.
    pub fn close(&mut self, underside: Underside) -> Result<()> {
        let mut border: Vec<[u32; 2]> = self.border();
        border.sort_unstable();
        if let Some(pair) = border.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
            return Err(pinched(self.points[pair[0][0] as usize].truncate()));
        }

        // The underside is a copy of the top, so the point under point `i` is `i + below`.
        let below = self.points.len() as u32;
        let top_count: usize = self.triangles.len();
        self.add_underside(underside);
        for facet in 0..top_count {
            let [a, b, c] = self.triangles[facet];
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if border.binary_search(&[from, to]).is_ok() {
                    self.add_wall([from, to], below, facet);
                }
            }
        }
        Ok(())
    }

    fn add_underside(&mut self, underside: Underside) {
        let below = self.points.len() as u32;
        for point in 0..self.points.len() {
            self.points.push(underside.below(self.points[point]));
            self.normals.push(match underside {
                Underside::Base(_) => DVec3::NEG_Z,
                Underside::Lowered(_) => -self.normals[point],
            });
        }
        let top_count: usize = self.triangles.len();
        for facet in 0..top_count {
            let [a, b, c] = self.triangles[facet];
            self.triangles.push([c + below, b + below, a + below]);
        }
        self.parents.extend_from_within(..);
        if let Underside::Lowered(_) = underside {
            for index in 0..self.sharp_corners.len() {
                let SharpCorner { facet, corner, normal } = self.sharp_corners[index];
                self.sharp_corners.push(SharpCorner { facet: facet + top_count, corner: 2 - corner, normal: -normal });
            }
        }
    }

    /// Two facets under an edge of the border, which belongs to the facet `above`.
    fn add_wall(&mut self, [from, to]: [u32; 2], below: u32, above: usize) {
        let along: DVec3 = self.points[to as usize] - self.points[from as usize];
        let normal: DVec3 = along.cross(DVec3::Z).normalize_or(DVec3::X);
        for corners in [[from, from + below, to + below], [from, to + below, to]] {
            let facet: usize = self.triangles.len();
            self.sharp_corners.extend((0..3).map(|corner| SharpCorner { facet, corner, normal }));
            self.triangles.push(corners);
            self.parents.push(self.parents[above]);
        }
    }

    /// Prepares a closed mesh for a file that has no indices, whose readers join the points that are equal in single
    /// precision once `origin` is subtracted. Facets that collapse are dropped, and so are the sharp corners.
    pub fn weld_in_single_precision(&mut self, origin: DVec3) -> Result<()> {
        self.sharp_corners.clear();
        let mut first_at: HashMap<[u32; 3], u32> = HashMap::with_capacity(self.points.len());
        let mut welded: Vec<u32> = Vec::with_capacity(self.points.len());
        for (index, &point) in (0..).zip(&self.points) {
            // Adding zero turns -0 into 0.
            let bits: [u32; 3] = ((point - origin).as_vec3() + 0.0).to_array().map(f32::to_bits);
            welded.push(*first_at.entry(bits).or_insert(index));
        }
        if first_at.len() == self.points.len() {
            return Ok(());
        }

        let parents: Vec<_> = std::mem::take(&mut self.parents);
        for (corners, parent) in std::mem::take(&mut self.triangles).into_iter().zip(parents) {
            let corners: [u32; 3] = corners.map(|point| welded[point as usize]);
            if (0..3).all(|corner| corners[corner] != corners[next(corner)]) {
                self.triangles.push(corners);
                self.parents.push(parent);
            }
        }
        let mut edges: Vec<[u32; 2]> = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        edges.sort_unstable();
        let Some(pair) = edges.windows(2).find(|pair| pair[0] == pair[1]) else { return Ok(()) };
        let message = format!(
            "single precision cannot keep the solid's points apart at {}; use .ply or .obj",
            place(self.points[pair[0][0] as usize].truncate())
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

impl Sheet {
    /// A point that the border of one part passes twice, in the mesh's coordinates.
    pub fn pinch(&self) -> Option<DVec2> {
        for part in &self.parts {
            let mut starts: Vec<usize> = Vec::new();
            for face in part.iter().map(|&face| &self.faces[face]) {
                starts.extend((0..3).filter(|&side| face.twins[side].is_none()).map(|side| face.vertices[side]));
            }
            starts.sort_unstable_by_key(|&vertex| self.point_of_vertex[vertex]);
            let is_one_point = |pair: &&[usize]| self.point_of_vertex[pair[0]] == self.point_of_vertex[pair[1]];
            if let Some(pair) = starts.windows(2).find(is_one_point) {
                return Some(self.vertices[pair[0]].truncate());
            }
        }
        None
    }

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
