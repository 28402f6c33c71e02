//! Samples a surface for drawing: heights and true slopes on a lattice in every piece.

use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;

use crate::core::base::geometry::Tangent;
use crate::core::bezier::{Sample, abscissa, index, indices, lattice_cells};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;
use crate::core::verdict::{Report, Verdict};
use crate::document::view::{Colouring, Stage};
use crate::render::scene::{Chunk, DOTTED, HATCHED, NO_FLAG, SurfaceVertex};

/// About how many flat triangles a surface is drawn with, unless it has more of its own.
const BUDGET: usize = 60_000;
const FINEST: usize = 96;
const CHUNK: usize = 256;

pub(super) struct Tessellator<'a> {
    surface: &'a Surface,
    report: Option<&'a Report>,
    stage: Stage,
    colouring: Colouring,
    /// StoredPieces too small to see are sampled across, one lattice to a triangle.
    by_piece: bool,
    lattice: Vec<DVec3>,
    cells: Vec<u32>,
}

impl<'a> Tessellator<'a> {
    pub fn new(surface: &'a Surface, report: Option<&'a Report>, stage: Stage, colouring: Colouring) -> Self {
        let pieces = surface.triangle_count() * surface.patch(TriangleId::new(0)).pieces().count();
        let by_piece = pieces <= BUDGET;
        let steps = (BUDGET / if by_piece { pieces } else { surface.triangle_count() }).isqrt().clamp(1, FINEST);
        let cells = lattice_cells(steps).flatten().map(|at| index(at) as u32).collect();
        Self { surface, report, stage, colouring, by_piece, lattice: indices(steps).map(abscissa).collect(), cells }
    }

    pub fn chunks(&self) -> Vec<Arc<Chunk>> {
        (0..self.surface.triangle_count().div_ceil(CHUNK))
            .into_par_iter()
            .map(|chunk| Arc::new(self.chunk(chunk)))
            .collect()
    }

    /// Keeps the chunks that hold none of the `changed` triangles, which are in order.
    pub fn amend(&self, earlier: &[Arc<Chunk>], changed: &[TriangleId]) -> Vec<Arc<Chunk>> {
        let (mut chunks, stale): (_, Vec<usize>) = (
            earlier.to_vec(),
            changed.chunk_by(|a, b| a.index() / CHUNK == b.index() / CHUNK).map(|run| run[0].index() / CHUNK).collect(),
        );
        let fresh: Vec<Arc<Chunk>> = stale.par_iter().map(|&chunk| Arc::new(self.chunk(chunk))).collect();
        stale.into_iter().zip(fresh).for_each(|(slot, chunk)| chunks[slot] = chunk);
        chunks
    }

    fn chunk(&self, chunk: usize) -> Chunk {
        let (mesh, mut out) = (self.surface.mesh(), Chunk::default());
        let triangles = chunk * CHUNK..self.surface.triangle_count().min((chunk + 1) * CHUNK);
        out.vertices.reserve(triangles.len() * self.lattice.len());
        out.indices.reserve(triangles.len() * self.cells.len());
        // Drawn by its corners alone, a triangle needs no patch.
        let by_corners = !self.by_piece && self.lattice.len() == 3 && !self.colouring.is_curvature();
        let tangents = self.surface.patches.tangents().filter(|_| by_corners);
        for index in triangles.map(TriangleId::new) {
            let triangle = mesh.triangle(index);
            let flag = match self.report.map(|report| report.verdict_on(index)) {
                Some(Verdict::Violated) => HATCHED,
                Some(Verdict::Undecided) => DOTTED,
                _ => NO_FLAG,
            };
            let mut add = |sample: &dyn Fn(DVec3) -> Sample, [a, b, c]: [DVec3; 3]| {
                let first = out.vertices.len() as u32;
                out.indices.extend(self.cells.iter().map(|corner| first + corner));
                out.vertices.extend(self.lattice.iter().map(|&in_piece| {
                    let (in_triangle, sample) = (a * in_piece.x + b * in_piece.y + c * in_piece.z, sample(in_piece));
                    let point = mesh.frame.to_user(triangle.point(in_triangle)).extend(sample.z);
                    SurfaceVertex {
                        position: self.stage.scene_from_data(point).as_vec3().into(),
                        slope: (sample.gradient * self.stage.scale.z / self.stage.scale.truncate()).as_vec2().into(),
                        shade: self.colouring.of(sample) as f32,
                        in_triangle: (in_triangle * 255.0 + 0.5).as_u8vec3().into(),
                        flag,
                        in_piece: (in_piece * 255.0 + 0.5).as_u8vec3().extend(0).into(),
                    }
                }));
            };
            if let Some(tangents) = tangents {
                let at_corner = |at: DVec3| {
                    let Tangent { z, gradient } = tangents[mesh.corners(index)[at.max_position()]];
                    Sample { z, gradient, ..Sample::default() }
                };
                add(&at_corner, DVec3::AXES);
            } else if self.by_piece {
                self.surface.patch(index).pieces().for_each(|(corners, piece)| {
                    add(&|at| if self.colouring.is_curvature() { piece.sample(at) } else { piece.tangent(at) }, corners)
                });
            } else {
                let patch = self.surface.patch(index);
                add(&|at| patch.sample(at), DVec3::AXES);
            }
        }
        out
    }
}
