//! Surfaces whose pieces are stored, and a surface turned upside down.

use std::sync::Arc;

use super::bezier::{Form, Patch, Piece};
use super::mesh::Mesh;
use super::surface::{Patches, Surface};

/// One piece to a triangle. Nothing is assumed about the joins, so verdicts examine them.
pub(crate) struct Pieces {
    pub mesh: Arc<Mesh>,
    pub forms: Vec<Form>,
}

impl Patches for Pieces {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: usize) -> Patch {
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

    fn patch(&self, triangle: usize) -> Patch {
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
