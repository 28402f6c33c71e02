//! Convexity of the Bézier net: a separate fact from the surface's, and a stronger one.
//!
//! Each witness is the middle of a ridge, with the jump in the net's slope across it.

use glam::DVec3;

use super::examiner::Subject;
use super::finding::{Fault, Finding};
use super::joins::{self, Ridge};
use super::question::{length, unit};
use super::tolerance::{Allowance, POLYNOMIAL_SHARE};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::lattice::share;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Piece, abscissa};
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;

pub(super) fn on_triangle(subject: &Subject<'_>, allowance: Allowance) -> Finding {
    let mut found =
        joins::judge(subject, allowance, |join| if join.meets() { worst(join.ridges()) } else { Finding::Undecided });
    for (_, piece) in subject.patch.pieces() {
        found = found.worse(on_piece(&piece, allowance.height));
    }
    found
}

fn on_piece(piece: &Piece, tolerance: f64) -> Finding {
    // A blend has three nets, and a weighted net can be convex when its surface is not.
    if piece.form.as_polynomial(POLYNOMIAL_SHARE * tolerance).is_none() {
        return Finding::Undecided;
    }
    worst(ridges(piece, tolerance))
}

fn worst(ridges: Vec<Ridge>) -> Finding {
    Finding::worst_of(ridges.into_iter().map(|ridge| Finding::Violated(ridge.fault)))
}

fn ridges(piece: &Piece, tolerance: f64) -> Vec<Ridge> {
    let net = piece.form.control_net();
    let point = |index: &[usize]| {
        let at = [index[0], index[1], index[2]];
        piece.triangle.point(abscissa(at)).extend(net.get(at))
    };
    let mut ridges = Vec::new();
    for fold in BezierSimplex::from_triangle(piece.triangle, &net).net_faults(tolerance) {
        let (from, to, apex) = (point(&fold.edge[0]), point(&fold.edge[1]), point(&fold.across[0]));
        let normal = (to - from).truncate().perp().normalize();
        let width = (apex - from).truncate().dot(normal).abs();
        let fault = Fault {
            point: from.midpoint(to).truncate(),
            value: fold.defect / width,
            direction: Some(normal),
            depth: -fold.defect,
        };
        ridges.push(Ridge { fault, ends: [from, to] });
    }
    ridges
}

pub(super) fn on_simplex(simplex: &BezierSimplex) -> Finding<Vec<f64>> {
    let folds = simplex.net_faults(ROUNDING * simplex.scale());
    let Some(worst) = folds.min_by(|a, b| a.defect.total_cmp(&b.defect)) else { return Finding::Proven };
    let [from, to] = worst.across.map(|index| simplex.point(&share(&index)));
    let middle = from.iter().zip(&to).map(|(from, to)| (from + to) / 2.0).collect();
    let across: Vec<f64> = from.iter().zip(&to).map(|(from, to)| to - from).collect();
    Finding::Violated(Fault {
        point: middle,
        value: 2.0 * worst.defect / length(&across),
        direction: Some(unit(&across)),
        depth: -worst.defect,
    })
}

impl Surface {
    /// The edges at which a triangle's net folds down, in the mesh's coordinates.
    pub(crate) fn net_ridges(&self, triangle: TriangleId) -> Vec<[DVec3; 2]> {
        let subject = Subject::new(self, triangle);
        let allowance = Allowance::full(&subject);
        let mut found = Vec::new();
        for (_, piece) in subject.patch.pieces() {
            found.extend(ridges(&piece, allowance.height));
        }
        for join in joins::of(&subject, allowance).iter().flatten().filter(|join| join.meets()) {
            found.extend(join.ridges());
        }
        found.into_iter().map(|ridge| ridge.ends).collect()
    }
}
