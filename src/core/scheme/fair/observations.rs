//! The data as a smoother sees them: one weighted height at each distinct position in the domain.
//!
//! Repeated sites count as their weighted mean, with the sum of their weights. That gives the same surface, and keeps
//! rows that were merely copied from passing for agreement in cross-validation.

use std::collections::HashSet;

use glam::DVec2;

use super::heights::Height;
use super::layout::Layout;
use super::space::HeightScale;
use crate::core::base::error::{Result, ensure};
use crate::core::base::pattern::dot;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::FEWEST_SITES;
use crate::core::mesh::domain::Role;
use crate::core::mesh::{PerVertex, SiteId};

/// The weight of a boundary's added corner, whose height is only an estimate. It settles a part that has no other data.
const ESTIMATE_WEIGHT: f64 = 1e-9;
/// No site counts for more than this many typical ones, or for less than its reciprocal: the equations would lose digits.
const MOST_WEIGHT: f64 = 1e6;
/// A vertex on a curve counts for this many typical sites, so that the curve is followed and not smoothed.
const CURVE_WEIGHT: f64 = 1e4;

pub(super) struct Observations {
    /// In the coordinates of the spline's mesh.
    pub positions: Vec<DVec2>,
    /// Those of the sites sum to one.
    pub weights: Vec<f64>,
    /// In the solver's scale.
    pub heights: Vec<f64>,
    pub scale: HeightScale,
    /// Each measured site in the domain, with the number of its observation.
    pub measured: Vec<(SiteId, usize)>,
    /// How many observations hold a measured site.
    pub count: usize,
    /// How many more lie on curves. They come last.
    pub on_curves: usize,
}

impl Observations {
    pub fn of(dataset: &Dataset, layout: &Layout) -> Result<Self> {
        let scale = HeightScale::of(dataset.used_sites().map(|site| dataset.sites[site].z));
        let mut observations = Self::of_sites(dataset, layout, scale);
        ensure!(observations.positions.len() + layout.pins.len() >= FEWEST_SITES, BadData, "too few sites are inside");
        let weight = CURVE_WEIGHT / observations.count.max(1) as f64;
        let heights = layout.heights(&dataset.sites, 2.0 * scale.unit)?;
        for &(vertex, height) in &layout.pins {
            observations.positions.push(layout.mesh.points[vertex]);
            observations.weights.push(weight);
            observations.heights.push(scale.scaled(heights.of(height)));
        }
        Ok(Self { on_curves: layout.pins.len(), ..observations })
    }

    /// The root of the weighted sum of the squared residuals of these heights, in the solver's scale.
    pub fn distance_from(&self, fitted: impl Iterator<Item = f64>) -> f64 {
        let mut squares: f64 = 0.0;
        for ((weight, height), fitted) in self.weights.iter().zip(&self.heights).zip(fitted) {
            squares += weight * (height - fitted).powi(2);
        }
        squares.sqrt()
    }

    /// The height of the nearest level plane within the user's bounds, in the solver's scale.
    pub fn nearest_level(&self, [least, greatest]: [f64; 2]) -> f64 {
        let mean: f64 = dot(&self.weights, &self.heights) / self.weights.iter().sum::<f64>();
        mean.clamp(self.scale.scaled(least), self.scale.scaled(greatest))
    }

    fn of_sites(dataset: &Dataset, layout: &Layout, scale: HeightScale) -> Self {
        let (positions, place_of) = distinct_positions(dataset, layout);
        let typical_error = median_error(dataset);
        let mut weights = vec![0.0; positions.len()];
        let mut heights = vec![0.0; positions.len()];
        let mut measured = Vec::new();
        for id in dataset.used_sites() {
            let Some(place) = place_of[dataset.vertex(id)] else { continue };
            let site = &dataset.sites[id];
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
        Self { positions, weights, heights, scale, measured, count, on_curves: 0 }
    }
}

/// The positions of the sites that are inside and on no curve, and the place of each of the dataset's vertices among them.
fn distinct_positions(dataset: &Dataset, layout: &Layout) -> (Vec<DVec2>, PerVertex<Option<usize>>) {
    let mut held_tracks: HashSet<usize> = HashSet::new();
    for &(_, height) in &layout.pins {
        if let Height::OnTrack { track, .. } = height {
            held_tracks.insert(track);
        }
    }
    let knots = held_tracks.into_iter().flat_map(|track| &layout.tracks[track].knots);
    let on_curves: HashSet<SiteId> = knots.map(|knot| knot.site).collect();
    let is_outlined = dataset.sketch.has(Role::Outline);

    let mut positions = Vec::new();
    let mut place_of = PerVertex::filled(None, dataset.mesh.points.len());
    for vertex in dataset.mesh.used_vertices() {
        let position = layout.mesh.frame.to_mesh(dataset.mesh.frame.to_user(dataset.mesh.points[vertex]));
        let is_outside = is_outlined && layout.mesh.locate(position).is_none();
        if !is_outside && !on_curves.contains(&dataset.site(vertex)) {
            place_of[vertex] = Some(positions.len());
            positions.push(position);
        }
    }
    (positions, place_of)
}

/// Sites with no standard error of their own count as having this one.
fn median_error(dataset: &Dataset) -> f64 {
    let mut errors: Vec<f64> = dataset.used_sites().filter_map(|site| dataset.sites[site].standard_error()).collect();
    errors.sort_unstable_by(f64::total_cmp);
    errors.get(errors.len() / 2).copied().unwrap_or(1.0)
}
