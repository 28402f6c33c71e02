//! The interpolation schemes. Each is one module, and one entry in [`fit`].

pub(crate) mod changes;
pub(crate) mod cubic;
mod linear;
pub(crate) mod options;
pub(crate) mod powell_sabin;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::Arc;

use rayon::prelude::*;

use super::error::Result;
use super::geometry::Tangent;
use super::groundwork::Groundwork;
use super::number::Exact;
use super::progress::Progress;
use super::sites::{Site, refuse_any};
use super::surface::{POSITIVITY_TOLERANCE, Patches, Surface};
use cubic::Cubic;
pub use options::{FitOptions, Keep, Scheme};
use powell_sabin::Spline;
pub(crate) use tuning::Tuning;

/// A surface through the data, and how it came about.
#[derive(Clone)]
pub(crate) struct Fit {
    pub ground: Arc<Groundwork>,
    pub scheme: Scheme,
    pub surface: Surface,
    /// Per vertex, the γ in force after any mending.
    pub gammas: Arc<Vec<f64>>,
    pub follows_gamma: bool,
    pub spline: Option<Arc<Spline>>,
    pub cubic: Option<Arc<Cubic>>,
}

impl Surface {
    /// Interpolates distinct sites, at least three and not all on one line.
    pub fn fit(sites: &[Site], options: &FitOptions) -> Result<Self> {
        let progress = Progress::default();
        let ground = Groundwork::new(Arc::new(sites.to_vec()), None, &progress)?;
        Ok(fit(&Arc::new(ground), options, &Tuning::default(), &progress)?.surface)
    }
}

pub(crate) fn fit(ground: &Arc<Groundwork>, options: &FitOptions, tuning: &Tuning, progress: &Progress) -> Result<Fit> {
    progress.stage("Fitting", 0.7)?;
    options.validate()?;
    tuning.validate(ground.sites.len())?;
    refuse_data_out_of_range(&ground.sites, options)?;
    let (scheme, scale, range) = (options.scheme.unwrap_or_default(), height_scale(ground), options.range());
    let asked = tuning.vertex_gammas(ground, options.gamma);
    let safe_gamma = |vertex: usize| match scheme {
        Scheme::PowellSabin => powell_sabin::safe_gamma(ground, vertex, range, asked[vertex]),
        Scheme::RationalCubic => cubic::safe_gamma(ground, vertex, &asked),
        Scheme::Linear => asked[vertex],
    };
    let gammas =
        if options.is_constrained() { (0..asked.len()).into_par_iter().map(safe_gamma).collect() } else { asked };
    let (mut spline, mut cubic) = (None, None);
    let patches: Arc<dyn Patches> = match scheme {
        Scheme::Linear => Arc::new(linear::Linear(ground.clone())),
        Scheme::PowellSabin => {
            spline.insert(Arc::new(Spline::new(ground.mesh.clone(), damped(ground, &gammas)))).clone()
        }
        Scheme::RationalCubic => {
            let (weight, positive) = (tuning.triangle_weights(ground, options.weight), options.keep == Keep::Positive);
            let tolerance = positive.then_some(POSITIVITY_TOLERANCE * scale);
            cubic.insert(Arc::new(Cubic::new(ground.mesh.clone(), damped(ground, &gammas), weight, tolerance))).clone()
        }
    };
    let (surface, follows_gamma) = (Surface { range, ..Surface::new(patches, scale) }, scheme != Scheme::Linear);
    Ok(Fit { ground: ground.clone(), scheme, surface, gammas: Arc::new(gammas), follows_gamma, spline, cubic })
}

fn damped(ground: &Groundwork, gammas: &[f64]) -> Vec<Tangent> {
    ground.tangents.par_iter().zip(gammas).map(|(tangent, &gamma)| tangent.damped(gamma)).collect()
}

/// The largest height; or, for level data with supplied slopes, how far those could rise.
fn height_scale(ground: &Groundwork) -> f64 {
    let largest = |size: fn(&Tangent) -> f64| ground.tangents.iter().map(size).fold(0.0, f64::max);
    let scale = largest(|tangent| tangent.z.abs());
    if scale > 0.0 {
        scale
    } else {
        largest(|tangent| tangent.gradient.length()) * ground.mesh.bounds().size().length()
    }
}

fn refuse_data_out_of_range(sites: &[Site], options: &FitOptions) -> Result<()> {
    if options.keep == Keep::Positive {
        let cause = "a surface through negative data cannot be kept positive";
        refuse_any(sites, |site| site.z < 0.0, cause, "correct them, or keep no shape")?;
    }
    if let Some(min) = options.min {
        refuse_any(sites, |site| site.z < min, &format!("data lie under the minimum {}", Exact(min)), "lower it")?;
    }
    if let Some(max) = options.max {
        refuse_any(sites, |site| site.z > max, &format!("data lie over the maximum {}", Exact(max)), "raise it")?;
    }
    Ok(())
}
