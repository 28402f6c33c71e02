//! A surface turned upside down.

use std::sync::Arc;

use super::height_field::Surface;
use super::patches::{Patches, Provenance};
use crate::core::bezier::{Form, Patch};
use crate::core::mesh::{Mesh, TriangleId};

impl Surface {
    /// −s(x, y), which is convex where s is concave.
    pub(crate) fn mirrored(&self) -> Self {
        Self::new(Arc::new(Mirrored(self.patches.clone())), self.scale)
    }
}

/// Negates each patch as it is asked for.
struct Mirrored(Arc<dyn Patches>);

impl Patches for Mirrored {
    fn mesh(&self) -> &Arc<Mesh> {
        self.0.mesh()
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        let mut patch = self.0.patch(triangle);
        match &mut patch {
            Patch::Split(six) => negate(six.ordinates.as_flattened_mut()),
            Patch::Whole(piece) => negate_form(&mut piece.form),
        }
        patch
    }

    fn is_smooth_by_construction(&self) -> bool {
        self.0.is_smooth_by_construction()
    }

    fn provenance(&self, triangle: TriangleId) -> Provenance {
        self.0.provenance(triangle)
    }
}

fn negate_form(form: &mut Form) {
    match form {
        Form::Polynomial(net) => negate(&mut net.ordinates),
        Form::Rational(rational) => negate(&mut rational.numerator.ordinates),
        Form::Blend(blend) => {
            negate(&mut blend.boundary);
            negate(&mut blend.inner);
            negate(&mut blend.pull.lifts);
        }
    }
}

fn negate(ordinates: &mut [f64]) {
    for ordinate in ordinates {
        *ordinate = -*ordinate;
    }
}
