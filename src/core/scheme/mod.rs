//! The interpolation schemes. Each is one module, and one entry in [`fit`].

mod abilities;
pub(crate) mod changes;
mod convex;
pub(crate) mod cubic;
mod keep;
mod linear;
pub(crate) mod options;
pub(crate) mod powell_sabin;
mod quartic;
mod slider;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::Arc;

use rayon::prelude::*;

use crate::core::base::error::{ErrorKind, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::number::Exact;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::{Site, refuse_any};
use crate::core::mesh::{PerVertex, VertexId};
use crate::core::surface::{POSITIVITY_TOLERANCE, Patches, Surface};
pub(crate) use abilities::Abilities;
use cubic::Cubic;
pub use options::{FitOptions, Keep, Scheme};
use powell_sabin::Spline;
pub(crate) use slider::Slider;
pub(crate) use tuning::Tuning;

/// A surface through the data, and how it came about.
#[derive(Clone)]
pub(crate) struct Fit {
    pub dataset: Arc<Dataset>,
    pub scheme: Scheme,
    pub surface: Surface,
    /// Per vertex, the γ in force after any mending. Empty for convex fits, which choose their own gradients.
    pub gammas: Arc<PerVertex<f64>>,
    asked: (FitOptions, Tuning),
    built: Built,
    /// Which scheme was chosen, where that was left open.
    pub note: Option<String>,
}

#[derive(Clone)]
enum Built {
    SurfaceOnly,
    Spline(Arc<Spline>),
    Cubic(Arc<Cubic>),
    Quartic(Arc<quartic::System>),
}

impl Fit {
    pub fn follows(&self, slider: Slider) -> bool {
        !self.asked.0.is_convex_or_concave() && self.scheme.abilities().sliders.contains(&slider)
    }

    pub fn spline(&self) -> Option<&Arc<Spline>> {
        if let Built::Spline(spline) = &self.built { Some(spline) } else { None }
    }

    pub fn cubic(&self) -> Option<&Arc<Cubic>> {
        if let Built::Cubic(cubic) = &self.built { Some(cubic) } else { None }
    }

    fn quartic(&self) -> Option<&Arc<quartic::System>> {
        if let Built::Quartic(system) = &self.built { Some(system) } else { None }
    }
}

impl Surface {
    /// Interpolates distinct sites, at least three and not all on one line.
    pub fn fit(sites: &[Site], options: &FitOptions) -> Result<Self> {
        let progress = Progress::default();
        let dataset = Dataset::new(Arc::new(sites.to_vec()), &Default::default(), None, &progress)?;
        Ok(fit(&Arc::new(dataset), options, &Tuning::default(), None, &progress)?.surface)
    }
}

/// Reuses what it can of an `earlier` fit; the result is the same without one.
pub(crate) fn fit(
    dataset: &Arc<Dataset>,
    options: &FitOptions,
    tuning: &Tuning,
    earlier: Option<&Fit>,
    progress: &Progress,
) -> Result<Fit> {
    progress.stage("Fitting", 0.55)?;
    options.validate()?;
    tuning.validate(dataset.sites.len())?;
    refuse_data_out_of_range(&dataset.sites, options)?;
    let (scheme, scale) = (options.likely_scheme(), height_scale(dataset));
    let plain = |surface: Surface, gammas: PerVertex<f64>| Fit {
        dataset: dataset.clone(),
        scheme,
        surface: Surface { range: options.range(), ..surface },
        gammas: Arc::new(gammas),
        asked: (options.clone(), tuning.clone()),
        built: Built::SurfaceOnly,
        note: None,
    };
    if options.is_convex_or_concave() {
        let convex::Convex { surface, scheme, note } =
            convex::fit(dataset, options.scheme, options.keep == Keep::Concave, scale, progress)?;
        return Ok(Fit { scheme, note, ..plain(surface, PerVertex::default()) });
    }
    let is_alike =
        |earlier: &&Fit| (&earlier.asked.0, &earlier.asked.1, earlier.surface.scale) == (options, tuning, scale);
    let local = earlier.filter(is_alike).and_then(|earlier| Some((earlier, dataset.touched_since(&earlier.dataset)?)));
    let gammas = gammas_in_force(dataset, options, tuning, local);
    let (mesh, tangents) = (dataset.mesh.clone(), damped(dataset, &gammas));
    let of = |patches: Arc<dyn Patches>| plain(Surface::new(patches, scale), gammas);
    Ok(match scheme {
        Scheme::Linear | Scheme::Envelope => of(Arc::new(linear::Linear { mesh, tangents })),
        Scheme::PowellSabin => {
            let spline = Arc::new(Spline::new(mesh, tangents));
            Fit { built: Built::Spline(spline.clone()), ..of(spline) }
        }
        Scheme::RationalCubic => {
            let known = local.and_then(|(earlier, touched)| Some((earlier.cubic()?.as_ref(), touched)));
            let tolerance = (options.keep == Keep::Positive).then_some(POSITIVITY_TOLERANCE * scale);
            let cubic = Arc::new(Cubic::new(
                mesh,
                tangents,
                tuning.triangle_weights(dataset, options.weight),
                tolerance,
                known,
            ));
            Fit { built: Built::Cubic(cubic.clone()), ..of(cubic) }
        }
        Scheme::Quartic => {
            let known = earlier
                .and_then(|earlier| earlier.quartic().cloned())
                .filter(|system| Arc::ptr_eq(&system.mesh, &mesh));
            let system = known.map_or_else(|| quartic::System::new(mesh).map(Arc::new), Ok)?;
            let mut quartic = system.interpolant(&tangents);
            if options.keep == Keep::CornerBound {
                quartic::bounded(&mut quartic, progress)?;
            }
            Fit { built: Built::Quartic(system.clone()), ..of(Arc::new(quartic.pieces())) }
        }
    })
}

/// `local` is an earlier fit that differs only at some vertices.
fn gammas_in_force(
    dataset: &Dataset,
    options: &FitOptions,
    tuning: &Tuning,
    local: Option<(&Fit, &[VertexId])>,
) -> PerVertex<f64> {
    let (scheme, range, asked) =
        (options.likely_scheme(), options.range(), tuning.vertex_gammas(dataset, options.gamma));
    let safe_gamma = |vertex: VertexId| match scheme {
        Scheme::PowellSabin => powell_sabin::safe_gamma(dataset, vertex, range, asked[vertex]),
        Scheme::RationalCubic => cubic::safe_gamma(dataset, vertex, &asked),
        Scheme::Quartic => quartic::safe_gamma(dataset, vertex, asked[vertex]),
        Scheme::Linear | Scheme::Envelope => asked[vertex],
    };
    match local {
        _ if !options.is_constrained() => asked,
        Some((earlier, touched)) => {
            let mut gammas = PerVertex::clone(&earlier.gammas);
            touched.iter().for_each(|&vertex| gammas[vertex] = safe_gamma(vertex));
            gammas
        }
        None => VertexId::par_all(asked.len()).map(safe_gamma).collect(),
    }
}

fn damped(dataset: &Dataset, gammas: &[f64]) -> PerVertex<Tangent> {
    dataset.tangents.iter().zip(gammas).map(|(tangent, &gamma)| tangent.damped(gamma)).collect()
}

/// The largest height; or, for level data with supplied slopes, how far those could rise.
fn height_scale(dataset: &Dataset) -> f64 {
    let largest = |size: fn(&Tangent) -> f64| dataset.tangents.iter().map(size).fold(0.0, f64::max);
    let scale = largest(|tangent| tangent.z.abs());
    let rise = || largest(|tangent| tangent.gradient.length()) * dataset.mesh.bounds().size().length();
    dataset.calibration.scale_for(if scale > 0.0 { scale } else { rise() })
}

fn refuse_data_out_of_range(sites: &[Site], options: &FitOptions) -> Result<()> {
    if options.keep == Keep::Positive {
        let cause = "a surface through negative data cannot be kept positive";
        refuse_any(sites, |site| site.z < 0.0, ErrorKind::WrongShape, cause, "correct them, or keep no shape")?;
    }
    if let Some(min) = options.min {
        refuse_any(
            sites,
            |site| site.z < min,
            ErrorKind::WrongShape,
            &format!("data lie under the minimum {}", Exact(min)),
            "lower it",
        )?;
    }
    if let Some(max) = options.max {
        refuse_any(
            sites,
            |site| site.z > max,
            ErrorKind::WrongShape,
            &format!("data lie over the maximum {}", Exact(max)),
            "raise it",
        )?;
    }
    Ok(())
}
