//! The options of a fit that can be given on opening a file.

use std::path::PathBuf;

use super::boundary::{self, Rings};
use super::y_scale::{self, YScale};
use crate::core::base::error::Result;
use crate::core::mesh::domain::balancing_scale;
use crate::core::scheme::{Keep, Scheme, Smoothing};
use crate::document::Scattered;
use crate::document::units::Units;

/// Options that replace a document's own.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct Overrides {
    /// The interpolation scheme [default: powell-sabin; to keep convex, quartic or else envelope]
    #[arg(long)]
    pub scheme: Option<Scheme>,
    /// The shape to preserve [default: none]
    #[arg(long)]
    pub keep: Option<Keep>,
    /// With --keep convex or concave: let heights move by up to DZ, as rounded tables need
    #[arg(long, value_name = "DZ", allow_hyphen_values = true)]
    pub within: Option<f64>,
    /// Approximate noisy data: aim at an RMS misfit of NOISE, in z's units, or cross-validate. Sites may repeat
    #[arg(long, value_name = "auto|NOISE", allow_hyphen_values = true)]
    pub smooth: Option<Smoothing>,
    /// Never fall along this direction; it can be given several times
    #[arg(long, value_name = "DX,DY", allow_hyphen_values = true, value_parser = direction)]
    pub increasing: Vec<[f64; 2]>,
    /// Keep the surface at or above Z (powell-sabin, fair)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub min: Option<f64>,
    /// Keep the surface at or below Z (powell-sabin, fair)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub max: Option<f64>,
    /// Multiply every gradient by G, from 0 to 1; --keep only lowers it [default: 1]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub gamma: Option<f64>,
    /// The corner weight of rational-cubic; --keep only raises it [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub weight: Option<f64>,
    /// Estimate a document's slopes and choose its smoothing again, as for new data
    #[arg(long)]
    pub recalibrate: bool,
    /// The unit of x, y and z, for STEP and glTF files. It changes no number
    #[arg(long)]
    pub units: Option<Units>,
    /// The outline and any holes: .geojson, .dxf, .bln, or a table of x, y and perhaps z with a blank line after each ring
    #[arg(long, value_name = "FILE", help_heading = "Domain")]
    pub boundary: Option<PathBuf>,
    /// Lines that the surface follows and may bend sharply across: .geojson, .dxf, .bln, or a table of x, y and z with a
    /// blank line after each
    #[arg(long, value_name = "FILE", help_heading = "Domain")]
    pub creases: Option<PathBuf>,
    /// The width over which a crease is rounded [default: 0.5% of the domain's size]
    #[arg(long, value_name = "W", allow_hyphen_values = true, help_heading = "Domain")]
    pub crease_width: Option<f64>,
    /// Trim border triangles whose border edge is longer than this
    #[arg(long, value_name = "LENGTH", help_heading = "Domain")]
    pub max_edge: Option<f64>,
    /// Trim border triangles that have an angle under this
    #[arg(long, value_name = "DEGREES", help_heading = "Domain")]
    pub min_angle: Option<f64>,
    /// Measure distances as if x and y had about the same range
    #[arg(long, help_heading = "Domain")]
    pub scale_axes: bool,
    /// Count distances along y FACTOR times, rounded to a power of two; 1 leaves them as given [default: auto]
    #[arg(
        long,
        value_name = "FACTOR|auto",
        allow_hyphen_values = true,
        conflicts_with = "scale_axes",
        help_heading = "Domain"
    )]
    pub y_scale: Option<YScale>,
    /// Ignore the file's own triangles, boundary, trimming and curves
    #[arg(long, help_heading = "Domain")]
    pub retriangulate: bool,
}

fn direction(text: &str) -> std::result::Result<[f64; 2], &'static str> {
    let parsed = text.split_once(',').and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    parsed.ok_or("expected two numbers, such as 1,0")
}

impl Overrides {
    /// What the boundary's file holds, or nothing if there is none.
    pub fn rings(&self) -> Result<Rings> {
        match &self.boundary {
            Some(path) => boundary::read(path).map_err(|error| error.in_file(path)),
            None => Ok(Rings::default()),
        }
    }

    /// Takes the result of [`Self::rings`], which reading the data may have needed already.
    pub fn apply(&self, scattered: &mut Scattered, rings: &Rings, notes: &mut Vec<String>) -> Result<()> {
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
        self.apply_to_domain(scattered, rings, notes)
    }

    fn apply_to_domain(&self, scattered: &mut Scattered, rings: &Rings, notes: &mut Vec<String>) -> Result<()> {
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
            let lines = boundary::read_creases(path, notes).map_err(|error| error.in_file(path))?;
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
