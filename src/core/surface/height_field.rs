//! The `Surface` type, and its evaluation at a point.

use std::fmt;
use std::sync::Arc;

use glam::DVec2;

use super::patches::Patches;
use crate::core::base::geometry::Bounds;
use crate::core::bezier::{Patch, Sample};
use crate::core::mesh::{Mesh, TriangleId};

/// A height field z = s(x, y) over a closed, triangulated domain. Cloning is cheap.
#[derive(Clone)]
pub struct Surface {
    pub(crate) patches: Arc<dyn Patches>,
    /// The size of the heights.
    pub(crate) scale: f64,
    /// The least and greatest height, which rounding must not cross.
    pub(crate) range: [f64; 2],
}

impl Surface {
    pub(crate) fn new(patches: Arc<dyn Patches>, scale: f64) -> Self {
        Self { patches, scale, range: [f64::NEG_INFINITY, f64::INFINITY] }
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        self.patches.mesh()
    }

    pub(crate) fn patch(&self, triangle: TriangleId) -> Patch {
        self.patches.patch(triangle)
    }

    /// The number of triangles in the domain.
    pub fn triangle_count(&self) -> usize {
        self.mesh().triangles.len()
    }

    /// The domain's bounding box, in the user's coordinates.
    pub(crate) fn bounds(&self) -> Bounds {
        let mesh = self.mesh();
        let local = mesh.bounds();
        Bounds { min: mesh.frame.to_user(local.min), max: mesh.frame.to_user(local.max) }
    }

    /// How many times y is stretched in a picture: as distances are measured, if that brings the domain nearer a square.
    pub(crate) fn drawn_y_scale(&self) -> f64 {
        let size = self.bounds().size();
        let y_scale = self.mesh().frame.y_scale;
        let lopsidedness = |scale: f64| (size.x / (size.y * scale)).ln().abs();
        if lopsidedness(y_scale) < lopsidedness(1.0) { y_scale } else { 1.0 }
    }

    /// The height and derivatives at a point in the user's coordinates, or `None` outside the domain.
    pub(crate) fn sample(&self, point: DVec2) -> Option<Sample> {
        self.sample_in_mesh(self.mesh().frame.to_mesh(point))
    }

    /// The same for a point in the mesh's coordinates.
    pub(super) fn sample_in_mesh(&self, point: DVec2) -> Option<Sample> {
        let mesh = self.mesh();
        let (triangle, at) = mesh.locate(point)?;
        let patch = self.patch(triangle);
        let sample = patch.sample(at);
        // Derivatives across a needle are mostly rounding, so they are taken from the triangle beside it.
        let derivatives = match mesh.beside_needle(triangle, point) {
            Some((beside, at)) => self.patch(beside).sample(at),
            None => sample,
        };
        let inside = Sample { z: self.snap(triangle, &patch).apply(sample.z), ..derivatives };
        if mesh.frame.reach == mesh.frame.tolerance {
            return Some(inside);
        }
        let beyond = point - patch.triangle().point(at);
        Some(if beyond.length() > mesh.frame.tolerance { self.continued(inside, beyond) } else { inside })
    }

    /// Carries a sample on the border a short way outwards. The height keeps its bounds, and does not turn negative.
    pub(super) fn continued(&self, on_border: Sample, offset: DVec2) -> Sample {
        let turn = on_border.hessian.times(offset);
        let z = on_border.z + (on_border.gradient + turn / 2.0).dot(offset);
        let floor = if on_border.z >= 0.0 { self.range[0].max(0.0) } else { self.range[0] };
        Sample { z: z.max(floor).min(self.range[1]), gradient: on_border.gradient + turn, ..on_border }
    }

    /// The height at a point, or `None` outside the domain.
    pub fn value(&self, x: f64, y: f64) -> Option<f64> {
        self.sample(DVec2::new(x, y)).map(|sample| sample.z)
    }

    /// The slopes [dz/dx, dz/dy] at a point, or `None` outside the domain.
    pub fn gradient(&self, x: f64, y: f64) -> Option<[f64; 2]> {
        self.sample(DVec2::new(x, y)).map(|sample| sample.gradient.into())
    }

    /// The second derivatives [xx, xy, yy] at a point, or `None` outside the domain.
    /// They jump between pieces; on a join they are those of either side.
    pub fn hessian(&self, x: f64, y: f64) -> Option<[f64; 3]> {
        let hessian = self.sample(DVec2::new(x, y))?.hessian;
        Some([hessian.xx, hessian.xy, hessian.yy])
    }
}

/// A summary, since a surface can hold millions of pieces.
impl fmt::Debug for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Bounds { min, max } = self.bounds();
        f.debug_struct("Surface")
            .field("triangles", &self.triangle_count())
            .field("x", &(min.x..=max.x))
            .field("y", &(min.y..=max.y))
            .finish_non_exhaustive()
    }
}
