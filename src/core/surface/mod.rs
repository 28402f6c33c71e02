//! A surface: a mesh whose triangles hold Bézier pieces.

pub(crate) mod flat_mesh;
pub(crate) mod grid;
pub(crate) mod stored;

use std::sync::Arc;

use glam::DVec2;

use crate::core::base::geometry::{Bounds, Tangent, greater, lesser};
use crate::core::bezier::{Patch, Sample};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

/// Values this far under zero, as a share of the largest height, are rounding.
pub(crate) const POSITIVITY_TOLERANCE: f64 = 1e-13;

/// What a scheme provides. Patches are made on demand, so that memory stays near that of the data.
pub(crate) trait Patches: Send + Sync {
    fn mesh(&self) -> &Arc<Mesh>;

    fn patch(&self, triangle: TriangleId) -> Patch;

    /// The tangent plane at each vertex, if these are at hand.
    fn tangents(&self) -> Option<&PerVertex<Tangent>> {
        None
    }

    /// Whether the construction itself makes every join C¹. Otherwise verdicts examine the joins.
    fn is_smooth_by_construction(&self) -> bool;
}

/// A height field z = s(x, y) over a closed, triangulated domain. Cloning is cheap.
#[derive(Clone)]
pub struct Surface {
    pub(crate) patches: Arc<dyn Patches>,
    /// The size of the heights, to which tolerances are relative.
    pub(crate) scale: f64,
    /// Bounds that rounding must not cross.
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
        let (local, frame) = (self.mesh().bounds(), self.mesh().frame);
        Bounds { min: frame.to_user(local.min), max: frame.to_user(local.max) }
    }

    /// Moves a height that has crossed zero or a bound by rounding alone back onto it.
    #[inline]
    pub(crate) fn snapped(&self, z: f64) -> f64 {
        let tolerance = POSITIVITY_TOLERANCE * self.scale;
        let signed = if z >= -tolerance { greater(z, 0.0) } else { z };
        let bounded = lesser(greater(signed, self.range[0]), self.range[1]);
        if (bounded - z).abs() <= tolerance { bounded } else { z }
    }

    pub(crate) fn sample(&self, point: DVec2) -> Option<Sample> {
        let point = self.mesh().frame.to_mesh(point);
        let (triangle, at) = self.mesh().locate(point)?;
        let sample = self.patch(triangle).sample(at);
        let slopes =
            self.mesh().beside_needle(triangle, point).map_or(sample, |(beside, at)| self.patch(beside).sample(at));
        Some(Sample { z: self.snapped(sample.z), ..slopes })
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
        self.sample(DVec2::new(x, y)).map(|Sample { hessian, .. }| [hessian.xx, hessian.xy, hessian.yy])
    }
}
