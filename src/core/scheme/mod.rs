//! The interpolation schemes. Each is one module, and one entry in [`fit`].

mod linear;
pub(crate) mod options;
pub(crate) mod powell_sabin;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use super::error::Result;
use super::geometry::Tangent;
use super::groundwork::Groundwork;
use super::number::Exact;
use super::progress::Progress;
use super::sites::{Site, refuse_any};
use super::surface::{Patches, Surface};
pub use options::{FitOptions, Keep, Scheme};
use powell_sabin::Spline;

/// A surface through the data, and how it came about.
#[derive(Clone)]
pub(crate) struct Fit {
    pub ground: Arc<Groundwork>,
    pub scheme: Scheme,
    pub surface: Surface,
    /// Per vertex, the γ in force after any mending.
    pub gammas: Arc<Vec<f64>>,
    pub spline: Option<Arc<Spline>>,
}

impl Surface {
    /// Interpolates distinct sites, at least three and not all on one line.
    pub fn fit(sites: &[Site], options: &FitOptions) -> Result<Self> {
        let progress = Progress::default();
        let ground = Groundwork::new(Arc::new(sites.to_vec()), None, &progress)?;
        Ok(fit(&Arc::new(ground), options, &progress)?.surface)
    }
}

pub(crate) fn fit(ground: &Arc<Groundwork>, options: &FitOptions, progress: &Progress) -> Result<Fit> {
    progress.stage("Fitting", 0.7)?;
    options.validate()?;
    refuse_data_out_of_range(&ground.sites, options)?;
    let scheme = options.scheme.unwrap_or_default();
    let mut gammas = vec![options.gamma; ground.tangents.len()];
    let mut spline = None;
    let patches: Arc<dyn Patches> = match scheme {
        Scheme::Linear => Arc::new(linear::Linear(ground.clone())),
        Scheme::PowellSabin => {
            powell_sabin::lower_gammas(ground, options.range(), &mut gammas);
            spline.insert(Arc::new(Spline::new(ground.mesh.clone(), damped(ground, &gammas)))).clone()
        }
    };
    let surface = Surface { range: options.range(), ..Surface::new(patches, height_scale(ground)) };
    Ok(Fit { ground: ground.clone(), scheme, surface, gammas: Arc::new(gammas), spline })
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
