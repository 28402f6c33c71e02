//! The options of a fit that can be given on opening a file.

use std::path::PathBuf;

use super::boundary;
use super::domain_request::{Creases, DomainRequest, Rings};
use super::interface::Files;
use super::y_scale::YScale;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::mesh::domain::Mirror;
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
    pub convex_along: Vec<[f64; 2]>,
    pub concave_along: Vec<[f64; 2]>,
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
        let has_directions =
            [&self.increasing, &self.convex_along, &self.concave_along].iter().any(|own| !own.is_empty());
        let needs_fair = self.smooth.is_some() || has_directions || self.creases.is_some();
        if needs_fair && options.scheme != Some(Scheme::Fair) {
            options.scheme = None;
        }
        options.scheme = self.scheme.or(options.scheme);
        options.keep = self.keep.unwrap_or(options.keep);
        options.smooth = self.smooth.or(options.smooth);
        for (asked, kept) in [
            (&self.increasing, &mut options.increasing),
            (&self.convex_along, &mut options.convex_along),
            (&self.concave_along, &mut options.concave_along),
        ] {
            if !asked.is_empty() {
                kept.clone_from(asked);
            }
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
        self.domain_request(rings, files)?.apply(scattered, notes)
    }

    fn domain_request<'a>(&self, rings: &'a Rings, files: &dyn Files) -> Result<DomainRequest<'a>> {
        let mut creases: Option<Creases> = None;
        if let Some(path) = &self.creases {
            creases = Some(boundary::read_creases(path, files).map_err(|error| error.in_file(path))?);
        }
        Ok(DomainRequest {
            retriangulate: self.retriangulate,
            max_edge: self.max_edge,
            min_angle: self.min_angle,
            y_scale: self.y_scale,
            creases,
            crease_width: self.crease_width,
            boundary: if self.boundary.is_some() { Some(rings) } else { None },
            mirror: Mirror::default(),
            scale_axes: self.scale_axes,
        })
    }
}
