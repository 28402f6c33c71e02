//! The data as a smoother sees them: one weighted height at each distinct position in the domain.
//!
//! Repeated sites count as their weighted mean, with the sum of their weights. That gives the same surface, and keeps
//! rows that were merely copied from passing for agreement in cross-validation.

use super::space::HeightScale;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{PerVertex, SiteId, VertexId};

/// The weight of a boundary's added corner, whose height is only an estimate. It settles a part that has no other data.
const ESTIMATE_WEIGHT: f64 = 1e-9;
/// No site counts for more than this many typical ones, or for less than its reciprocal: the equations would lose digits.
const MOST_WEIGHT: f64 = 1e6;

pub(super) struct Observations {
    /// Of the dataset's mesh.
    pub vertices: Vec<VertexId>,
    /// They sum to one.
    pub weights: Vec<f64>,
    /// In the solver's scale.
    pub heights: Vec<f64>,
    pub scale: HeightScale,
    /// Each measured site in the domain, with the number of its observation.
    pub measured: Vec<(SiteId, usize)>,
    /// How many observations hold a measured site.
    pub count: usize,
}

impl Observations {
    pub fn of(dataset: &Dataset) -> Self {
        let vertices: Vec<VertexId> = dataset.mesh.used_vertices().collect();
        let mut place_of: PerVertex<usize> = PerVertex::filled(0, dataset.mesh.points.len());
        for (place, &vertex) in vertices.iter().enumerate() {
            place_of[vertex] = place;
        }
        let scale = HeightScale::of(dataset.used_sites().map(|site| dataset.sites[site].z));
        let typical_error = median_error(dataset);

        let mut weights = vec![0.0; vertices.len()];
        let mut heights = vec![0.0; vertices.len()];
        let mut measured = Vec::new();
        for id in dataset.used_sites() {
            let site = &dataset.sites[id];
            let place = place_of[dataset.vertex(id)];
            let mut weight = ESTIMATE_WEIGHT;
            if !dataset.is_estimated(id) {
                weight = site.standard_error().map_or(1.0, |error| (typical_error / error).powi(2));
                weight = weight.clamp(MOST_WEIGHT.recip(), MOST_WEIGHT);
                measured.push((id, place));
            }
            weights[place] += weight;
            heights[place] += weight * scale.scaled(site.z);
        }
        let count = weights.iter().filter(|&&weight| weight >= MOST_WEIGHT.recip()).count();
        let total: f64 = weights.iter().sum();
        for (height, weight) in heights.iter_mut().zip(&mut weights) {
            *height /= *weight;
            *weight /= total;
        }
        Self { vertices, weights, heights, scale, measured, count }
    }
}

/// Sites with no standard error of their own count as having this one.
fn median_error(dataset: &Dataset) -> f64 {
    let mut errors: Vec<f64> = dataset.used_sites().filter_map(|site| dataset.sites[site].standard_error()).collect();
    errors.sort_unstable_by(f64::total_cmp);
    errors.get(errors.len() / 2).copied().unwrap_or(1.0)
}
