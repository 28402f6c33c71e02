//! The flags for fitting, reading and exporting, and the plain options that they become.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use crate::core::base::choice::Choice;
use crate::core::base::date_spelling::DateOrder;
use crate::core::data::sites::Duplicates;
use crate::core::scheme::{Keep, Scheme, Smoothing};
use crate::core::surface::beyond::Outside;
use crate::core::verdict::Property;
use crate::document::units::Units;
use crate::document::view::{Colouring, Layer, Plot, Viewpoint};
use crate::io::Overrides;
use crate::io::export::ExportOptions;
use crate::io::table::{Columns, Decimal, TableLayout};
use crate::io::y_scale::YScale;

#[derive(Args)]
pub(super) struct FitFlags {
    /// The interpolation scheme [default: powell-sabin; to keep convex, quartic or else envelope]
    #[arg(long)]
    scheme: Option<Scheme>,
    /// The shape to preserve [default: none]
    #[arg(long)]
    keep: Option<Keep>,
    /// With --keep convex or concave: let heights move by up to DZ, as rounded tables need
    #[arg(long, value_name = "DZ", allow_hyphen_values = true)]
    within: Option<f64>,
    /// Approximate noisy data: aim at an RMS misfit of NOISE, in z's units, or cross-validate. Sites may repeat
    #[arg(long, value_name = "auto|NOISE", allow_hyphen_values = true)]
    smooth: Option<Smoothing>,
    /// Never fall along this direction; it can be given several times
    #[arg(long, value_name = "DX,DY", allow_hyphen_values = true, value_parser = direction)]
    increasing: Vec<[f64; 2]>,
    /// Keep every section along this direction convex; it can be given several times
    #[arg(long, value_name = "DX,DY", allow_hyphen_values = true, value_parser = direction)]
    convex_along: Vec<[f64; 2]>,
    /// Keep every section along this direction concave; it can be given several times
    #[arg(long, value_name = "DX,DY", allow_hyphen_values = true, value_parser = direction)]
    concave_along: Vec<[f64; 2]>,
    /// Keep the surface at or above Z (powell-sabin, fair)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    min: Option<f64>,
    /// Keep the surface at or below Z (powell-sabin, fair)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    max: Option<f64>,
    /// Multiply every gradient by G, from 0 to 1; --keep only lowers it [default: 1]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    gamma: Option<f64>,
    /// The corner weight of rational-cubic; --keep only raises it [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    weight: Option<f64>,
    /// Estimate a document's slopes and choose its smoothing again, as for new data
    #[arg(long)]
    recalibrate: bool,
    /// The unit of x, y and z, for STEP and glTF files. It changes no number
    #[arg(long)]
    units: Option<Units>,
    /// The outline and any holes: .geojson, .dxf, .bln, or a table of x, y and perhaps z with a blank line after each ring
    #[arg(long, value_name = "FILE", help_heading = "Domain")]
    boundary: Option<PathBuf>,
    /// Lines that the surface follows and may bend sharply across: .geojson, .dxf, .bln, or a table of x, y and z with a
    /// blank line after each
    #[arg(long, value_name = "FILE", help_heading = "Domain")]
    creases: Option<PathBuf>,
    /// The width over which a crease is rounded [default: 0.5% of the domain's size]
    #[arg(long, value_name = "W", allow_hyphen_values = true, help_heading = "Domain")]
    crease_width: Option<f64>,
    /// Trim border triangles whose border edge is longer than this
    #[arg(long, value_name = "LENGTH", help_heading = "Domain")]
    max_edge: Option<f64>,
    /// Trim border triangles that have an angle under this
    #[arg(long, value_name = "DEGREES", help_heading = "Domain")]
    min_angle: Option<f64>,
    /// Measure distances as if x and y had about the same range
    #[arg(long, help_heading = "Domain")]
    scale_axes: bool,
    /// Count distances along y FACTOR times, rounded to a power of two; 1 leaves them as given [default: auto]
    #[arg(
        long,
        value_name = "FACTOR|auto",
        allow_hyphen_values = true,
        conflicts_with = "scale_axes",
        help_heading = "Domain"
    )]
    y_scale: Option<YScale>,
    /// Ignore the file's own triangles, boundary, trimming and curves
    #[arg(long, help_heading = "Domain")]
    retriangulate: bool,
}

