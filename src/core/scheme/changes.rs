//! What keeping a shape changed, and by how much.

use super::{Fit, FitOptions, Slider, Tuning};
use crate::core::mesh::{SiteId, TriangleId, VertexId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub sites: Vec<LoweredGamma>,
    pub triangles: Vec<RaisedPull>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LoweredGamma {
    pub site: SiteId,
    pub asked: f64,
    pub gamma: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RaisedPull {
    pub triangle: TriangleId,
    pub asked: f64,
    pub pull: crate::core::bezier::Pull,
}

impl RaisedPull {
    pub fn weight(&self) -> f64 {
        self.pull.weights.into_iter().fold(0.0, f64::max)
    }

    pub fn lift(&self) -> f64 {
        self.pull.lifts.into_iter().fold(0.0, f64::max)
    }
}

impl Fit {
    pub fn changes(&self, options: &FitOptions, tuning: &Tuning) -> Changes {
        if !options.is_constrained() || !self.follows(Slider::Gamma) {
            return Changes::default();
        }
        let (dataset, weight) = (&self.dataset, tuning.triangle_weights(&self.dataset, options.weight));
        let asked = tuning.vertex_gammas(dataset, options.gamma);
        // Lowering γ changes nothing where the slope is zero anyway.
        let is_lowered = |&vertex: &VertexId| {
            self.gammas[vertex] < asked[vertex] && dataset.tangents[vertex].gradient != glam::DVec2::ZERO
        };
        let lowered = VertexId::all(asked.len()).filter(is_lowered);
        let sites = lowered.map(|vertex| LoweredGamma {
            site: dataset.site(vertex),
            asked: asked[vertex],
            gamma: self.gammas[vertex],
        });
        let pulls = self.cubic().into_iter().flat_map(|cubic| cubic.mesh.triangle_ids().zip(&cubic.pulls));
        let pulls = pulls.map(|(triangle, &pull)| RaisedPull { triangle, asked: weight(triangle), pull });
        Changes {
            sites: sites.collect(),
            triangles: pulls.filter(|own| own.weight() > own.asked || own.lift() > 0.0).collect(),
        }
    }
}

impl Changes {
    /// One line, unless nothing changed.
    pub fn summary(&self) -> Option<String> {
        let weighted = self.triangles.iter().filter(|own| own.weight() > own.asked).count();
        let lifted = self.triangles.iter().filter(|own| own.lift() > 0.0).count();
        let counts = [
            ("γ lowered at", self.sites.len(), "site"),
            ("weights raised in", weighted, "triangle"),
            ("a lift added in", lifted, "triangle"),
        ];
        let parts: Vec<String> = counts
            .into_iter()
            .filter(|&(_, count, _)| count > 0)
            .map(|(change, count, noun)| format!("{change} {count} {noun}{}", if count == 1 { "" } else { "s" }))
            .collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}
