//! What keeping a shape changed, and by how much.

use glam::DVec2;

use super::fit::Fit;
use super::options::{FitOptions, Slider};
use super::tuning::Tuning;
use crate::core::bezier::Pull;
use crate::core::mesh::{SiteId, TriangleId, VertexId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub sites: Vec<LoweredGamma>,
    pub triangles: Vec<RaisedPull>,
}

/// A site whose γ is lower than was asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoweredGamma {
    pub site: SiteId,
    pub asked: f64,
    pub gamma: f64,
}

/// A triangle with a higher weight than was asked, or with a lift.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RaisedPull {
    pub triangle: TriangleId,
    /// The weight asked for.
    pub asked: f64,
    pub pull: Pull,
}

impl RaisedPull {
    /// The highest of the three corners' weights.
    pub fn weight(&self) -> f64 {
        self.pull.weights.into_iter().fold(0.0, f64::max)
    }

    /// The highest of the three corners' lifts.
    pub fn lift(&self) -> f64 {
        self.pull.lifts.into_iter().fold(0.0, f64::max)
    }

    fn has_raised_weight(&self) -> bool {
        self.weight() > self.asked
    }

    fn has_lift(&self) -> bool {
        self.lift() > 0.0
    }
}

impl Fit {
    /// Where this fit departs from the sliders' values in order to keep its shape.
    pub fn changes(&self, options: &FitOptions, tuning: &Tuning) -> Changes {
        if !options.is_constrained() || !self.follows(Slider::Gamma) {
            return Changes::default();
        }
        Changes { sites: self.lowered_gammas(options, tuning), triangles: self.raised_pulls(options, tuning) }
    }

    fn lowered_gammas(&self, options: &FitOptions, tuning: &Tuning) -> Vec<LoweredGamma> {
        let dataset = &self.dataset;
        let asked = tuning.vertex_gammas(dataset, options.gamma);
        let mut lowered = Vec::new();
        for vertex in VertexId::all(dataset.sites.len()) {
            let gamma = self.gammas[vertex];
            // Lowering γ changes nothing where the slope is zero anyway.
            let is_sloped = dataset.tangents[vertex].gradient != DVec2::ZERO;
            if gamma < asked[vertex] && is_sloped {
                lowered.push(LoweredGamma { site: dataset.site(vertex), asked: asked[vertex], gamma });
            }
        }
        lowered
    }

    fn raised_pulls(&self, options: &FitOptions, tuning: &Tuning) -> Vec<RaisedPull> {
        let Some(cubic) = self.cubic() else { return Vec::new() };
        let asked_weight = tuning.triangle_weights(&self.dataset, options.weight);
        let mut raised = Vec::new();
        for triangle in cubic.mesh.triangle_ids() {
            let change = RaisedPull { triangle, asked: asked_weight(triangle), pull: cubic.pulls[triangle] };
            if change.has_raised_weight() || change.has_lift() {
                raised.push(change);
            }
        }
        raised
    }
}

impl Changes {
    /// One line, unless nothing changed.
    pub fn summary(&self) -> Option<String> {
        let weighted = self.triangles.iter().filter(|change| change.has_raised_weight()).count();
        let lifted = self.triangles.iter().filter(|change| change.has_lift()).count();
        let counts = [
            ("γ lowered at", self.sites.len(), "site"),
            ("weights raised in", weighted, "triangle"),
            ("a lift added in", lifted, "triangle"),
        ];
        let mut parts: Vec<String> = Vec::new();
        for (change, count, noun) in counts {
            match count {
                0 => {}
                1 => parts.push(format!("{change} 1 {noun}")),
                _ => parts.push(format!("{change} {count} {noun}s")),
            }
        }
        if parts.is_empty() { None } else { Some(parts.join(", ")) }
    }
}
