//! The net net_facts: documents that hold Bézier nets or a box spline's control net, where others hold data.

use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::verdict::Verdict;

/// What is derived from such a document, besides its surface.
#[derive(Clone, Debug)]
pub(crate) struct NetFacts {
    /// Whether the net is convex, after any refinement. For a box spline, the control net.
    pub net: Verdict,
    /// Whether the polynomials are. For a box spline, the refined net.
    pub surface: Verdict,
    /// How many of the net's inequalities fail, not counting joins.
    pub ridges: usize,
    /// The nets after refinement.
    pub refined: Vec<BezierSimplex>,
    pub control_net: Option<BoxNet>,
    /// For a Bernstein polynomial, whether its formula is strongly convex on a sample.
    pub strongly_convex: Option<bool>,
    /// The lowest and highest ordinate.
    pub heights: [f64; 2],
}

pub(crate) fn height_range(ordinates: impl Iterator<Item = f64>) -> [f64; 2] {
    ordinates.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)])
}
