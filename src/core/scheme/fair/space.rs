//! All the Powell-Sabin splines on one mesh, as vectors of unknowns, and how much each bends.
//!
//! A vertex has three unknowns: its height, and how far its tangent plane rises along x and along y over the length of
//! its edges. So they are of one size, whatever the units and however the mesh is graded.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::hinge::Hinges;
use super::layout::Layout;
use super::sides::{StraightEnd, straight_ends};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::{CENTROID, Symmetric, Tangent, height_range};
use crate::core::base::pattern::Pattern;
use crate::core::bezier::{SixSplit, quadratic_hessian};
use crate::core::mesh::{Mesh, PerVertex, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::incentre_split;

/// The unknowns of one vertex.
pub(super) const PER_VERTEX: usize = 3;
/// Those of one triangle's corners.
pub(super) const PER_TRIANGLE: usize = 3 * PER_VERTEX;

/// Bending along a straight side costs about this many times the usual, which keeps it straight to five digits.
const STRAIGHT_SIDE_COST: f64 = 1e5;

/// How a number changes with each unknown of one triangle.
pub(super) type Rates = [f64; PER_TRIANGLE];

pub(super) struct Space {
    pub layout: Layout,
    /// The layout's.
    pub mesh: Arc<Mesh>,
    /// The mean length of each vertex's edges, as distances are measured.
    lengths: PerVertex<f64>,
    pub pattern: Pattern,
    /// The matrix of the integral of sxx² + 2·sxy² + syy².
    pub bending: Vec<f64>,
}

/// The user's height is `offset + unit·h`, where h is the height that is solved for.
#[derive(Clone, Copy)]
pub(super) struct HeightScale {
    pub offset: f64,
    pub unit: f64,
}

impl HeightScale {
    /// Maps these heights to the range from −1 to 1.
    pub fn of(heights: impl Iterator<Item = f64>) -> Self {
        let [low, high] = height_range(heights);
        let unit = [(high - low) / 2.0, high.abs()].into_iter().find(|&unit| unit > 0.0).unwrap_or(1.0);
        Self { offset: low.midpoint(high), unit }
    }

    pub fn scaled(self, z: f64) -> f64 {
        (z - self.offset) / self.unit
    }
}

impl Space {
    pub fn new(layout: Layout) -> Result<Self> {
        let mesh = layout.mesh.clone();
        let pattern =
            Pattern::new((0..PER_VERTEX * mesh.points.len()).map(|unknown| coupled_before(&mesh, unknown)))
                .ok_or_else(|| Error::new(ErrorKind::TooLarge, "there is not enough memory for the fair spline"))?;
        let lengths = mesh.vertex_ids().map(|vertex| mesh.mean_edge(vertex)).collect();
        let mut space = Self { layout, mesh, lengths, pattern, bending: Vec::new() };
        space.bending = space.bending_matrix();
        Ok(space)
    }

    pub fn size(&self) -> usize {
        self.pattern.size()
    }

    /// The numbers of a triangle's unknowns.
    pub fn unknowns(&self, triangle: TriangleId) -> [usize; PER_TRIANGLE] {
        let corners = self.mesh.corners(triangle);
        std::array::from_fn(|local| PER_VERTEX * corners[local / PER_VERTEX].index() + local % PER_VERTEX)
    }

    /// The patch of each of a triangle's unknowns, when that is 1 and the others are 0.
    pub fn basis(&self, triangle: TriangleId) -> [SixSplit; PER_TRIANGLE] {
        let (shape, split) = (self.mesh.triangle(triangle), incentre_split(&self.mesh, triangle));
        let corners = self.mesh.corners(triangle);
        std::array::from_fn(|local| {
            let corner = local / PER_VERTEX;
            let mut tangents = [Tangent::default(); 3];
            tangents[corner] = self.tangent(corners[corner], DVec3::AXES[local % PER_VERTEX]);
            SixSplit::new(shape, split, tangents)
        })
    }

    /// The tangent plane that a vertex's unknowns stand for.
    pub fn tangent(&self, vertex: VertexId, own: DVec3) -> Tangent {
        Tangent { z: own.x, gradient: self.mesh.frame.measured(DVec2::new(own.y, own.z)) / self.lengths[vertex] }
    }

    /// Undoes [`Self::tangent`].
    pub fn own_unknowns(&self, vertex: VertexId, tangent: Tangent) -> [f64; PER_VERTEX] {
        let rise = tangent.gradient / self.mesh.frame.measured(DVec2::ONE) * self.lengths[vertex];
        [tangent.z, rise.x, rise.y]
    }

    /// The tangent planes of a spline, in the user's heights.
    pub fn tangents(&self, unknowns: &[f64], scale: HeightScale) -> PerVertex<Tangent> {
        let in_user_heights = |(vertex, own): (VertexId, &[f64])| {
            let Tangent { z, gradient } = self.tangent(vertex, DVec3::from_slice(own));
            Tangent { z: scale.offset + scale.unit * z, gradient: gradient * scale.unit }
        };
        self.mesh.vertex_ids().zip(unknowns.chunks(PER_VERTEX)).map(in_user_heights).collect()
    }

    /// The mean of a spline and its mirror images. It takes out what rounding and a solver left uneven.
    pub fn symmetric(&self, mut unknowns: Vec<f64>) -> Vec<f64> {
        let images = &self.layout.images;
        let mut sums: PerVertex<(DVec3, f64)> = PerVertex::filled((DVec3::ZERO, 0.0), images.len());
        let signs = |flip: DVec2| DVec3::new(1.0, flip.x, flip.y);
        for (image, own) in images.iter().zip(unknowns.chunks(PER_VERTEX)) {
            sums[image.source].0 += DVec3::from_slice(own) * signs(image.flip);
            sums[image.source].1 += 1.0;
        }
        for (image, own) in images.iter().zip(unknowns.chunks_mut(PER_VERTEX)) {
            let (sum, count) = sums[image.source];
            (sum / count * signs(image.flip)).write_to_slice(own);
        }
        unknowns
    }

    /// Adds the matrix of a weighted sum of squares on one triangle.
    pub fn add_squares(&self, matrix: &mut [f64], triangle: TriangleId, terms: impl Iterator<Item = (f64, Rates)>) {
        let mut block = [[0.0; PER_TRIANGLE]; PER_TRIANGLE];
        for (weight, rates) in terms {
            for (row, rate) in block.iter_mut().zip(rates) {
                for (entry, other) in row.iter_mut().zip(rates) {
                    *entry += weight * rate * other;
                }
            }
        }
        let unknowns = self.unknowns(triangle);
        for (entries, row) in block.iter().zip(unknowns) {
            for (entry, column) in entries.iter().zip(unknowns) {
                if row <= column {
                    matrix[self.pattern.slot(row, column)] += entry;
                }
            }
        }
    }

    /// Each piece has a constant Hessian, so the integral is a sum of areas times squares.
    fn bending_matrix(&self) -> Vec<f64> {
        let y_scale = self.mesh.frame.y_scale;
        // Scaling a domain to unit area multiplies the integral by its area.
        let domain_area = self.mesh.area() * y_scale;
        let mut matrix = vec![0.0; self.pattern.rows.len()];
        for triangle in self.mesh.triangle_ids() {
            let basis = self.basis(triangle);
            let whole = self.mesh.measured(triangle);
            let hinge = self.layout.hinges.along(whole.point(CENTROID));
            let along = hinge.unwrap_or(DVec2::X);
            let across = along.perp();
            let across_cost = if hinge.is_some() { Hinges::SOFTNESS } else { 1.0 };
            let of_piece = |piece: usize| {
                let shape = whole.part(basis[0].split.piece(piece));
                let hessians: [Symmetric; PER_TRIANGLE] =
                    basis.each_ref().map(|six| shape.hessian(quadratic_hessian(six.ordinates[piece]).into()));
                let weight = domain_area * shape.double_area() / 2.0;
                let terms = [(1.0, along, along), (2.0, along, across), (across_cost, across, across)];
                terms.map(|(cost, first, second)| (cost * weight, hessians.map(|hessian| hessian.form(first, second))))
            };
            self.add_squares(&mut matrix, triangle, (0..6).flat_map(of_piece));
        }
        for StraightEnd { triangle, corner, towards } in straight_ends(&self.layout) {
            let corners = self.mesh.measured(triangle).0;
            let edge = corners[towards] - corners[corner];
            let rise = edge / self.lengths[self.mesh.corners(triangle)[corner]];
            // How far the tangent plane at this end passes above the other end.
            let mut rates = Rates::default();
            rates[PER_VERTEX * corner..][..PER_VERTEX].copy_from_slice(&[1.0, rise.x, rise.y]);
            rates[PER_VERTEX * towards] = -1.0;
            let weight = STRAIGHT_SIDE_COST * domain_area / edge.length_squared();
            self.add_squares(&mut matrix, triangle, std::iter::once((weight, rates)));
        }
        matrix
    }
}

/// The unknowns up to this one that share a triangle with it, in increasing order.
fn coupled_before(mesh: &Mesh, unknown: usize) -> Vec<usize> {
    let vertex = VertexId::new(unknown / PER_VERTEX);
    let mut vertices: Vec<usize> = mesh.neighbours(vertex).chain([vertex]).map(VertexId::index).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let unknowns = vertices.into_iter().flat_map(|other| PER_VERTEX * other..PER_VERTEX * (other + 1));
    unknowns.filter(|&other| other <= unknown).collect()
}
