//! Patches that come one by one, from a file or from nets, joined into a mesh.

use std::sync::Arc;

use glam::DVec2;

use super::height_field::{Patches, Provenance};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::bezier::{Form, Patch, Piece};
use crate::core::data::sites::coincident_groups;
use crate::core::mesh::{Frame, Mesh, PerTriangle, PerVertex, TriangleId, VertexId};

/// They need not even meet at one height.
pub(crate) struct LoosePieces(StoredPieces);

impl LoosePieces {
    /// Joins loose pieces, in the user's coordinates, wherever their corners coincide.
    pub fn welded(pieces: Vec<(Triangle, Form)>) -> Result<Self> {
        let corners: Vec<DVec2> = pieces.iter().flat_map(|(triangle, _)| triangle.0).collect();
        let frame = Frame::around(Bounds::of(corners.iter().copied()));
        let (points, vertex_of_corner) = weld(&corners, &frame);

        let mut triangles: PerTriangle<[VertexId; 3]> = PerTriangle::default();
        let mut forms: PerTriangle<Form> = PerTriangle::default();
        for ((_, form), &[a, b, c]) in pieces.into_iter().zip(vertex_of_corner.as_chunks().0) {
            let area = Triangle([points[a], points[b], points[c]]).double_area();
            // A piece too thin to tell its corners apart covers nothing.
            if area == 0.0 {
                continue;
            }
            if area > 0.0 {
                triangles.push([a, b, c]);
                forms.push(form);
            } else {
                triangles.push([a, c, b]);
                forms.push(form.reversed());
            }
        }
        ensure!(!forms.is_empty(), BadDomain, "the patches cover no area");

        let mesh = Mesh::new(frame, points, triangles);
        if let Some(overlapping) = mesh.overlap() {
            let [first, second] = overlapping.map(|triangle| triangle.index() + 1);
            let message = format!("patches {first} and {second} overlap in plan, so they are no height field");
            return Err(Error::new(ErrorKind::BadDomain, message));
        }
        Ok(Self(StoredPieces { mesh: Arc::new(mesh), forms }))
    }
}

/// Makes one vertex of corners that coincide. Returns the vertices in the mesh's coordinates, and each corner's vertex.
fn weld(corners: &[DVec2], frame: &Frame) -> (PerVertex<DVec2>, Vec<VertexId>) {
    let mut first_of_group: Vec<usize> = (0..corners.len()).collect();
    for group in coincident_groups(corners) {
        for &corner in &group {
            first_of_group[corner] = group[0];
        }
    }
    let mut points: PerVertex<DVec2> = PerVertex::default();
    let mut vertex_of_corner: Vec<VertexId> = Vec::with_capacity(corners.len());
    for (corner, first) in first_of_group.into_iter().enumerate() {
        if first == corner {
            vertex_of_corner.push(VertexId::new(points.len()));
            points.push(frame.to_mesh(corners[corner]));
        } else {
            vertex_of_corner.push(vertex_of_corner[first]);
        }
    }
    (points, vertex_of_corner)
}

impl Patches for LoosePieces {
    fn mesh(&self) -> &Arc<Mesh> {
        self.0.mesh()
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        self.0.patch(triangle)
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }

    fn provenance(&self, _: TriangleId) -> Provenance {
        Provenance::Unknown
    }
}

/// One piece to a triangle. Nothing is assumed about the joins, so verdicts examine them.
pub(crate) struct StoredPieces {
    pub mesh: Arc<Mesh>,
    pub forms: PerTriangle<Form>,
}

impl Patches for StoredPieces {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        Patch::Whole(Piece { triangle: self.mesh.triangle(triangle), form: self.forms[triangle].clone() })
    }

    fn is_smooth_by_construction(&self) -> bool {
        false
    }

    fn provenance(&self, _: TriangleId) -> Provenance {
        Provenance::Whole
    }
}
