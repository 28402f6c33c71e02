//! Gives a spline its shape, and proves it.
//!
//! A solver meets constraints only to its tolerance, so it is asked for a little more than the shape needs. The splines of
//! a shape form a convex set, so mixing in a little of one that lies well inside it mends whatever is still broken. That
//! share grows until our own verdicts prove every property.

use std::sync::Arc;

use glam::DVec2;

use super::constraints::{Constraints, Shape};
use super::programme::Optimum;
use super::space::{HeightScale, Space};
use crate::core::base::cone_programme::Answer;
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::scheme::options::FitOptions;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::solved::Outcome;
use crate::core::surface::Surface;
use crate::core::verdict::Verdict;

/// A spline that needs no more than this share mixed in has its shape but for rounding, and needs no solver.
const ROUNDING_SHARE: f64 = 1e-11;
/// The room that the solver is asked to leave in each constraint, and its tolerance then, which is well under that.
const ROOM: f64 = 3e-8;
const TOLERANCE_WITH_ROOM: f64 = 1e-9;
/// On a thin piece that much room would be a sharp bend. So it is at most this share of what the inner spline leaves.
const MOST_OF_INNER_ROOM: f64 = 0.01;
/// The tolerance where pinned heights leave no room, as level data do.
const TIGHT_TOLERANCE: f64 = 1e-11;
/// After a proof fails, the share is at least this, and grows by the factor. So all of it is reached in 15 tries.
const LEAST_SHARE: f64 = 1e-14;
const SHARE_GROWTH: f64 = 10.0;
/// Where the progress bar stands while the solver runs.
const PROGRESS_SHAPING: f32 = 0.7;

/// A spline that has the shape.
pub(super) struct Shaped {
    pub unknowns: Vec<f64>,
    pub spline: Arc<Spline>,
    /// How much of the inner spline was mixed in. Pinned heights moved by about this share of their range.
    pub share: f64,
    pub outcome: Outcome,
}

pub(super) struct Shaper<'a> {
    pub space: &'a Space,
    pub options: &'a FitOptions,
    pub heights: HeightScale,
    /// The size of the heights, to which the verdicts' tolerances are relative.
    pub scale: f64,
    pub progress: &'a Progress,
}

impl Shaper<'_> {
    /// `None` if the solver finds no spline with the shape, as pinned heights can rule it out.
    pub fn shaped(&self, optimum: Optimum<'_>) -> Result<Option<Shaped>> {
        if !self.options.is_constrained() {
            return Ok(Some(self.mixed(optimum.unknowns, optimum.unknowns, 0.0)));
        }
        self.progress.stage("Keeping the shape", PROGRESS_SHAPING)?;
        let shape = Shape::of(self.options, self.heights, self.space)?;
        let inner = shape.inner_spline(self.space);
        let [least, greatest] = self.options.range();
        if least == greatest {
            return Ok(Some(self.mixed(&inner, &inner, 1.0)));
        }

        let constraints = shape.constraints(self.space);
        let Some(answer) = self.nearly_shaped(optimum, &constraints, &inner)? else { return Ok(None) };
        let unknowns = answer.values;
        let outcome = if answer.has_stalled { Outcome::Stalled } else { Outcome::Best };
        // Twice the share leaves as much room as was lacking.
        let mut share = (2.0 * share_needed(&constraints, &unknowns, &inner)).min(1.0);
        loop {
            let shaped = self.mixed(&unknowns, &inner, share);
            if self.is_proven(&shaped.spline)? {
                return Ok(Some(Shaped { outcome, ..shaped }));
            }
            if share == 1.0 {
                return Ok(None);
            }
            share = (SHARE_GROWTH * share).clamp(LEAST_SHARE, 1.0);
        }
    }

    /// A level plane at this height of the solver's, which has every shape if it is within the bounds.
    pub fn level(&self, z: f64) -> Shaped {
        let unknowns = self.space.unknowns_from(|_| Tangent { z, gradient: DVec2::ZERO });
        self.mixed(&unknowns, &unknowns, 0.0)
    }

    /// The best spline that meets the constraints, or all but meets them.
    fn nearly_shaped(&self, optimum: Optimum<'_>, constraints: &Constraints, inner: &[f64]) -> Result<Option<Answer>> {
        let has_shape = |unknowns: &[f64]| share_needed(constraints, unknowns, inner) <= ROUNDING_SHARE;
        if has_shape(optimum.unknowns) {
            return Ok(Some(Answer { values: optimum.unknowns.to_vec(), has_stalled: false, unfinished_cost: None }));
        }
        let rooms = constraints.margins(inner).map(|room| optimum.unit() * ROOM.min(MOST_OF_INNER_ROOM * room));
        let tight = constraints.tightened(rooms);
        match optimum.constrained(self.space, &tight, TOLERANCE_WITH_ROOM, self.progress)? {
            Some(answer) if optimum.is_pinned.is_empty() || has_shape(&answer.values) => Ok(Some(answer)),
            with_room => {
                let without = optimum.constrained(self.space, constraints, TIGHT_TOLERANCE, self.progress)?;
                let needed = |answer: &Answer| share_needed(constraints, &answer.values, inner);
                Ok([with_room, without].into_iter().flatten().min_by(|a, b| needed(a).total_cmp(&needed(b))))
            }
        }
    }

    fn mixed(&self, own: &[f64], inner: &[f64], share: f64) -> Shaped {
        let unknowns: Vec<f64> = own.iter().zip(inner).map(|(own, inner)| own + share * (inner - own)).collect();
        Shaped { share, ..self.as_it_is(self.space.symmetric(unknowns)) }
    }

    /// The spline of these unknowns, whatever its shape.
    pub fn as_it_is(&self, unknowns: Vec<f64>) -> Shaped {
        // Going back to the user's heights can round one across a bound.
        let [least, greatest] = self.options.range();
        let spline = self.space.spline(&unknowns, self.heights, |_, z| z.clamp(least, greatest));
        Shaped { unknowns, spline: Arc::new(spline), share: 0.0, outcome: Outcome::Best }
    }

    pub fn is_proven(&self, spline: &Arc<Spline>) -> Result<bool> {
        let surface = Surface::new(spline.clone(), self.scale);
        for question in self.options.promises()? {
            if surface.check_with(&question, self.progress)?.verdict() != Verdict::Proven {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The least share of `inner` that mends every constraint. A margin is concave, so it is at least the mix of the two.
fn share_needed(constraints: &Constraints, unknowns: &[f64], inner: &[f64]) -> f64 {
    let mut share: f64 = 0.0;
    for (own, inner) in constraints.margins(unknowns).zip(constraints.margins(inner)) {
        if own < 0.0 {
            share = share.max(-own / (inner.max(0.0) - own));
        }
    }
    share
}
