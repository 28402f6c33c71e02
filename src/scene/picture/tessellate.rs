//! Samples a surface for drawing: heights and true slopes on a lattice in every piece.
//!
//! It runs at every step of a slider or a drag. The vertices come in chunks, so that an edit redoes only a few.

use std::sync::Arc;

use glam::{DVec3, U8Vec3};
use rayon::prelude::*;

use super::coarse::{Cluster, CoarseMesh};
use super::fill;
use crate::core::base::geometry::{CENTROID, CORNERS, Tangent, Triangle};
use crate::core::bezier::{Sample, abscissa, index, indices, lattice_cells};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};
use crate::core::surface::Surface;
use crate::core::verdict::{Report, Verdict};
use crate::document::view::{Colouring, Stage};
use crate::render::scene::{Chunk, DASHED, DOTTED, NO_FLAG, OUTLINED, SurfaceVertex};

/// About how many flat triangles a surface is drawn with, unless it has more of its own.
const BUDGET: usize = 60_000;
/// The most steps along the edge of a lattice. Even a piece that fills the screen looks smooth with these.
const MOST_STEPS: usize = 96;
/// Few enough that an edit redoes little, and enough that a large surface needs few draw calls.
const TRIANGLES_PER_CHUNK: usize = 256;
/// Each chunk takes two buffers, and drivers allow only so many. On a larger surface the chunks grow instead.
pub(super) const MOST_CHUNKS: usize = 2_048;
/// A surface with more triangles is drawn coarsely. These take 600 MB, and are as many as subdivision can make.
const MOST_TRIANGLES: usize = 5_000_000;
/// The most triangles of a coarse surface. Their 216 MB of vertices fit in one buffer on any adapter.
const MOST_COARSE_TRIANGLES: usize = 2_000_000;

pub(super) struct Tessellator<'a> {
    surface: &'a Surface,
    mesh: &'a Mesh,
    /// The verdicts to flag.
    report: Option<&'a Report>,
    stage: Stage,
    /// Takes a margin from the data's units to the scene's.
    margin_scale: f64,
    colouring: Colouring,
    sampling: Sampling<'a>,
    /// The barycentric coordinates of the points of one lattice.
    lattice: Vec<DVec3>,
    /// The flat triangles between those points, three indices to each.
    cells: Vec<u32>,
}

/// What a lattice is laid over.
#[derive(Clone, Copy)]
enum Sampling<'a> {
    /// Each piece of each triangle.
    Pieces,
    /// Each triangle, across pieces that are too small to see.
    Triangles,
    /// Each triangle, when the lattice is only its corners. Their tangent planes then spare building its patch.
    Corners(&'a PerVertex<Tangent>),
}

/// A triangle of the mesh on its way into a chunk.
#[derive(Clone, Copy)]
struct Flagged {
    triangle: Triangle,
    flag: u8,
}

impl<'a> Tessellator<'a> {
    pub fn new(surface: &'a Surface, report: Option<&'a Report>, stage: Stage, colouring: Colouring) -> Self {
        let piece_count = surface.triangle_count() * surface.patch(TriangleId::new(0)).pieces().count();
        let shows_pieces = piece_count <= BUDGET;
        let lattice_count = if shows_pieces { piece_count } else { surface.triangle_count() };
        let steps = (BUDGET / lattice_count).isqrt().clamp(1, MOST_STEPS);
        let sampling = if shows_pieces {
            Sampling::Pieces
        } else if steps == 1
            && !colouring.is_curvature()
            && let Some(tangents) = surface.patches.tangents()
        {
            Sampling::Corners(tangents)
        } else {
            Sampling::Triangles
        };
        let lattice = indices(steps).map(abscissa).collect();
        let cells = lattice_cells(steps).flatten().map(|at| index(at) as u32).collect();
        let margin_scale = report.map_or(0.0, |report| fill::scene_per_unit(&report.question, stage));
        Self { surface, mesh: surface.mesh(), report, stage, margin_scale, colouring, sampling, lattice, cells }
    }

