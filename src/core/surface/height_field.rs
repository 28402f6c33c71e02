//! The `Surface` type, its evaluation at a point, and what a scheme provides to make one.

use std::fmt;
use std::sync::Arc;

use glam::DVec2;

use crate::core::base::geometry::{Bounds, Tangent};
use crate::core::bezier::{Form, Patch, Sample};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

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

    /// −s(x, y), which is convex where s is concave.
    pub(crate) fn mirrored(&self) -> Self {
        Self::new(Arc::new(Mirrored(self.patches.clone())), self.scale)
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

    /// Carries a sample on the border a short way outwards, on its tangent plane. The piece itself could turn there, and
    /// take a slope that no verdict has seen. The height keeps its bounds, and does not turn negative.
    pub(super) fn continued(&self, on_border: Sample, offset: DVec2) -> Sample {
        let z = on_border.z + on_border.gradient.dot(offset);
        let floor = if on_border.z >= 0.0 { self.range[0].max(0.0) } else { self.range[0] };
        Sample { z: z.max(floor).min(self.range[1]), ..on_border }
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

/// A patch for each triangle of a mesh. Patches are made on demand, so that memory stays near that of the data.
pub(crate) trait Patches: Send + Sync {
    fn mesh(&self) -> &Arc<Mesh>;

    fn patch(&self, triangle: TriangleId) -> Patch;

    /// The tangent plane at each vertex, if these are at hand.
    fn tangents(&self) -> Option<&PerVertex<Tangent>> {
        None
    }

    /// Whether the construction itself makes every join C¹. Otherwise verdicts examine the joins.
    fn is_smooth_by_construction(&self) -> bool;

    /// Whether a split triangle lies at a sharp crease, so that its own pieces need not join smoothly either.
    fn is_kinked(&self, _triangle: TriangleId) -> bool {
        false
    }

    fn provenance(&self, _triangle: TriangleId) -> Provenance {
        Provenance::Own
    }

    /// The patches that these were subdivided from.
    fn coarser(&self) -> Option<Arc<dyn Patches>> {
        None
    }

    /// The triangle of [`Self::coarser`] whose patch this one is a part of, unless an edit has changed it since.
    fn parent(&self, _triangle: TriangleId) -> Option<TriangleId> {
        None
    }
}

/// The numbers that a patch's ordinates were computed from, whose rounding they carry.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Provenance {
    /// The data at its own corners and around them.
    Own,
    /// The ordinates of a coarser patch, which were at most this large.
    Coarser(f64),
    /// All of the data, through one system of equations.
    Whole,
    /// Nobody knows, since the patch came from a file or a net.
    Unknown,
}

/// A surface upside down. It negates each patch as it is asked for.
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

    fn is_kinked(&self, triangle: TriangleId) -> bool {
        self.0.is_kinked(triangle)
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
