//! How the levels of subdivision close in on a spline.

use std::sync::Arc;

use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::scheme::powell_sabin::{Closeness, Refinement, Spline, Step};

/// One level in the table of convergence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub closeness: Closeness,
    /// The orders of the control points' distance and of the flat triangles' RMS distance, from the level before.
    pub orders: [Option<f64>; 2],
}

/// Measures `levels`, and after them triadic steps up to level `last`. With no `last`, it goes as far as is quick
/// and slivers allow.
pub(crate) fn convergence(levels: &[Arc<Spline>], last: Option<usize>, progress: &Progress) -> Result<Vec<Level>> {
    const QUICK_TRIANGLES: usize = 150_000;
    ensure!(!levels.is_empty(), Unsupported, "only a Powell-Sabin spline is subdivided");
    let (mut table, mut spline): (Vec<Level>, _) = (Vec::new(), levels[0].clone());
    let finest = levels[levels.len() - 1].mesh.triangles.len();
    let extra = last.map_or_else(
        || (QUICK_TRIANGLES / finest).max(1).ilog(9).min(4) as usize,
        |last| last.saturating_sub(levels.len() - 1),
    );
    Step::Triadic
        .size_after(finest, extra)
        .map(drop)
        .or_else(|refusal| if extra == 0 { Ok(()) } else { Err(refusal) })?;
    for level in 0..=last.unwrap_or(levels.len() - 1 + extra) {
        progress.stage("Measuring convergence", 0.8)?;
        spline = match levels.get(level) {
            Some(own) => own.clone(),
            None => match Refinement::new(&spline, Step::Triadic) {
                Err(_) if last.is_none() && level > 1 => break,
                refinement => Arc::new(spline.refined(Arc::new(refinement?))),
            },
        };
        let (closeness, arity) =
            (spline.closeness(), spline.refinement.as_ref().map_or(1, |refinement| refinement.step.arity()));
        let rounding = 1e-12 * spline.tangents.iter().map(|tangent| tangent.z.abs()).fold(0.0, f64::max);
        let order = |of: fn(&Closeness) -> f64| {
            let before = of(&table.last()?.closeness);
            (before.min(of(&closeness)) > rounding).then(|| (before / of(&closeness)).log(arity as f64))
        };
        table.push(Level { closeness, orders: [order(|own| own.control_distance), order(|own| own.linear_rms)] });
    }
    Ok(table)
}
