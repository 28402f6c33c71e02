//! The surface that stands for some nets in the viewer.

use std::sync::Arc;

use glam::DVec2;

use crate::core::base::error::Result;
use crate::core::base::geometry::Triangle;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Form, Net, Rational, index};
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use crate::document::nets::Nets;

pub(crate) fn of_nets(nets: &Nets, refined: &[BezierSimplex], scale: f64) -> Result<Surface> {
    let polynomial = |(triangle, net): (Triangle, Net)| (triangle, Form::Polynomial(net.at_least_linear()));
    let pieces: Vec<(Triangle, Form)> = match (nets.dimension(), nets.weights) {
        (1, _) => swept(&nets.simplices[0]).map(polynomial).into(),
        (2, Some(weights)) => refined.iter().map(|cubic| weighted(cubic, &weights)).collect(),
        (2, None) => refined.iter().map(BezierSimplex::to_triangle).map(polynomial).collect(),
        _ => vec![polynomial(slice(nets))],
    };
    Ok(Surface::new(Arc::new(StoredPieces::welded(pieces)?), scale))
}

fn weighted(cubic: &BezierSimplex, weights: &[f64; 10]) -> (Triangle, Form) {
    let (triangle, net) = cubic.to_triangle();
    let numerator = Net::from_fn(3, |at| net.get(at) * weights[index(at)]);
    (triangle, Form::Rational(Rational { numerator, denominator: Net::new(3, weights) }))
}

/// A curve swept along y into a square.
fn swept(curve: &BezierSimplex) -> [(Triangle, Net); 2] {
    let (from, to) = (curve.vertices[0][0], curve.vertices[1][0]);
    let corner = |x: f64, y: f64| DVec2::new(x, y * (to - from).abs());
    [
        (
            Triangle([corner(from, 0.0), corner(to, 0.0), corner(to, 1.0)]),
            Net::from_fn(curve.degree, |[_, j, k]| curve.ordinates[j + k]),
        ),
        (
            Triangle([corner(from, 0.0), corner(to, 1.0), corner(from, 1.0)]),
            Net::from_fn(curve.degree, |[_, j, _]| curve.ordinates[j]),
        ),
    ]
}

/// The slice, laid into the plane with its own edge lengths.
fn slice(nets: &Nets) -> (Triangle, Net) {
    let (simplex, corners) = (&nets.simplices[0], nets.slice_corners());
    let [a, b, c] = corners.each_ref().map(|at| simplex.point(at));
    let dot = |p: &[f64], q: &[f64]| p.iter().zip(q).zip(&a).map(|((p, q), a)| (p - a) * (q - a)).sum::<f64>();
    let (base, along) = (dot(&b, &b).sqrt(), dot(&b, &c) / dot(&b, &b).sqrt());
    let triangle =
        Triangle([DVec2::ZERO, DVec2::new(base, 0.0), DVec2::new(along, (dot(&c, &c) - along * along).sqrt())]);
    (triangle, Net::new(simplex.degree, &simplex.ordinates_over(&corners)))
}
