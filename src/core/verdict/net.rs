//! Convexity of the Bézier net: a separate fact from the surface's, and a stronger one.

use glam::DVec3;

use super::{CONVEXITY_TOLERANCE, Fault, Finding, joins};
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Form, Piece, abscissa};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

/// Each witness is the middle of a ridge, with the jump in the net's slope across it.
fn ridges(piece: &Piece, tolerance: f64) -> Vec<(Fault, [DVec3; 2])> {
    let net = piece.form.control_net();
    let point = |index: &Vec<usize>| {
        let at = [index[0], index[1], index[2]];
        piece.triangle.point(abscissa(at)).extend(net.get(at))
    };
    let ridge = |fault: crate::core::verdict::simplex_net::NetFault| {
        let ([from, to], apex) = (fault.edge.each_ref().map(point), point(&fault.across[0]));
        let normal = (to - from).truncate().perp().normalize();
        let value = fault.defect / (apex - from).truncate().dot(normal).abs();
        (
            Fault { point: from.midpoint(to).truncate(), value, direction: Some(normal), depth: -fault.defect },
            [from, to],
        )
    };
    BezierSimplex::from_triangle(piece.triangle, &net).net_faults(tolerance).map(ridge).collect()
}

fn worst(ridges: impl IntoIterator<Item = (Fault, [DVec3; 2])>) -> Finding {
    ridges.into_iter().map(|(fault, _)| Finding::Violated(fault)).fold(Finding::Proven, Finding::worse)
}

pub(super) fn judge(surface: &Surface, triangle: TriangleId, tolerance: f64) -> Finding {
    let of_piece = |piece: Piece| match &piece.form {
        // It has three nets, and none of them is its own.
        Form::Blend(blend) if blend.as_polynomial(tolerance).is_none() => Finding::Undecided,
        _ => worst(ridges(&piece, tolerance)),
    };
    let across = joins::judge(surface, triangle, tolerance, |join, tolerance| worst(join.ridges(tolerance)));
    surface.patch(triangle).pieces().map(|(_, piece)| of_piece(piece)).fold(across, Finding::worse)
}

impl Surface {
    /// The edges at which a triangle's net folds down, in the mesh's coordinates.
    pub(crate) fn net_ridges(&self, triangle: TriangleId) -> Vec<[DVec3; 2]> {
        let tolerance = CONVEXITY_TOLERANCE * self.scale;
        let mut found: Vec<(Fault, [DVec3; 2])> =
            self.patch(triangle).pieces().flat_map(|(_, piece)| ridges(&piece, tolerance)).collect();
        joins::of(self, triangle, tolerance).iter().flatten().for_each(|join| found.extend(join.ridges(tolerance)));
        found.into_iter().map(|(_, ends)| ends).collect()
    }
}
