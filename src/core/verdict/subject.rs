//! The triangle under examination.

use crate::core::bezier::Patch;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// One triangle of a surface, with its patch made once for all the tests.
pub(super) struct Subject<'a> {
    pub surface: &'a Surface,
    pub triangle: TriangleId,
    pub patch: Patch,
}

impl<'a> Subject<'a> {
    pub fn new(surface: &'a Surface, triangle: TriangleId) -> Self {
        Self { surface, triangle, patch: surface.patch(triangle) }
    }
}
