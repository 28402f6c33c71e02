//! Heights for creases that were drawn in plan only.
//!
//! The fair spline solves for such a crease's heights with all its other unknowns. The estimates made here say where its
//! points are drawn, and are the heights that flat triangles take.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::corner_heights;
use super::scattered::Scattered;
use super::sketching::Stroke;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::domain::Footprint;
use crate::core::scheme::{self, FitOptions, Scheme, Tuning};
use crate::core::surface::Surface;

/// A side gets no more points than this, however far it runs beyond the data.
const MOST_PARTS: f64 = 1_000.0;

impl Scattered {
    /// Gives each of the creases that has no heights a point for about every site that it passes, at the data's height.
    pub(super) fn drape(&self, creases: &mut [Stroke]) -> Result<()> {
        if creases.iter().all(|crease| crease.has_heights) {
            return Ok(());
        }
        let footprint = self.footprint();
        let size = footprint.bounds.size();
        let parts_per_length: DVec2 = (self.sites.len() as f64).sqrt() / size;
        for crease in creases.iter_mut().filter(|crease| !crease.has_heights) {
            divide(crease, parts_per_length);
        }

        // A smooth surface rounds off the fold. It is a start, and stays where a creased one cannot be had.
        let plan: Vec<DVec2> = draped_points(creases).map(|point| point.truncate()).collect();
        let everywhere = Footprint::around(self.sites.iter().map(|site| site.position()));
        let rounded = corner_heights::estimate(&self.sites, &everywhere, &plan, self.options.range())?;
        for (point, z) in draped_points(creases).zip(rounded) {
            point.z = z;
        }
        if let Ok(folded) = self.folded_along(creases) {
            let [least, greatest] = self.options.range();
            for point in draped_points(creases) {
                point.z = folded.value(point.x, point.y).map_or(point.z, |z| z.max(least).min(greatest));
            }
        }
        Ok(())
    }

    /// The fair spline of these sites and creases, with no shape kept.
    fn folded_along(&self, creases: &[Stroke]) -> Result<Surface> {
        let mut trial = Self { sites: self.sites.clone(), ..Self::default() };
        trial.domain.y_scale = self.domain.y_scale;
        trial.domain.sketch = self.domain.sketch.clone();
        trial.add_curves(creases.to_vec());
        let options = FitOptions { scheme: Some(Scheme::Fair), smooth: self.options.smooth, ..FitOptions::default() };
        let progress = Progress::default();
        let dataset = Dataset::new(trial.sites.0.clone(), &trial.domain, None, options.vertices(), &progress)?;
        Ok(scheme::fit(&Arc::new(dataset), &options, &Tuning::default(), None, &progress)?.surface)
    }
}

fn draped_points(creases: &mut [Stroke]) -> impl Iterator<Item = &mut DVec3> {
    creases
        .iter_mut()
        .filter(|crease| !crease.has_heights)
        .flat_map(|crease| &mut crease.points)
        .map(|(point, _)| point)
}

fn divide(crease: &mut Stroke, parts_per_length: DVec2) {
    let corners = std::mem::take(&mut crease.points);
    for (place, &(from, is_corner)) in corners.iter().enumerate() {
        crease.points.push((from, is_corner));
        if place + 1 == corners.len() && !crease.closed {
            break;
        }
        let side: DVec3 = corners[(place + 1) % corners.len()].0 - from;
        let parts = (side.truncate() * parts_per_length).length().round().min(MOST_PARTS);
        for part in 1..parts as u32 {
            crease.points.push((from + side * (f64::from(part) / parts), false));
        }
    }
}
