//! Bézier pieces: what every scheme yields, and what evaluation, verdicts, drawing and export are written against.

pub(crate) mod box_spline;
mod jet;
pub(crate) mod lattice;
mod net;
mod patch;
mod product;
mod rational;
pub(crate) mod simplex;
mod split;

pub(crate) use net::{Coefficient, Net, abscissa, index, indices, lattice_cells, quadratic_hessian, seen_from};
pub(crate) use patch::{Form, Patch, Piece, Sample};
pub(crate) use rational::{Blend, Pull, Rational};
pub(crate) use split::{SixSplit, Split};
