//! Saves a shaped spline, and takes a saved one back after checking it.

use std::sync::Arc;

use super::constraints::Shape;
use super::programme::Optimum;
use super::shaping::{Shaped, Shaper};
use super::space::{PER_VERTEX, Space};
use crate::core::base::error::Result;
use crate::core::scheme::solved::{Fingerprint, Solution};

/// Vertices are told apart to this many steps across the mesh, so that a rounding leaves it the same mesh.
const STEPS_ACROSS: f64 = (1 << 20) as f64;
/// In the solver's scale. A proof moves a pinned height by less than this.
const MOST_OFF_PIN: f64 = 1e-7;
/// In the solver's scale: how far rounding may take a spline past a bound, or from its mirror image.
const MOST_ROUNDING: f64 = 1e-11;
/// No fit has unknowns this large, and the checks could overflow on larger ones.
const LARGEST_UNKNOWN: f64 = 1e30;

impl Shaper<'_> {
    /// `None` if there is no shape, and so no solver. `distance` is that from the data, if they are smoothed.
    pub fn saved(&self, shaped: &Shaped, is_pinned: &[bool], distance: Option<f64>) -> Option<Arc<Solution>> {
        if !self.options.is_constrained() {
            return None;
        }
        let mesh = mesh_fingerprint(self.space, is_pinned);
        let unknowns = shaped.unknowns.chunks(PER_VERTEX).map(<[f64]>::to_vec).collect();
        Some(Arc::new(Solution { mesh, outcome: shaped.outcome, share: shaped.share, distance, unknowns }))
    }

    /// `None` unless the spline is for this mesh, meets what is pinned in the `optimum`, and is proven to have its shape.
    pub fn restored(&self, saved: &Solution, optimum: Optimum<'_>) -> Result<Option<Shaped>> {
        let unknowns: Vec<f64> = saved.unknowns.concat();
        let is_whole = unknowns.len() == self.space.size() && unknowns.iter().all(|own| own.abs() < LARGEST_UNKNOWN);
        if !is_whole || saved.mesh != mesh_fingerprint(self.space, optimum.is_pinned) {
            return Ok(None);
        }
        let mut pins = unknowns.iter().zip(optimum.unknowns).zip(optimum.is_pinned);
        let meets_pins = pins.all(|((&own, &pin), &is_pinned)| !is_pinned || is_near(own, pin, MOST_OFF_PIN));
        let even: Vec<f64> = self.space.symmetric(unknowns.clone());
        let is_symmetric = unknowns.iter().zip(even).all(|(&own, even)| is_near(own, even, MOST_ROUNDING));
        if !meets_pins || !is_symmetric || !self.keeps_bounds(&unknowns)? {
            return Ok(None);
        }
        let shaped = Shaped { share: saved.share, outcome: saved.outcome, ..self.as_it_is(unknowns) };
        Ok(if self.is_proven(&shaped.spline)? { Some(shaped) } else { None })
    }

    /// No verdict asks about a bound, so the ordinates are looked at.
    fn keeps_bounds(&self, unknowns: &[f64]) -> Result<bool> {
        let shape = Shape::of(self.options, self.heights, self.space)?;
        let rows = shape.only_bounds().constraints(self.space).signs;
        Ok(rows.iter().all(|row| row.value(unknowns) >= -MOST_ROUNDING * (1.0 + row.constant.abs())))
    }
}

pub(super) fn is_near(own: f64, wanted: f64, tolerance: f64) -> bool {
    (own - wanted).abs() <= tolerance * (1.0 + wanted.abs())
}

fn mesh_fingerprint(space: &Space, is_pinned: &[bool]) -> String {
    let mut fingerprint = Fingerprint::default();
    let bounds = space.mesh.bounds();
    for &point in space.mesh.points.iter() {
        fingerprint.add_numbers(((point - bounds.min) / bounds.size() * STEPS_ACROSS).round().to_array());
    }
    for triangle in space.mesh.triangle_ids() {
        fingerprint.add_numbers(space.unknowns(triangle).map(|unknown| unknown as f64));
    }
    fingerprint.add_numbers(space.layout.pins.iter().map(|(vertex, _)| vertex.index() as f64));
    fingerprint.add_numbers(is_pinned.iter().map(|&is_pinned| f64::from(is_pinned)));
    fingerprint.text()
}
