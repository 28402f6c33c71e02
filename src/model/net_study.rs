//! How nets approach their polynomials under uniform subdivision U and degree elevation E, and when they become convex.

use rayon::prelude::*;

use super::net_models::NetsModel;
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::lattice::binomial;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::verdict::Verdict;
use crate::core::verdict::simplex_net::Outlook;
use crate::document::nets::Nets;

/// The highest U that is tried, which is enough for its order of convergence to show.
pub(crate) const MOST_PARTS: usize = 16;
/// The highest E that is tried. E converges more slowly than U, so it goes further.
pub(crate) const MOST_ELEVATION: usize = 30;
/// Levels stop where measuring one would take more multiplications than this, so that a study stays quick.
pub(super) const MOST_WORK: f64 = 3e8;
/// Roughly what making and judging one ordinate costs, in multiplications.
const WORK_PER_ORDINATE: f64 = 200.0;
/// Of many nets, only this many are searched for one that can never be convex, so that a study stays quick.
const MOST_OUTLOOKS: usize = 100;

/// The nets at one level of U or of E.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NetLevel {
    /// Parts to an edge, or degrees added.
    pub level: usize,
    /// The largest distance of a point of the net from the polynomial.
    pub distance: f64,
    pub is_convex: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub uniform: Vec<NetLevel>,
    pub elevated: Vec<NetLevel>,
    /// What theory says about the levels that were not tried.
    pub outlook: Outlook,
}

pub(crate) fn study(nets: &Nets, progress: &Progress) -> Result<Study> {
    ensure!(nets.weights.is_none(), Unsupported, "a weighted patch is not refined");
    // Without the formula, it is not sampled again at every level.
    let plain = Nets { uniform: 1, elevate: 0, formula: None, ..nets.clone() };
    let uniform = stages(1..=MOST_PARTS, |uniform| Nets { uniform, ..plain.clone() }, progress)?;
    let elevated = stages(0..=MOST_ELEVATION, |elevate| Nets { elevate, ..plain.clone() }, progress)?;
    Ok(Study { uniform, elevated, outlook: outlook(nets) })
}

/// Measures the nets at each level, up to the first that would take too long.
fn stages(
    levels: impl Iterator<Item = usize>,
    nets_at: impl Fn(usize) -> Nets,
    progress: &Progress,
) -> Result<Vec<NetLevel>> {
    let mut stages = Vec::new();
    for level in levels {
        let nets = nets_at(level);
        if !is_quick_to_measure(&nets) {
            break;
        }
        let model = NetsModel::new(&nets, progress)?;
        let distance = model.refined.par_iter().map(BezierSimplex::net_distance).reduce(|| 0.0, f64::max);
        stages.push(NetLevel { level, distance, is_convex: model.facts.net == Verdict::Proven });
    }
    Ok(stages)
}

fn is_quick_to_measure(nets: &Nets) -> bool {
    let m = nets.dimension();
    let degree = nets.degree() + nets.elevate;
    if degree > limits::DEGREE {
        return false;
    }
    // The polynomial is evaluated under each ordinate. Every step of de Casteljau takes m + 1 multiplications.
    let ordinates = binomial(degree + m, m);
    let steps_per_value = binomial(degree + m + 1, m + 1);
    let work_per_part = WORK_PER_ORDINATE * ordinates + ordinates * steps_per_value;
    let parts_per_simplex = (nets.uniform as f64).powi(m as i32);
    let work = (nets.simplices.len() * (m + 1)) as f64 * parts_per_simplex * work_per_part;
    work <= MOST_WORK
}

fn outlook(nets: &Nets) -> Outlook {
    if let [only] = &nets.simplices[..] {
        return nets.ordered(only).outlook();
    }
    // One hopeless net settles it. Hopeful ones do not, since their joins may fail.
    let mut searched = nets.simplices.iter().take(MOST_OUTLOOKS);
    if searched.any(|simplex| simplex.outlook() == Outlook::NeverConvex) { Outlook::NeverConvex } else { Outlook::Open }
}

impl Study {
    /// When the net first becomes convex, in a sentence. It calls the two refinements by the names given.
    pub fn summary(&self, [uniform, elevation]: [&str; 2]) -> String {
        if let Some(parts) = first_convex(&self.uniform)
            && let Some(raised) = first_convex(&self.elevated)
        {
            return format!("The net is first convex at {uniform} = {parts} or {elevation} = {raised}.");
        }
        let found =
            format!("The net is {} and {}", outcome(uniform, &self.uniform), outcome(elevation, &self.elevated));
        match self.outlook {
            Outlook::NeverConvex => {
                format!("No {uniform} or {elevation} makes the net convex: a mixed derivative is positive.")
            }
            Outlook::MustBecomeConvex => format!("{found}, but it must become so."),
            _ => format!("{found}."),
        }
    }
}

fn first_convex(stages: &[NetLevel]) -> Option<usize> {
    stages.iter().find(|stage| stage.is_convex).map(|stage| stage.level)
}

/// What the stages of the refinement called `name` showed, as the end of a sentence about the net.
fn outcome(name: &str, stages: &[NetLevel]) -> String {
    if let Some(level) = first_convex(stages) {
        return format!("first convex at {name} = {level}");
    }
    match stages.last() {
        Some(last) => format!("not convex up to {name} = {}", last.level),
        None => format!("too large to try under {name}"),
    }
}
