//! A surface as polynomial Bézier nets, and its derivative.

use std::sync::Arc;

use glam::DVec2;

use super::height_field::Surface;
use super::loose::StoredPieces;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Triangle;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::{Form, Net};
use crate::core::mesh::{PerTriangle, TriangleId};

impl Surface {
    /// Every piece as a polynomial, in the mesh's coordinates. Fails if any piece is rational.
    pub(crate) fn polynomial_pieces(&self) -> Result<impl Iterator<Item = (Triangle, Net)>> {
        // The pieces are made twice, so that they need never all be in memory.
        if let Some(rational) = self.mesh().triangle_ids().find(|&triangle| self.polynomials_on(triangle).is_none()) {
            let message = "this needs polynomial patches, and the surface is rational, so it exports only as a mesh";
            let error = Error::new(ErrorKind::Unsupported, message);
            // Only a fit has blends. A weighted net has no scheme to change.
            let is_fitted = self.patch(rational).pieces().any(|(_, piece)| matches!(piece.form, Form::Blend(_)));
            return Err(if is_fitted { error.with_remedy(Remedy::UseScheme("powell-sabin")) } else { error });
        }
        Ok(self.mesh().triangle_ids().filter_map(|triangle| self.polynomials_on(triangle)).flatten())
    }

    /// The pieces on one triangle, or `None` if any is rational.
    fn polynomials_on(&self, triangle: TriangleId) -> Option<Vec<(Triangle, Net)>> {
        let mut polynomials = Vec::new();
        let patch = self.patch(triangle);
        let snap = self.snap(triangle, &patch);
        for (_, piece) in patch.pieces() {
            let mut net = piece.form.as_polynomial(ROUNDING * self.magnitude(triangle, &patch))?;
            // On their own the pieces no longer know which of their ordinates are under zero by rounding alone.
            for ordinate in &mut net.ordinates {
                *ordinate = snap.apply(*ordinate);
            }
            polynomials.push((piece.triangle, net));
        }
        Some(polynomials)
    }

    /// The derivative along a direction, or `None` unless the surface has one polynomial to a triangle.
    pub(crate) fn derivative(&self, direction: DVec2) -> Option<Self> {
        let mut forms: PerTriangle<Form> = PerTriangle::default();
        let mut scale = 0.0;
        for (triangle, net) in self.polynomial_pieces().ok()? {
            let derivative = net.derivative(triangle.direction(direction)).at_least_linear();
            for ordinate in &derivative.ordinates {
                scale = ordinate.abs().max(scale);
            }
            forms.push(Form::Polynomial(derivative));
        }
        if forms.len() != self.triangle_count() {
            return None;
        }
        let pieces = StoredPieces { mesh: self.patches.mesh().clone(), forms };
        Some(Self::new(Arc::new(pieces), scale))
    }
}
