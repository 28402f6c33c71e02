//! The models of Bézier nets and of a box spline: a surface, and whether things are convex.

use std::sync::Arc;

use glam::DVec2;

use super::net_surface;
use crate::core::base::error::{Result, ensure};
use crate::core::base::formula::Formula;
use crate::core::base::geometry::height_range;
use crate::core::base::progress::Progress;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::surface::Surface;
use crate::core::verdict::{Property, Question, Verdict};
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;

/// Whether a net and its surface are convex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NetFacts {
    /// Whether the net is convex, after any refinement. For a box spline, the control net.
    pub net: Verdict,
    /// Whether the polynomials are convex. For a box spline, whether its surface is: the spline itself or the refined net.
    pub surface: Verdict,
    /// How many of the net's inequalities fail, not counting joins.
    pub ridges: usize,
    /// The lowest and highest ordinate.
    pub heights: [f64; 2],
}

#[derive(Clone)]
pub(crate) struct NetsModel {
    pub(super) content: Content,
    pub(super) surface: Surface,
    pub(super) facts: NetFacts,
    pub(super) refined: Arc<[BezierSimplex]>,
    pub(super) strongly_convex: Option<bool>,
    /// Whether `surface` is a derivative of the document's nets.
    pub(super) shows_derivative: bool,
}

impl NetsModel {
    pub(super) fn new(nets: &Nets, progress: &Progress) -> Result<Self> {
        let refined = nets.refined(progress)?;
        let scale = nets.scale();
        let ridges: usize = refined.iter().map(|simplex| simplex.net_faults(ROUNDING * scale).count()).sum();
        let surface = net_surface::of_nets(nets, &refined, scale)?;

        let (net_verdict, surface_verdict) = if nets.dimension() == 2 {
            let net_report = surface.check_with(&Question::new(Property::NetConvex), progress)?;
            let surface_report = surface.check_with(&Question::new(Property::Convex), progress)?;
            (net_report.verdict(), surface_report.verdict())
        } else {
            simplex_verdicts(&nets.simplices[0], ridges)
        };

        let ordinates = nets.simplices.iter().flat_map(|simplex| simplex.ordinates.iter().copied());
        Ok(Self {
            content: Content::Nets(nets.clone()),
            surface,
            facts: NetFacts { net: net_verdict, surface: surface_verdict, ridges, heights: height_range(ordinates) },
            refined: refined.into(),
            strongly_convex: formula_seems_strongly_convex(nets),
            shows_derivative: false,
        })
    }

    pub(super) fn show_derivative(&mut self, direction: DVec2) {
        if self.content.dimension() == 2
            && let Some(derivative) = self.surface.derivative(direction)
        {
            self.surface = derivative;
            self.shows_derivative = true;
        }
    }
}

/// The verdicts on the refined net of a simplex, which has this many ridges, and on its polynomial.
fn simplex_verdicts(whole: &BezierSimplex, ridges: usize) -> (Verdict, Verdict) {
    match (whole.check(Property::Convex), ridges) {
        // Refinement has shrunk the ridges to the size of rounding.
        (Verdict::Violated, 0) => (Verdict::Undecided, Verdict::Violated),
        // A convex net is itself a certificate. Its parts are one polynomial, so their joins are flat.
        (_, 0) => (Verdict::Proven, Verdict::Proven),
        (polynomial, _) => (Verdict::Violated, polynomial),
    }
}

#[derive(Clone)]
pub(crate) struct BoxSplineModel {
    pub(super) content: Content,
    pub(super) surface: Surface,
    pub(super) facts: NetFacts,
    pub(super) control_net: Arc<BoxNet>,
}

impl BoxSplineModel {
    pub(super) fn new(spline: &BoxSpline, progress: &Progress) -> Result<Self> {
        let control = spline.control_net()?;
        let [low, high] = height_range(control.heights.iter().copied());
        let scale = low.abs().max(high.abs());
        let surface = if spline.limit {
            ensure!(spline.factor >= 1, BadOption, "the refinement factor must be at least 1");
            net_surface::of_box_spline(&control, spline.multiplicities, scale)?
        } else {
            net_surface::of_box_net(&control.refined(spline.multiplicities, spline.factor)?, scale)?
        };

        let ridges = control.ridges(ROUNDING * scale).count();
        let report = surface.check_with(&Question::new(Property::Convex), progress)?;
        let facts =
            NetFacts { net: convex_unless_ridged(ridges), surface: report.verdict(), ridges, heights: [low, high] };
        Ok(Self { content: Content::BoxSpline(spline.clone()), surface, facts, control_net: Arc::new(control) })
    }
}

fn convex_unless_ridged(ridges: usize) -> Verdict {
    if ridges == 0 { Verdict::Proven } else { Verdict::Violated }
}

/// `None` if the nets have no formula, if it cannot be evaluated on every simplex, or if the samples cannot tell.
fn formula_seems_strongly_convex(nets: &Nets) -> Option<bool> {
    let formula = Formula::parse(nets.formula.as_ref()?, nets.dimension()).ok()?;
    let mut holds = true;
    for simplex in nets.simplices.iter() {
        holds &= nets.ordered(simplex).seems_strongly_convex(|point| formula.value(point)).ok()?;
    }
    // The samples lie within one simplex each, and would miss a ridge along a join.
    if holds && nets.simplices.len() > 1 {
        return None;
    }
    Some(holds)
}
