//! The surface that stands for some nets in the viewer.
//!
//! Triangles are their own surface. A curve is swept sideways, a simplex of dimension 3 or more shows one slice, and a
//! box spline shows itself or the flat triangles of its refined net.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::core::base::error::Result;
use crate::core::base::geometry::Triangle;
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Form, Net, Rational, index};
use crate::core::surface::Surface;
use crate::core::surface::box_pieces::BoxPieces;
use crate::core::surface::loose::LoosePieces;
use crate::document::nets::Nets;

pub(crate) fn of_nets(nets: &Nets, refined: &[BezierSimplex], scale: f64) -> Result<Surface> {
    let pieces: Vec<(Triangle, Form)> = match (nets.dimension(), nets.weights) {
        (1, _) => swept(&nets.simplices[0]).map(polynomial).into(),
        (2, Some(weights)) => refined.iter().map(|cubic| weighted(cubic, &weights)).collect(),
        (2, None) => refined.iter().map(BezierSimplex::to_triangle).map(polynomial).collect(),
        _ => vec![polynomial(slice(nets))],
    };
    welded(pieces, scale)
}

pub(super) fn of_box_spline(control: &BoxNet, multiplicities: [usize; 3], scale: f64) -> Result<Surface> {
    Ok(Surface::new(Arc::new(BoxPieces::new(control, multiplicities)?), scale))
}

pub(super) fn of_box_net(net: &BoxNet, scale: f64) -> Result<Surface> {
    let pieces = net.triangles().map(|corners| flat(corners.map(|at| net.point(at)))).collect();
    welded(pieces, scale)
}

fn welded(pieces: Vec<(Triangle, Form)>, scale: f64) -> Result<Surface> {
    Ok(Surface::new(Arc::new(LoosePieces::welded(pieces)?), scale))
}

fn polynomial((triangle, net): (Triangle, Net)) -> (Triangle, Form) {
    (triangle, Form::Polynomial(net.at_least_linear()))
}

fn flat(corners: [DVec3; 3]) -> (Triangle, Form) {
    let triangle = Triangle(corners.map(|corner| corner.truncate()));
    let net = Net::new(1, &corners.map(|corner| corner.z));
    (triangle, Form::Polynomial(net))
}

fn weighted(cubic: &BezierSimplex, weights: &[f64; 10]) -> (Triangle, Form) {
    let (triangle, net) = cubic.to_triangle();
    let numerator = Net::from_fn(3, |at| net.get(at) * weights[index(at)]);
    let denominator = Net::new(3, weights);
    (triangle, Form::Rational(Rational { numerator, denominator }))
}

/// A curve swept along y into a square of two triangles.
///
/// ```text
/// d ─── c
/// │   ╱ │     The curve runs from a to b. An ordinate's place along it
/// │ ╱   │     is the sum of its indices at the corners b and c.
/// a ─── b
/// ```
fn swept(curve: &BezierSimplex) -> [(Triangle, Net); 2] {
    let from = curve.vertices[0][0];
    let to = curve.vertices[1][0];
    let width = (to - from).abs();
    let [a, b, c, d] = [DVec2::new(from, 0.0), DVec2::new(to, 0.0), DVec2::new(to, width), DVec2::new(from, width)];
    let lower = Net::from_fn(curve.degree, |[_, at_b, at_c]| curve.ordinates[at_b + at_c]);
    let upper = Net::from_fn(curve.degree, |[_, at_c, _]| curve.ordinates[at_c]);
    [(Triangle([a, b, c]), lower), (Triangle([a, c, d]), upper)]
}

/// The slice, laid into the plane with its own edge lengths: corner a at the origin, and b on the x axis.
fn slice(nets: &Nets) -> (Triangle, Net) {
    let simplex = &nets.simplices[0];
    let corners = nets.slice_corners();
    let [a, b, c] = corners.each_ref().map(|at| simplex.point(at));
    let a_to_b = offset(&a, &b);
    let a_to_c = offset(&a, &c);

    let b_x = dot(&a_to_b, &a_to_b).sqrt();
    let c_x = dot(&a_to_b, &a_to_c) / b_x;
    let c_y = (dot(&a_to_c, &a_to_c) - c_x * c_x).sqrt();
    let triangle = Triangle([DVec2::ZERO, DVec2::new(b_x, 0.0), DVec2::new(c_x, c_y)]);
    (triangle, Net::new(simplex.degree, &simplex.ordinates_over(&corners)))
}

fn offset(from: &[f64], to: &[f64]) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| to - from).collect()
}

fn dot(p: &[f64], q: &[f64]) -> f64 {
    p.iter().zip(q).map(|(p, q)| p * q).sum()
}
