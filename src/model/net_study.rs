//! How nets approach their polynomials under U and under E, and when they become convex.

use rayon::prelude::*;

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::lattice::binomial;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::verdict::Verdict;
use crate::core::verdict::simplex_net::Outlook;
use crate::document::nets::Nets;

pub(crate) const MOST_PARTS: usize = 16;
pub(crate) const MOST_ELEVATION: usize = 30;
/// Levels stop where measuring one would take more multiplications than this.
const WORK: f64 = 3e8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    /// Parts to an edge, or degrees added.
    pub level: usize,
    /// The largest distance of a point of the net from the polynomial.
    pub distance: f64,
    pub is_convex: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub uniform: Vec<Stage>,
    pub elevated: Vec<Stage>,
    pub outlook: Outlook,
}

pub(crate) fn study(nets: &Nets, progress: &Progress) -> Result<Study> {
    ensure!(nets.weights.is_none(), Unsupported, "a weighted patch is not refined");
    let m = nets.dimension();
    let stages = |levels: std::ops::RangeInclusive<usize>, refine: fn(usize) -> (usize, usize)| -> Result<Vec<Stage>> {
        let is_quick = |&level: &usize| {
            let (uniform, degree) = (refine(level).0, nets.degree() + refine(level).1);
            let per_part = 200.0 * binomial(degree + m, m) + binomial(degree + m, m) * binomial(degree + m + 1, m + 1);
            degree <= limits::DEGREE
                && (nets.simplices.len() * (m + 1)) as f64 * (uniform as f64).powi(m as i32) * per_part <= WORK
        };
        let stage = |level: usize| {
            let (uniform, elevate) = refine(level);
            let lab = Nets { uniform, elevate, formula: None, ..nets.clone() }.build(progress)?.1;
            let distance = lab.refined.par_iter().map(BezierSimplex::net_distance).reduce(|| 0.0, f64::max);
            Ok(Stage { level, distance, is_convex: lab.net == Verdict::Proven })
        };
        levels.take_while(is_quick).map(stage).collect()
    };
    let outlook = match &nets.simplices[..] {
        [only] => nets.ordered(only).outlook(),
        several if several.iter().take(100).any(|simplex| simplex.outlook() == Outlook::NeverConvex) => {
            Outlook::NeverConvex
        }
        _ => Outlook::Open,
    };
    Ok(Study {
        uniform: stages(1..=MOST_PARTS, |level| (level, 0))?,
        elevated: stages(0..=MOST_ELEVATION, |level| (1, level))?,
        outlook,
    })
}

impl Study {
    /// When the net first becomes convex, in a sentence.
    pub fn summary(&self) -> String {
        let first = |stages: &[Stage]| stages.iter().find(|stage| stage.is_convex).map(|stage| stage.level);
        let under = |name: &str, stages: &[Stage]| match (first(stages), stages.last()) {
            (Some(level), _) => format!("first convex at {name} = {level}"),
            (None, Some(last)) => format!("not convex up to {name} = {}", last.level),
            (None, None) => format!("too large to try under {name}"),
        };
        if let (Some(parts), Some(raised)) = (first(&self.uniform), first(&self.elevated)) {
            return format!("The net is first convex at U = {parts} or E = {raised}.");
        }
        let found = format!("The net is {} and {}", under("U", &self.uniform), under("E", &self.elevated));
        match self.outlook {
            Outlook::NeverConvex => "No U or E makes the net convex: a mixed derivative is positive.".to_owned(),
            Outlook::MustBecomeConvex => format!("{found}, but it must become so."),
            _ => format!("{found}."),
        }
    }
}