    pub fn chunks(&self) -> Vec<Arc<Chunk>> {
        if self.is_coarse() {
            return vec![Arc::new(self.coarse_chunk(MOST_COARSE_TRIANGLES))];
        }
        let count = self.surface.triangle_count().div_ceil(self.chunk_size());
        (0..count).into_par_iter().map(|number| Arc::new(self.chunk(number))).collect()
    }

    /// Keeps the chunks that hold none of the `changed` triangles, which are in order.
    pub fn amend(&self, earlier: &[Arc<Chunk>], changed: &[TriangleId]) -> Vec<Arc<Chunk>> {
        if self.is_coarse() {
            return self.chunks();
        }
        let mut stale: Vec<usize> = changed.iter().map(|triangle| triangle.index() / self.chunk_size()).collect();
        stale.dedup();
        let fresh: Vec<Arc<Chunk>> = stale.par_iter().map(|&number| Arc::new(self.chunk(number))).collect();
        let mut chunks = earlier.to_vec();
        for (number, chunk) in stale.into_iter().zip(fresh) {
            chunks[number] = chunk;
        }
        chunks
    }

    fn is_coarse(&self) -> bool {
        self.surface.triangle_count() > MOST_TRIANGLES
    }

    /// How many of the surface's triangles go into a chunk.
    fn chunk_size(&self) -> usize {
        self.surface.triangle_count().div_ceil(MOST_CHUNKS).max(TRIANGLES_PER_CHUNK)
    }

    /// The whole surface in at most `most_triangles` flat ones, whose corners lie on it.
    pub fn coarse_chunk(&self, most_triangles: usize) -> Chunk {
        let coarse = CoarseMesh::of(self.mesh, most_triangles, |triangle| self.flag(triangle));
        let merged: Vec<SurfaceVertex> =
            coarse.clusters.par_iter().map(|&cluster| self.coarse_vertex(cluster)).collect();
        // Triangles share no vertices, because a flag that faded across one would pass for another flag.
        let mut vertices = Vec::with_capacity(3 * coarse.triangles.len());
        for clusters in coarse.triangles {
            let corners = clusters.map(|cluster| merged[cluster as usize]);
            let flag = corners.iter().map(|corner| corner.flag).max().unwrap_or(NO_FLAG);
            vertices.extend(corners.map(|corner| SurfaceVertex { flag, ..corner }));
        }
        Chunk { indices: (0..vertices.len() as u32).collect(), vertices }
    }

    fn coarse_vertex(&self, cluster: Cluster) -> SurfaceVertex {
        let flagged = Flagged { triangle: self.mesh.triangle(cluster.triangle), flag: cluster.flag };
        let at = CORNERS[cluster.corner];
        let vertex = self.vertex(flagged, at, CENTROID, self.surface.patch(cluster.triangle).sample(at));
        // The coarse edges are not the surface's, so every vertex claims to be far from an edge and none is drawn.
        SurfaceVertex { in_triangle: as_bytes(CENTROID).into(), ..vertex }
    }

    fn chunk(&self, number: usize) -> Chunk {
        let start = number * self.chunk_size();
        let end = self.surface.triangle_count().min(start + self.chunk_size());
        let mut chunk = Chunk::default();
        chunk.vertices.reserve((end - start) * self.lattice.len());
        chunk.indices.reserve((end - start) * self.cells.len());
        for triangle in start..end {
            self.add_triangle(&mut chunk, TriangleId::new(triangle));
        }
        chunk
    }

