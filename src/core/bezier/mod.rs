//! Bézier pieces: what every scheme yields, and what evaluation, verdicts, drawing and export are written against.
//!
//! [`casteljau`] holds the algorithms for nets of any dimension. [`Net`] applies them to triangles and
//! [`simplex::BezierSimplex`] to any simplex. A [`Form`] is a net or a rational function, a [`Piece`] is a form placed on
//! a triangle, and a [`Patch`] is the pieces over one triangle of a mesh.

mod barycentric;
mod blend;
pub(crate) mod box_spline;
pub(crate) mod box_spline_basis;
mod casteljau;
mod fan;
mod form;
mod jet;
pub(crate) mod lattice;
mod net;
mod patch;
mod piece;
mod product;
mod quotient;
mod refine;
mod sample;
pub(crate) mod simplex;
mod split;

pub(crate) use blend::{Blend, Pull};
pub(crate) use casteljau::Coefficient;
pub(crate) use fan::Fan;
pub(crate) use form::{Form, Rational};
pub(crate) use net::{Net, abscissa, index, indices, lattice_cells, quadratic_hessian, seen_from};
pub(crate) use patch::Patch;
pub(crate) use piece::{Piece, descend};
pub(crate) use quotient::Quotient;
pub(crate) use sample::Sample;
pub(crate) use split::{SixSplit, Split};
