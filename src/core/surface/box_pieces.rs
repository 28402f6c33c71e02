//! A box spline on the three-direction mesh, as one Bézier piece to a triangle (Prautzsch, §4).
//!
//! Each control point stands at the centre of its own box spline. The domain is the rectangle on which no box spline
//! lacks its control point. A net too small to leave one cell of that is refused.

use std::sync::Arc;

use glam::{DVec2, IVec2};
use rayon::prelude::*;

use super::height_field::{Patches, Provenance};
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::bezier::box_spline::{BoxNet, HALVES, check_multiplicities, support_size};
use crate::core::bezier::box_spline_basis::BoxBasis;
use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::mesh::{Frame, Mesh, PerTriangle, TriangleId, VertexId};

pub(crate) struct BoxPieces {
    mesh: Arc<Mesh>,
    pieces: PerTriangle<BoxPiece>,
    /// Whether the spline is at least C¹.
    is_smooth: bool,
}

struct BoxPiece {
    net: Net,
    /// The size of the largest control point that has a share in it.
    magnitude: f64,
}

/// The control points that have a share in one half of a cell.
struct Stencil {
    /// Each with its offset from the cell, and its box spline there times the denominator.
    shares: Vec<(IVec2, Net)>,
    degree: usize,
    denominator: f64,
}

impl BoxPieces {
    pub fn new(control: &BoxNet, multiplicities: [usize; 3]) -> Result<Self> {
        check_multiplicities(multiplicities)?;
        let support = support_size(multiplicities);
        let cells = control.size - support + 1;
        ensure!(
            cells.min_element() >= 1,
            BadOption,
            "the control net is too small for these multiplicities; lower them, or use at least {}x{} points",
            support.x,
            support.y
        );

        let basis = BoxBasis::new(multiplicities);
        let stencils = HALVES.map(|half| Stencil::of(&basis, half));
        let piece = |triangle: TriangleId| {
            let (cell, half) = cell_and_half(triangle, cells);
            stencils[half].piece(control, cell)
        };
        let mesh = lattice_mesh(control, support, cells);
        let pieces = TriangleId::par_all(mesh.triangles.len()).map(piece).collect();

        // Across a line along one direction, the spline has two continuous derivatives fewer than the other two
        // directions have repeats.
        let [along_x, along_y, diagonal] = multiplicities;
        let fewest_across = (along_x + along_y).min(along_x + diagonal).min(along_y + diagonal);
        Ok(Self { mesh: Arc::new(mesh), pieces, is_smooth: fewest_across > 2 })
    }
}

/// Triangles are numbered cell by cell, and cells row by row.
fn cell_and_half(triangle: TriangleId, cells: IVec2) -> (IVec2, usize) {
    let cell = (triangle.index() / HALVES.len()) as i32;
    (IVec2::new(cell % cells.x, cell / cells.x), triangle.index() % HALVES.len())
}

fn lattice_mesh(control: &BoxNet, support: IVec2, cells: IVec2) -> Mesh {
    let margin: DVec2 = support.as_dvec2() / 2.0 - 1.0;
    let position = |at: IVec2| control.origin + (margin + at.as_dvec2()) * control.step;
    let frame = Frame::around(Bounds::of([position(IVec2::ZERO), position(cells)]));
    let mut points: Vec<DVec2> = Vec::new();
    for y in 0..=cells.y {
        for x in 0..=cells.x {
            points.push(frame.to_mesh(position(IVec2::new(x, y))));
        }
    }

    let vertex = |at: IVec2| VertexId::new((at.y * (cells.x + 1) + at.x) as usize);
    let mut triangles: Vec<[VertexId; 3]> = Vec::new();
    for triangle in TriangleId::all(HALVES.len() * cells.element_product() as usize) {
        let (cell, half) = cell_and_half(triangle, cells);
        triangles.push(HALVES[half].map(|corner| vertex(cell + corner)));
    }
    Mesh::new(frame, points.into(), triangles.into())
}

impl Stencil {
    fn of(basis: &BoxBasis, half: [IVec2; 3]) -> Self {
        let mut shares = Vec::new();
        for cell in basis.cells() {
            let net = basis.piece(half.map(|corner| cell + corner));
            if net.ordinates.iter().any(|&ordinate| ordinate != 0.0) {
                // The farther on a control point is, the earlier the cell comes in its support.
                shares.push((basis.support - 1 - cell, net));
            }
        }
        Self { shares, degree: basis.degree, denominator: basis.denominator }
    }

    fn piece(&self, control: &BoxNet, cell: IVec2) -> BoxPiece {
        let mut net = Net::from_fn(self.degree, |_| 0.0);
        let mut magnitude: f64 = 0.0;
        for (offset, share) in &self.shares {
            let height = control.get(cell + offset);
            magnitude = magnitude.max(height.abs());
            for (ordinate, weight) in net.ordinates.iter_mut().zip(&share.ordinates) {
                *ordinate += weight * height;
            }
        }
        for ordinate in &mut net.ordinates {
            *ordinate /= self.denominator;
        }
        BoxPiece { net, magnitude }
    }
}

impl Patches for BoxPieces {
    fn mesh(&self) -> &Arc<Mesh> {
        &self.mesh
    }

    fn patch(&self, triangle: TriangleId) -> Patch {
        let form = Form::Polynomial(self.pieces[triangle].net.clone());
        Patch::Whole(Piece { triangle: self.mesh.triangle(triangle), form })
    }

    fn is_smooth_by_construction(&self) -> bool {
        self.is_smooth
    }

    fn provenance(&self, triangle: TriangleId) -> Provenance {
        Provenance::Coarser(self.pieces[triangle].magnitude)
    }
}