    fn add_triangle(&self, chunk: &mut Chunk, id: TriangleId) {
        let flagged = Flagged { triangle: self.mesh.triangle(id), flag: self.flag(id) };
        let fills_by_bend =
            flagged.flag == OUTLINED && self.report.is_some_and(|report| report.question.is_about_bend());
        match self.sampling {
            Sampling::Pieces => {
                for (corners, piece) in self.surface.patch(id).pieces() {
                    // Second derivatives are dear, and only curvature and its faults need them.
                    if fills_by_bend || self.colouring.is_curvature() {
                        self.add_lattice(chunk, flagged, corners, |at| piece.sample(at));
                    } else {
                        self.add_lattice(chunk, flagged, corners, |at| piece.tangent(at));
                    }
                }
            }
            Sampling::Corners(tangents) => {
                let first = chunk.vertices.len();
                let vertices = self.mesh.corners(id);
                let at_corner = |at: DVec3| {
                    let Tangent { z, gradient } = tangents[vertices[at.max_position()]];
                    Sample { z, gradient, ..Sample::default() }
                };
                self.add_lattice(chunk, flagged, DVec3::AXES, at_corner);
                // A triangle this small is filled evenly, by its worst bend.
                if fills_by_bend && let Some(margin) = self.report.and_then(|report| report.least_margin_on(id)) {
                    for vertex in &mut chunk.vertices[first..] {
                        vertex.margin = (margin * self.margin_scale) as f32;
                    }
                }
            }
            Sampling::Triangles => {
                let patch = self.surface.patch(id);
                self.add_lattice(chunk, flagged, DVec3::AXES, |at| patch.sample(at));
            }
        }
    }

    fn flag(&self, triangle: TriangleId) -> u8 {
        let Some(report) = self.report else { return NO_FLAG };
        match report.verdict_on(triangle) {
            Verdict::Violated => OUTLINED,
            Verdict::Undecided if report.is_pending(triangle) => DASHED,
            Verdict::Undecided => DOTTED,
            Verdict::Proven => NO_FLAG,
        }
    }

    /// Zero where nothing is to be filled.
    #[inline]
    fn margin(&self, flagged: Flagged, sample: &Sample) -> f32 {
        match self.report {
            Some(report) if flagged.flag == OUTLINED => {
                (report.question.margin(sample).unwrap_or(0.0) * self.margin_scale) as f32
            }
            _ => 0.0,
        }
    }

    /// Lays the lattice over a piece whose corners are barycentric in the triangle. `sample` takes a point that is
    /// barycentric in the piece.
    fn add_lattice(
        &self,
        chunk: &mut Chunk,
        flagged: Flagged,
        [a, b, c]: [DVec3; 3],
        sample: impl Fn(DVec3) -> Sample,
    ) {
        let first = chunk.vertices.len() as u32;
        chunk.indices.extend(self.cells.iter().map(|corner| first + corner));
        chunk.vertices.extend(self.lattice.iter().map(|&in_piece| {
            let in_triangle = a * in_piece.x + b * in_piece.y + c * in_piece.z;
            self.vertex(flagged, in_triangle, in_piece, sample(in_piece))
        }));
    }

    #[inline]
    fn vertex(&self, flagged: Flagged, in_triangle: DVec3, in_piece: DVec3, sample: Sample) -> SurfaceVertex {
        let in_data = self.mesh.frame.to_user(flagged.triangle.point(in_triangle)).extend(sample.z);
        let slope_in_scene = sample.gradient * self.stage.scale.z / self.stage.scale.truncate();
        SurfaceVertex {
            position: self.stage.scene_from_data(in_data).as_vec3().into(),
            slope: slope_in_scene.as_vec2().into(),
            shade: self.colouring.of(sample) as f32,
            in_triangle: as_bytes(in_triangle).into(),
            flag: flagged.flag,
            in_piece: as_bytes(in_piece).extend(0).into(),
            margin: self.margin(flagged, &sample),
        }
    }
}

/// Barycentric coordinates out of 255, rounded to the nearest.
#[inline]
fn as_bytes(barycentric: DVec3) -> U8Vec3 {
    (barycentric * f64::from(u8::MAX) + 0.5).as_u8vec3()
}