impl From<FitFlags> for Overrides {
    fn from(flags: FitFlags) -> Self {
        Self {
            scheme: flags.scheme,
            keep: flags.keep,
            within: flags.within,
            smooth: flags.smooth,
            increasing: flags.increasing,
            convex_along: flags.convex_along,
            concave_along: flags.concave_along,
            min: flags.min,
            max: flags.max,
            gamma: flags.gamma,
            weight: flags.weight,
            recalibrate: flags.recalibrate,
            units: flags.units,
            boundary: flags.boundary,
            creases: flags.creases,
            crease_width: flags.crease_width,
            max_edge: flags.max_edge,
            min_angle: flags.min_angle,
            scale_axes: flags.scale_axes,
            y_scale: flags.y_scale,
            retriangulate: flags.retriangulate,
        }
    }
}

fn direction(text: &str) -> Result<[f64; 2], &'static str> {
    let parsed = text.split_once(',').and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    parsed.ok_or("expected two numbers, such as 1,0")
}

#[derive(Args)]
pub(super) struct ColumnFlags {
    /// The column of x, by name or 1-based number
    #[arg(long, value_name = "COL")]
    x: Option<String>,
    /// The column of y, by name or 1-based number
    #[arg(long, value_name = "COL")]
    y: Option<String>,
    /// The column of z, by name or 1-based number
    #[arg(long, value_name = "COL")]
    z: Option<String>,
    /// The column of z's standard errors, which weigh the sites in smoothing, or "none" [default: one named like sigma]
    #[arg(long, value_name = "COL")]
    error: Option<String>,
    /// The decimal mark, where the file leaves it in doubt
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// What comes first in a date such as 01/02/03, where the file leaves it in doubt
    #[arg(long, value_name = "ORDER")]
    dates: Option<DateOrder>,
    /// A z that stands for a missing value, such as -9999
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    nodata: Option<f64>,
    /// The sheet of a workbook [default: the first that holds a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Whether the table lists points or is a matrix of heights [default: as it looks]
    #[arg(long)]
    layout: Option<TableLayout>,
    /// Do not read columns such as gx and gy as the gradient of z
    #[arg(long)]
    no_gradients: bool,
}

impl From<ColumnFlags> for Columns {
    fn from(flags: ColumnFlags) -> Self {
        Self {
            x: flags.x,
            y: flags.y,
            z: flags.z,
            error: flags.error,
            decimal: flags.decimal,
            dates: flags.dates,
            prefers_dates: false,
            nodata: flags.nodata,
            sheet: flags.sheet,
            layout: flags.layout,
            no_gradients: flags.no_gradients,
        }
    }
}

#[derive(Args)]
pub(super) struct ExportFlags {
    /// How far a mesh or a contour may lie above or below the surface, in the units of z [default: a thousandth of their range]
    #[arg(long, value_name = "DZ", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Close a mesh or a STEP file with walls and a flat base
    #[arg(long)]
    solid: bool,
    /// The height of the solid's base [default: a tenth of the range under the lowest point]
    #[arg(long, value_name = "Z", requires = "solid", allow_hyphen_values = true)]
    base: Option<f64>,
    /// Close it as a shell instead: the underside is the surface, lowered by T
    #[arg(long, value_name = "T", conflicts_with = "base", allow_hyphen_values = true)]
    thickness: Option<f64>,
    /// Draw this plot into the .svg file, in place of the plan view
    #[arg(long)]
    plot: Option<Plot>,
    /// Write contour lines at the multiples of STEP, as .geojson or .dxf
    #[arg(long, value_name = "STEP", allow_hyphen_values = true, conflicts_with = "control_triangles")]
    contours: Option<f64>,
    /// Write a Powell-Sabin spline's control triangles, as .obj or .csv, in place of the surface
    #[arg(long, conflicts_with_all = ["tolerance", "solid", "thickness", "plot"])]
    control_triangles: bool,
    /// Their level of subdivision; 0.5 is one √3 step [default: the level that the document shows]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    level: Option<f64>,
}

impl From<ExportFlags> for ExportOptions {
    fn from(flags: ExportFlags) -> Self {
        Self {
            tolerance: flags.tolerance,
            solid: flags.solid,
            base: flags.base,
            thickness: flags.thickness,
            units: None,
            plot: flags.plot,
            contours: flags.contours,
            control_triangles: flags.control_triangles,
            level: flags.level,
        }
    }
}

/// Lets clap parse the engine's choices, which know nothing of the command line.
macro_rules! parsed_by_name {
    ($($choice:ty),+) => {$(
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(self.name()).help(self.description()))
            }
        }
    )+};
}

parsed_by_name!(
    Colouring,
    DateOrder,
    Duplicates,
    Keep,
    Layer,
    Outside,
    Plot,
    Property,
    Scheme,
    TableLayout,
    Units,
    Viewpoint
);

impl ValueEnum for Decimal {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Point, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Point => PossibleValue::new("point"),
            Self::Comma => PossibleValue::new("comma"),
        })
    }
}
