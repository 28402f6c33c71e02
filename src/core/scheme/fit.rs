//! The result of a fit.

use std::sync::Arc;

use super::abilities::Scheme;
use super::cubic::Cubic;
use super::fair::Fair;
use super::options::FitOptions;
use super::powell_sabin::Spline;
use super::quartic::System;
use super::slider::Slider;
use super::tuning::Tuning;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::PerVertex;
use crate::core::surface::Surface;

/// A surface through the data, and how it came about.
#[derive(Clone)]
pub(crate) struct Fit {
    pub dataset: Arc<Dataset>,
    /// The scheme that was used, which the options may have left open.
    pub scheme: Scheme,
    pub surface: Surface,
    /// The γ in force after any mending. Empty for convex fits, which choose their own gradients.
    pub gammas: Arc<PerVertex<f64>>,
    /// What was chosen or given up on the user's behalf, in words that can follow "the surface is".
    pub note: Option<String>,
    /// What was asked for. A later fit compares these with its own to learn what it can reuse.
    pub(super) options: FitOptions,
    pub(super) tuning: Tuning,
    pub(super) built: Built,
}

/// What a scheme built besides the surface, for editing, drawing or the next fit.
#[derive(Clone)]
pub(super) enum Built {
    SurfaceOnly,
    Spline(Arc<Spline>),
    Fair(Arc<Fair>),
    Cubic(Arc<Cubic>),
    QuarticSystem(Arc<System>),
}

impl Fit {
    /// Whether moving the slider moves this surface.
    pub fn follows(&self, slider: Slider) -> bool {
        !self.options.is_convex_or_concave() && self.scheme.abilities().sliders.contains(&slider)
    }

    /// The spline of a Powell-Sabin fit, with its control triangles.
    pub fn spline(&self) -> Option<&Arc<Spline>> {
        match &self.built {
            Built::Spline(spline) => Some(spline),
            Built::Fair(fair) => Some(&fair.spline),
            _ => None,
        }
    }

    /// A fair spline, whose vertices are not those of the dataset.
    pub fn fair(&self) -> Option<&Arc<Fair>> {
        match &self.built {
            Built::Fair(fair) => Some(fair),
            _ => None,
        }
    }

    /// The cubics of a rational cubic fit, with their weights and lifts.
    pub fn cubic(&self) -> Option<&Arc<Cubic>> {
        match &self.built {
            Built::Cubic(cubic) => Some(cubic),
            _ => None,
        }
    }

    /// The factorised C¹ conditions of a quartic fit.
    pub(super) fn quartic_system(&self) -> Option<&Arc<System>> {
        match &self.built {
            Built::QuarticSystem(system) => Some(system),
            _ => None,
        }
    }
}
