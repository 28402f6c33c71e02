//! Surfaces whose pieces are stored, and surfaces made from other surfaces.

use std::sync::Arc;

use glam::DVec2;

use super::{Patches, Surface};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::data::sites::coincident_groups;
use crate::core::mesh::{Frame, Mesh, PerTriangle, PerVertex, TriangleId, VertexId};

/// One piece to a triangle. Nothing is assumed about the joins, so verdicts examine them.
pub(crate) struct StoredPieces {
    pub mesh: Arc<Mesh>,
    pub forms: PerTriangle<Form>,
}

impl StoredPieces {
    /// Joins loose pieces, in the user's coordinates, wherever their corners coincide.
    pub fn welded(pieces: Vec<(Triangle, Form)>) -> Result<Self> {
        let corners: Vec<DVec2> = pieces.iter().flat_map(|(triangle, _)| triangle.0).collect();
        let frame = Frame::around(Bounds::of(corners.iter().copied()));
        let mut first_of: Vec<usize> = (0..corners.len()).collect();
        coincident_groups(&corners)
            .iter()
            .for_each(|group| group.iter().for_each(|&corner| first_of[corner] = group[0]));
        let (mut points, mut vertices): (PerVertex<DVec2>, Vec<VertexId>) = (PerVertex::default(), Vec::new());
        for (corner, &first) in first_of.iter().enumerate() {
            vertices.push(if first == corner { VertexId::new(points.len()) } else { vertices[first] });
            points.extend((first == corner).then(|| frame.to_mesh(corners[corner])));
        }
        let anticlockwise = |((_, form), &[a, b, c]): ((Triangle, Form), &[VertexId; 3])| {
            let area = Triangle([a, b, c].map(|vertex| points[vertex])).double_area();
            // A piece too thin to tell its corners apart covers nothing.
            (area != 0.0).then(|| if area > 0.0 { ([a, b, c], form) } else { ([a, c, b], form.reversed()) })
        };
        let (triangles, forms): (Vec<[VertexId; 3]>, Vec<Form>) =
            pieces.into_iter().zip(vertices.as_chunks().0).filter_map(anticlockwise).unzip();
        ensure!(!forms.is_empty(), BadDomain, "the patches cover no area");
        let mesh = Mesh::new(frame, points, triangles.into());
        if let Some([a, b]) = mesh.overlap() {
            return Err(Error::new(
                ErrorKind::BadDomain,
                format!("patches {} and {} overlap in plan, so they are no height field", a.index() + 1, b.index() + 1),
            ));
        }
        Ok(Self { mesh: Arc::new(mesh), forms: forms.into() })
    }
}

impl Surface {
    /// Every piece as a polynomial, in the mesh's coordinates.
    pub(crate) fn polynomial_pieces(&self) -> Result<impl Iterator<Item = (Triangle, Net)>> {
        let of_patch = |triangle: TriangleId| -> Vec<Option<(Triangle, Net)>> {
            self.patch(triangle)
                .pieces()
                .map(|(_, piece)| Some((piece.triangle, piece.form.as_polynomial(1e-13 * self.scale)?)))
                .collect()
        };
        let is_polynomial = self.mesh().triangle_ids().flat_map(of_patch).all(|piece| piece.is_some());
        if !is_polynomial {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "this needs polynomial patches, and the surface is rational, so it exports only as a mesh",
            )
            .with_remedy(Remedy::UseScheme("powell-sabin")));
        }
        Ok(self.mesh().triangle_ids().flat_map(of_patch).flatten())
    }

    /// The derivative of a surface that has one polynomial to a triangle.
    pub(crate) fn derivative(&self, direction: DVec2) -> Option<Self> {
        let net = |(triangle, net): (Triangle, Net)| net.derivative(triangle.direction(direction)).at_least_linear();
        let nets: Vec<Net> = self.polynomial_pieces().ok()?.map(net).collect();
        let scale = nets.iter().flat_map(|net| &net.ordinates).fold(0.0, |largest, b| b.abs().max(largest));
        let forms: PerTriangle<Form> = nets.into_iter().map(Form::Polynomial).collect();
        (forms.len() == self.triangle_count())
            .then(|| Self::new(Arc::new(StoredPieces { mesh: self.patches.mesh().clone(), forms }), scale))
    }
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
}

struct Mirrored(Arc<dyn Patches>);

impl Surface {
    /// −s(x, y), which is convex where s is concave.
    pub(crate) fn mirrored(&self) -> Self {
        Self::new(Arc::new(Mirrored(self.patches.clone())), self.scale)
    }
}

impl Patches for Mirrored {
    fn mesh(&self) -> &Arc<Mesh> {
        self.0.mesh()
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        let negate = |ordinates: &mut [f64]| ordinates.iter_mut().for_each(|ordinate| *ordinate = -*ordinate);
        let mut patch = self.0.patch(triangle);
        match &mut patch {
            Patch::Split(six) => negate(six.ordinates.as_flattened_mut()),
            Patch::Whole(piece) => match &mut piece.form {
                Form::Polynomial(net) => negate(&mut net.ordinates),
                Form::Rational(rational) => negate(&mut rational.numerator.ordinates),
                Form::Blend(blend) => {
                    [&mut blend.boundary[..], &mut blend.inner, &mut blend.pull.lifts].into_iter().for_each(negate)
                }
            },
        }
        patch
    }

    fn is_smooth_by_construction(&self) -> bool {
        self.0.is_smooth_by_construction()
    }
}
