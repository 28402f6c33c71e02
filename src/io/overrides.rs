//! The options of a fit that can be given on opening a file.

use std::path::PathBuf;

use super::boundary::{self, Rings};
use super::text::Files;
use super::y_scale::{self, YScale};
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::mesh::domain::balancing_scale;
use crate::core::scheme::{Keep, Scheme, Smoothing};
use crate::document::Scattered;
use crate::document::units::Units;

/// Options that replace a document's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides {
    pub scheme: Option<Scheme>,
    pub keep: Option<Keep>,
    /// How far a convex or concave fit may move the heights.
    pub within: Option<f64>,
    pub smooth: Option<Smoothing>,
    /// Directions along which the surface never falls.
    pub increasing: Vec<[f64; 2]>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub gamma: Option<f64>,
    pub weight: Option<f64>,
    /// Estimates a document's slopes and chooses its smoothing again, as for new data.
    pub recalibrate: bool,
    pub units: Option<Units>,
    /// The file of the outline and any holes.
    pub boundary: Option<PathBuf>,
    /// The file of the lines that the surface may bend sharply across.
    pub creases: Option<PathBuf>,
    pub crease_width: Option<f64>,
    pub max_edge: Option<f64>,
    pub min_angle: Option<f64>,
    /// Measures distances as if x and y had about the same range.
    pub scale_axes: bool,
    pub y_scale: Option<YScale>,
    /// Ignores the file's own triangles, boundary, trimming and curves.
    pub retriangulate: bool,
}

impl Overrides {
    /// What the boundary's file holds, or nothing if there is none.
    pub fn rings(&self, files: &dyn Files) -> Result<Rings> {
        match &self.boundary {
            Some(path) => boundary::read(path, files).map_err(|error| error.in_file(path)),
            None => Ok(Rings::default()),
        }
    }

    /// Takes the result of [`Self::rings`], which reading the data may have needed already.
    pub fn apply(
        &self,
        scattered: &mut Scattered,
        rings: &Rings,
        files: &dyn Files,
        notes: &mut Vec<Note>,
    ) -> Result<()> {
        let options = &mut scattered.options;
        // What only the fair spline does replaces a document's own scheme.
        let needs_fair = self.smooth.is_some() || !self.increasing.is_empty() || self.creases.is_some();
        if needs_fair && options.scheme != Some(Scheme::Fair) {
            options.scheme = None;
        }
        options.scheme = self.scheme.or(options.scheme);
        options.keep = self.keep.unwrap_or(options.keep);
        options.smooth = self.smooth.or(options.smooth);
        if !self.increasing.is_empty() {
            options.increasing = self.increasing.clone();
        }
        // A document's own limit goes with the shape that it served.
        if !options.takes_within() {
            options.within = None;
        }
        options.within = self.within.or(options.within);
        options.min = self.min.or(options.min);
        options.max = self.max.or(options.max);
        options.gamma = self.gamma.unwrap_or(options.gamma);
        options.weight = self.weight.unwrap_or(options.weight);
        scattered.units = self.units.or(scattered.units);
        if self.recalibrate {
            scattered.calibration = None;
        }
        self.apply_to_domain(scattered, rings, files, notes)
    }

    fn apply_to_domain(
        &self,
        scattered: &mut Scattered,
        rings: &Rings,
        files: &dyn Files,
        notes: &mut Vec<Note>,
    ) -> Result<()> {
        if self.retriangulate {
            scattered.remove_boundary();
            scattered.domain.sketch.curves.clear();
            scattered.domain.triangles = None;
            scattered.domain.max_edge = None;
            scattered.domain.min_angle = None;
        }
        let domain = &mut scattered.domain;
        domain.max_edge = self.max_edge.or(domain.max_edge);
        domain.min_angle = self.min_angle.or(domain.min_angle);
        match self.y_scale {
            Some(YScale::Auto) => y_scale::leave_to_data(scattered, notes),
            Some(YScale::Factor(factor)) => scattered.domain.y_scale = Some(y_scale::power_of_two(factor, notes)?),
            None => {}
        }
        // Creases come first, since their points help to estimate the heights of a boundary's corners.
        if let Some(path) = &self.creases {
            let lines = boundary::read_creases(path, files, notes).map_err(|error| error.in_file(path))?;
            scattered.set_creases(&lines, notes);
        }
        let sketch = &mut scattered.domain.sketch;
        sketch.crease_width = self.crease_width.or(sketch.crease_width);
        if self.boundary.is_some() {
            notes.extend(rings.notes.iter().cloned());
            scattered.set_boundary(&rings.plan, rings.heights.as_deref(), notes)?;
        }
        if self.scale_axes {
            scattered.domain.y_scale = Some(balancing_scale(scattered.footprint().bounds));
        }
        Ok(())
    }
}
